using SeisOnnx.Enhancement;
using SeisOnnx.Geometry;
using SeisOnnx.NetworkInputs;
using SeisOnnx.Signal;
using SeisOnnx.Synthetic;
using SeisOnnx.Training.Recipes;

namespace SeisOnnx.Training.Data;

/// <summary>Field and synthetic patches under every kind and level of noise and, for a network that sharpens, a range of low-pass filters.</summary>
internal sealed class BlindEnhancementDataset(Recipe recipe, InputScheme inputs, int[] multiple, TrainingData data) : IDataset
{
    private const double CubeShare = 0.18;
    private const int CubeSide = 40;

    private static readonly NoiseKind[] Kinds =
    [
        .. Enumerable.Repeat(NoiseKind.White, 12),
        .. Enumerable.Repeat(NoiseKind.Coloured, 3),
        NoiseKind.Erratic,
        NoiseKind.Erratic,
        NoiseKind.None,
    ];

    private readonly LatestOf<Degraded> _shared = new();

    public string Description => data.Description;

    public Example Draw(int step, int place)
    {
        SeededRandom batch = new(recipe.Seed, 0, step),
            random = new(recipe.Seed, 0, step, place);
        int traces = batch.Pick(recipe.Data.Traces),
            samples = recipe.Data.Samples;
        if (!batch.Chance(CubeShare))
        {
            return Teach(Degrade(random, () => Cut(random, traces, samples)), traces);
        }
        // A block costs many lines to prepare, so a whole batch is cut from one.
        var cube = _shared.Get(step, () => Degrade(batch, () => Patch.Whole(data.CleanBlock(batch, CubeSide, samples))));
        int[] slice = random.Pick([.. cube.Truth.Slices()]);
        return Teach(
            new(
                cube.Truth.Take(slice),
                cube.Seen.Take(slice),
                Array.ConvertAll(slice, trace => cube.Live[trace]),
                cube.Prepared.Take(slice),
                cube.Kind
            ),
            CubeSide
        );
    }

    public Example Validation(int index)
    {
        var random = new SeededRandom(recipe.Seed, 1, index);
        int traces = recipe.Data.Traces.Max();
        var kind = ((NoiseKind[])[NoiseKind.White, NoiseKind.Coloured, NoiseKind.White, NoiseKind.Erratic])[index % 4];
        return Teach(Degrade(random, () => data.Validation(random, traces, recipe.Data.Samples), kind), traces);
    }

    private Patch Cut(SeededRandom random, int traces, int samples)
    {
        // Real lines are padded up to the size multiple, so some patches are too.
        bool padded = random.Chance(0.3);
        return data.Clean(random, traces - (padded ? random.Below(multiple[0]) : 0), samples - (padded ? random.Below(multiple[1]) : 0));
    }

    private Degraded Degrade(SeededRandom random, Func<Patch> draw, NoiseKind? only = null)
    {
        var (truth, live) = Enumerable.Range(0, 100).Select(_ => draw()).FirstOrDefault(patch => Imperfections.Rms(patch.Line) > 1e-12)
            ?? throw new InputException("The training data is silent nearly everywhere. Add files that hold a signal.");
        Amplitudes.Normalize(truth, live);
        var (signal, kind) = (truth, only ?? random.Pick(Kinds));
        double? strong = only is not null ? 0.5 : null;
        if (kind == NoiseKind.White && only is null && recipe.Data.OwnBursts > 0 && random.Chance(recipe.Data.OwnBursts))
        {
            // Only where the white noise is strong and they do not outweigh it: bursts that stand out are erratic noise, and must go.
            strong = random.LogUniform(0.4, 1);
            truth.Combine(1, AddedNoise.Bursts(random, truth), (float)(strong * random.Uniform(0.5, 1.3)));
        }
        double corner = 0;
        if (inputs.FindCorner is not null)
        {
            // A network that is told the corner must serve every corner. One that is not can only suppose a typical one.
            bool mild = inputs == InputScheme.CornerGuided && random.Chance(0.35);
            corner = Math.Max(0.01, TraceFilter.MeanFrequency(truth)) * (mild ? random.LogUniform(1.3, 3.2) : random.LogUniform(0.7, 1.45));
            double order = inputs == InputScheme.CornerGuided ? random.LogUniform(3.2, 5) : random.LogUniform(2.5, 6.5);
            signal = TraceFilter.Apply(truth, frequency => TraceFilter.LowPass(frequency, corner, order));
        }
        double level = strong ?? (random.Chance(0.55) ? random.LogUniform(0.25, 1) : random.LogUniform(0.04, 2.5));
        double dead = only is null && random.Chance(0.12) ? random.LogUniform(0.02, 0.3) : 0;
        live = [.. live.Select((known, trace) => known && (trace == 0 || !random.Chance(dead)))];
        var seen = AddedNoise.For(random, signal, kind, level).Combine(1, signal, 1).Keep(live);
        var recording = new Recording(seen, live) { BandEdge = EdgeToTell(random, seen, corner) };
        return new(truth, seen, live, inputs.Prepare(recording, Work.Serial), kind);
    }

    // In use, the edge is the whole survey's, which a patch shares only roughly, and the corner is an estimate.
    private double EdgeToTell(SeededRandom random, Panel seen, double corner)
    {
        if (inputs.FindCorner is not { } find)
        {
            return 0;
        }
        double Judged() => find(BandEdge.Sampled(seen, Work.Serial));
        if (inputs == InputScheme.Sharpening)
        {
            return Judged() * Math.Exp(0.05 * random.Normal());
        }
        return recipe.Data.JudgedCorners > 0 && random.Chance(recipe.Data.JudgedCorners)
            ? Judged()
            : corner * Math.Exp(0.1 * random.Normal());
    }

    private Example Teach(Degraded example, int traces) =>
        new(
            example.Prepared,
            [example.Truth],
            example.Live,
            recipe.Objective.Loss,
            [Extent.RoundUp(traces, multiple[0]), Extent.RoundUp(recipe.Data.Samples, multiple[1])]
        )
        {
            Seen = example.Seen,
            Scored = example.Live,
            Case = $"{example.Kind} noise".ToLowerInvariant(),
            Rivals = () => [("input", [example.Seen]), ("wiener", example.Prepared.Bases)],
        };

    private sealed record Degraded(Panel Truth, Panel Seen, bool[] Live, ModelInput Prepared, NoiseKind Kind);
}
