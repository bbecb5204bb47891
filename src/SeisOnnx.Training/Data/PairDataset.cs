using System.Numerics.Tensors;
using SeisOnnx.Geometry;
using SeisOnnx.NetworkInputs;
using SeisOnnx.Training.Recipes;

namespace SeisOnnx.Training.Data;

/// <summary>
/// Patches of a survey and of a process's result. Whole lines are prepared as they will be in use, and patches are cut from a bounded pool of
/// those. If the examples are more than the pool holds, it moves through them as the steps go.
/// </summary>
internal sealed class PairDataset : IDataset
{
    private const long PoolSamples = 5_000_000,
        ValidationSamples = 800_000;

    // A line stays in the pool until it has given about this many times its samples, which makes preparing it a small cost.
    private const int Uses = 4;

    // At a patch's cut edges the network lacks context, so these traces and samples do not count.
    private const int EdgeTraces = 3,
        EdgeSamples = 8;

    private readonly Recipe _recipe;
    private readonly PairedInputs _inputs;
    private readonly int[] _multiple;
    private readonly PairFiles _files;
    private readonly (PairPlace Place, Symmetry[] Changes)[] _lines;
    private readonly PairPlace[] _heldOut;
    private readonly int _pool;
    private readonly double _stepsPerLine;
    private readonly LatestOf<Prepared> _prepared;

    public PairDataset(Recipe recipe, PairedInputs inputs, int[] multiple, PairFiles files)
    {
        _recipe = recipe;
        _inputs = inputs;
        _multiple = multiple;
        _files = files;
        var split = files.Split!;
        var variants = PairLine.Variants(recipe.Data.Pairs!.Symmetries);
        var random = new SeededRandom(recipe.Seed, 2);
        _lines = [.. split.Training.SelectMany(place => variants.Select(changes => (place, changes))).OrderBy(_ => random.NextBits())];
        double size = split.Training.Average(place => place.Window.Size / place.Window.Lines.Count);
        _pool = (int)Math.Min(_lines.Length, Math.Max(4, PoolSamples / size));
        _stepsPerLine = Uses * size / (recipe.Data.Batch * recipe.Data.Traces.Average() * recipe.Data.Samples);
        _prepared = new(_pool + 2);
        _heldOut = PairSplit.Sample(split.HeldOut, ValidationSamples);
    }

    public string Description =>
        $"{_files.Split!.Training.Sum(place => place.Samples):N0} samples of {_files.Target!.Path}; validating on {_files.Split.Description} held out";

    public int? ValidationCount => _heldOut.Length;

    public Example Draw(int step, int place)
    {
        SeededRandom batch = new(_recipe.Seed, 0, step),
            random = new(_recipe.Seed, 0, step, place);
        int[] shape = MaskedPatches.ShapeOf(_recipe, _multiple, batch);
        int first = _pool == _lines.Length ? 0 : (int)(step / _stepsPerLine % _lines.Length);
        int[] pool = [.. Enumerable.Range(first, _pool).Select(line => line % _lines.Length)];
        double point = random.Uniform() * pool.Sum(line => _lines[line].Place.Samples);
        int chosen = pool[Math.Max(0, Array.FindIndex(pool, line => (point -= _lines[line].Place.Samples) < 0))];
        var line = _prepared.Get(chosen, () => Prepare(_lines[chosen].Place, _lines[chosen].Changes));

        // A patch may end a little beyond its line, as a line is padded up to the size multiple in use.
        static Extent Around(int centre, int length, int size, int spare)
        {
            int start = Math.Clamp(centre - length / 2, 0, Math.Max(0, size + spare - length));
            return Extent.Whole(Math.Min(length, size - start)).Moved(start);
        }
        int trace = line.Taught.Length > 0 ? random.Pick(line.Taught) : 0;
        var window = new PanelWindow(
            0,
            Extent.Whole(1),
            Around(trace, shape[0], line.Truth.Traces, random.Below(Math.Min(_multiple[0], shape[0] / 2))),
            Around(random.Below(line.Truth.Samples), shape[1], line.Truth.Samples, random.Below(Math.Min(_multiple[1], shape[1] / 2)))
        );
        var input = new ModelInput(
            Array.ConvertAll(line.Input.Channels, channel => channel.Cut(window)),
            [line.Input.Bases[0].Cut(window)],
            line.Input.Scale.Cut(window)
        );
        return new(input, line.Truth.Cut(window), Inside(line.Weights, window), shape) { Seen = input.Channels[0] };
    }

