using SeisOnnx.Geometry;
using SeisOnnx.Interpolation;
using SeisOnnx.Masks;
using SeisOnnx.Modelling.Surveys;
using SeisOnnx.NetworkInputs;
using SeisOnnx.Training.Recipes;

namespace SeisOnnx.Training.Data;

/// <summary>Whole frequency slices of 3D shots with some receivers hidden. A slice is scored whole, with the recorded values put back.</summary>
internal sealed class SliceDataset : IDataset
{
    private readonly Recipe _recipe;
    private readonly int[] _multiple;

    // Each shot is receivers by frequencies, real and imaginary part in turn.
    private readonly Panel[] _training;
    private readonly Panel[] _heldOut;

    public SliceDataset(Recipe recipe, string name, DataFolder? folder, int[] multiple, Work work)
    {
        (_recipe, _multiple) = (recipe, multiple);
        if (recipe.Data.Survey is not { Write: Product.Slices, Receivers.Y.Count: > 1 } survey)
        {
            throw new InputException(
                $"{name}: a network for slices needs 'data.survey' with 'write: slices' and a grid of receivers. See pipelines/papers/frequency-gan.yaml."
            );
        }
        if (folder is null)
        {
            var modelled = new ModelledShots(recipe, name, work);
            (_training, _heldOut, Description) = (modelled.Training, modelled.HeldOut, modelled.Description);
            return;
        }
        Panel[] shots = [.. folder.Files.SelectMany(path => Read(folder, path, survey.Frequencies, work))];
        if (shots.Length < 2 || shots.DistinctBy(shot => (shot.Lines, shot.Traces)).Count() > 1)
        {
            throw new InputException(
                $"The data folder {folder.Path} holds {shots.Length:N0} complete 3D shots. Give it at least two, all with the same number of receivers and none of them dead."
            );
        }
        (int[] training, int[] others) = ModelledShots.Split(shots.Length, recipe.Data.Share, name);
        (_training, _heldOut) = (Array.ConvertAll(training, i => shots[i]), Array.ConvertAll(others, i => shots[i]));
        Description = $"{training.Length:N0} of {shots.Length:N0} complete shots; validating on the others";
    }

    public string Description { get; }

    public Example Draw(int step, int place)
    {
        var random = new SeededRandom(_recipe.Seed, 0, step, place);
        return Teach(random.Pick(_training), random.Pick(_recipe.Data.Masks), random, _recipe.Data.Augment);
    }

    public Example Validation(int index)
    {
        TraceMask[] masks = [.. _recipe.Data.Masks.DistinctBy(mask => mask.ToString())];
        return Teach(
            _heldOut[index / masks.Length % _heldOut.Length],
            masks[index % masks.Length],
            new SeededRandom(0, 1, index),
            augment: false
        );
    }

    private static List<Panel> Read(DataFolder folder, string path, double[] frequencies, Work work)
    {
        using var survey = folder.Open(path, work);
        var (grids, band) = (
            survey.AsReceiverGrids(),
            new FrequencySlices(Array.ConvertAll(frequencies, hertz => hertz * survey.RequireInterval()), survey.Samples)
        );
        var shots = grids
            .Geometry.Grids.Select((_, shot) => grids.Whole(shot))
            .ToLookup(window => grids.StatesOf(window).All(state => state == TraceState.Live));
        if (shots[false].Any())
        {
            folder.Warn($"{shots[false].Count():N0} shots of {path} are left out of the training, as they have missing traces.");
        }
        return
        [
            .. shots[true]
                .Select(grids.Read)
                .Select(record =>
                {
                    Panel[] parts = [.. Enumerable.Range(0, band.Count).SelectMany(i => band.Slice(record, i))];
                    return new Panel(
                        record.Lines,
                        record.Traces,
                        parts.Length,
                        [.. Enumerable.Range(0, record.Count).SelectMany(i => parts.Select(part => part.Values[i]))]
                    );
                }),
        ];
    }

    private Example Teach(Panel shot, TraceMask mask, SeededRandom random, bool augment)
    {
        // A mirrored earth and a source of another phase are as possible as the given ones.
        int frequency = random.Below(shot.Samples / 2);
        (bool flipLines, bool flipTraces, bool swap) = (
            augment && random.Chance(0.5),
            augment && random.Chance(0.5),
            augment && shot.Lines == shot.Traces && random.Chance(0.5)
        );
        (float sin, float cos) = MathF.SinCos(augment ? (float)random.Uniform(0, Math.Tau) : 0);
        Panel[] truth = [new(1, shot.Lines, shot.Traces), new(1, shot.Lines, shot.Traces)];
        for (int i = 0; i < shot.Count; i++)
        {
            (int y, int x) = swap ? (i % shot.Traces, i / shot.Traces) : (i / shot.Traces, i % shot.Traces);
            var value = shot[(flipLines ? shot.Lines - 1 - y : y) * shot.Traces + (flipTraces ? shot.Traces - 1 - x : x)][
                (2 * frequency)..
            ];
            (truth[0].Values[i], truth[1].Values[i]) = (cos * value[0] - sin * value[1], sin * value[0] + cos * value[1]);
        }
        bool[] kept = mask.WithSeed(random.Below(int.MaxValue)).Keeps(shot);
        if (!kept.Contains(true))
        {
            throw new InputException($"The mask {mask} leaves none of {shot.Count:N0} receivers. Use a milder mask.");
        }
        var seen = SliceInputs.Recording(truth, kept);
        Panel[] parts = [seen.Data, seen.Guide!];
        Panel[] Classical(Func<Panel, bool[], Panel> fill) =>
            Array.ConvertAll(parts, part => new Panel(
                1,
                shot.Lines,
                shot.Traces,
                fill(new Panel(shot.Lines, shot.Traces, 1, part.Values), kept).Values
            ));
        return new Example(
            SliceInputs.Prepare(seen),
            truth,
            null,
            _recipe.Objective.Loss,
            [Extent.RoundUp(shot.Lines, _multiple[0]), Extent.RoundUp(shot.Traces, _multiple[1])],
            largest: 1000
        )
        {
            Seen = seen.Data,
            Case = mask.ToString(),
            Axes = ("Receiver line (real part)", "Receiver"),
            Known = Array.ConvertAll(truth, part => new Panel(
                1,
                shot.Lines,
                shot.Traces,
                [.. part.Values.Select((value, i) => kept[i] ? value : float.NaN)]
            )),
            ScoredOutputs = 2,
            Rivals = () =>
                [
                    ("linear", Classical(LinearInterpolation.Fill)),
                    ("cubic", Classical(CubicInterpolation.Fill)),
                    ("weighted norm", WeightedNormInterpolation.Fill([parts], kept)[0]),
                ],
        };
    }
}