    public Example Validation(int index) => Whole(_heldOut[index], []);

    /// <summary>The lines that are held out, after a change with which the process may commute.</summary>
    public Example[] Validation(Symmetry change) => [.. _heldOut.Select(place => Whole(place, [change]))];

    /// <summary>The mean SNR of a matching filter on the lines that are held out, scored as the network is.</summary>
    public double SnrDbOf(PairedInputs filter) =>
        MatchingFit
            .Score(
                filter,
                [.. _heldOut.Select(place => _files.Read(place, 0))],
                line => _inputs.Scale(line.Recording).ResultLevel,
                Work.Serial
            )
            .Average(score => Math.Clamp(score.SnrDb, -60, 60));

    /// <summary>As many of the lines that are trained on.</summary>
    public Example[] Seen() => [.. PairSplit.Sample(_files.Split!.Training, ValidationSamples).Select(place => Whole(place, []))];

    private static Panel Inside(Panel weights, PanelWindow window)
    {
        var cut = weights.Cut(window);
        static (int First, int Last) Margins(Extent extent, int size, int edge) =>
            (extent.Start > 0 ? Math.Min(edge, extent.Count) : 0, extent.End < size ? Math.Min(edge, extent.Count) : 0);
        var across = Margins(window.Traces, weights.Traces, EdgeTraces);
        var down = Margins(window.Samples, weights.Samples, EdgeSamples);
        for (int trace = 0; trace < cut.Traces; trace++)
        {
            cut[trace][..(trace < across.First || trace >= cut.Traces - across.Last ? cut.Samples : down.First)].Clear();
            cut[trace][^down.Last..].Clear();
        }
        return cut;
    }

    private Example Whole(PairPlace place, Symmetry[] changes)
    {
        var line = Prepare(place, changes);
        // Beyond the examples, only as much is kept as the network looks at.
        const int Context = 48;
        int first = Math.Max(0, line.Taught.FirstOrDefault() - Context) / _multiple[0] * _multiple[0];
        int[] kept = [.. Enumerable.Range(first, Math.Min(line.Truth.Traces, line.Taught.LastOrDefault() + Context + 1) - first)];
        var input = line.Input.Take(kept);
        int[] shape = [Extent.RoundUp(kept.Length, _multiple[0]), Extent.RoundUp(line.Truth.Samples, _multiple[1])];
        var grid = _files.Input.Geometry.Grids[place.Window.Grid];
        return new(input, line.Truth.Take(kept), line.Weights.Take(kept), shape)
        {
            Seen = line.Seen.Take(kept),
            Name =
                grid.Axes is var (inlines, _) ? $"inline {inlines.First + inlines.Step * place.Line}"
                : place.Window.Traces.Count < grid.Traces
                    ? $"{grid.Name} near trace {place.Window.Traces.Start + line.Taught.FirstOrDefault() + 1}"
                : grid.Name,
            Rivals = () => [("first estimate", input.Bases)],
        };
    }

    // Every trace is brought to one level, and what is not known to nothing. The loss and the scores then need no other weights.
    private Prepared Prepare(PairPlace place, Symmetry[] changes)
    {
        var line = _files.Read(place, _inputs.LinesAside).Changed(changes);
        var input = _inputs.Prepare(line.Recording);
        var evening = line.Evening(input.Scale);
        var seen = line.Recording.Data.Copy();
        foreach (var panel in (Panel[])[input.Bases[0], input.Scale, line.Truth])
        {
            TensorPrimitives.Multiply(panel.Values, evening.Values, panel.Values);
        }
        TensorPrimitives.Multiply(seen.Values, line.Evening(seen).Values, seen.Values);
        // Loud parts count for more than quiet ones, though for less than their energy would give them.
        var weights = input.Scale.Copy();
        TensorPrimitives.Add(input.Scale.Values, 1e-18f, input.Scale.Values);
        return new(input, line.Truth, weights, seen.Combine(1 / _inputs.Unit, seen, 0), [.. line.TaughtTraces]);
    }

    private sealed record Prepared(ModelInput Input, Panel Truth, Panel Weights, Panel Seen, int[] Taught);
}
