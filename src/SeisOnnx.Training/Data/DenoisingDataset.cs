using System.Numerics.Tensors;
using SeisOnnx.Geometry;
using SeisOnnx.NetworkInputs;
using SeisOnnx.Signal;
using SeisOnnx.Synthetic;
using SeisOnnx.Training.Recipes;

namespace SeisOnnx.Training.Data;

/// <summary>Quiet field patches and modelled images, under the noise that stacks, migrated images and gathers have. For a network that sharpens, they are blurred too.</summary>
internal sealed class DenoisingDataset(Recipe recipe, InputScheme inputs, int[] multiple, TrainingData data) : IDataset
{
    private const double CubeShare = 0.18;

    private static readonly (Noise Kind, int Share)[] Shares =
    [
        (Noise.Stack, 42),
        (Noise.Recorded, 5),
        (Noise.White, 47),
        (Noise.Erratic, 2),
        (Noise.No, 4),
    ];

    private static readonly Noise[] Kinds = [.. Shares.SelectMany(entry => Enumerable.Repeat(entry.Kind, entry.Share))];

    private readonly QuietPatches _patches = new(data, recipe.Data.Synthetic);

    private enum Noise
    {
        Stack,
        White,
        Recorded,
        Erratic,
        No,
    }

    public string Description => data.Description;

    public Example Draw(int step, int place)
    {
        SeededRandom batch = new(recipe.Seed, 0, step),
            random = new(recipe.Seed, 0, step, place);
        int[] shape = ShapeFor(batch.Pick(recipe.Data.Traces));
        var kind = random.Pick(Kinds);
        double level = random.Chance(0.72) ? random.LogUniform(kind == Noise.White ? 0.22 : 0.35, 1.1) : random.LogUniform(0.08, 2.2);
        // Real lines are padded up to the size multiple, so some patches are too.
        bool padded = random.Chance(0.2);
        int traces = shape[0] - (padded ? random.Below(multiple[0]) : 0),
            samples = shape[1] - (padded ? random.Below(multiple[1]) : 0);
        double roughest = Roughest(kind, level);
        var truth =
            kind != Noise.Recorded && random.Chance(CubeShare)
                ? _patches.Lines(random, traces, samples, roughest)
                : _patches.Line(random, traces, samples, roughest);
        if (random.Chance(0.25))
        {
            StackNoise.MakeUneven(random, truth, random.Uniform(0.2, 1));
        }
        if (truth.Lines == 1 && random.Chance(0.06))
        {
            // Above the sea floor or the first breaks there is only noise.
            Imperfections.Mute(random, truth);
        }
        var example = Degrade(random, truth, kind, level);
        if (truth.Lines == 1)
        {
            Record(random, example.Truth, example.Seen);
        }
        double dead = random.Chance(0.08) ? random.LogUniform(0.02, 0.3) : 0;
        bool[] live = [.. Enumerable.Range(0, truth.Traces).Select(trace => trace == 0 || !random.Chance(dead))];
        return Teach(example, live, shape, nearEdge: random.Chance(0.15));
    }

    public Example Validation(int index)
    {
        var random = new SeededRandom(recipe.Seed, 1, index);
        int[] shape = ShapeFor(recipe.Data.Traces.Max());
        var kind = index % 2 == 0 ? Noise.Stack : Noise.White;
        var example = Degrade(random, _patches.HeldOut(random, shape[0], shape[1], Roughest(Noise.Stack, 0.6)), kind, 0.6);
        return Teach(example, [.. Enumerable.Repeat(true, example.Truth.Traces)], shape, nearEdge: false);
    }

    // A patch's own noise is taught as signal, so it must be weak beside what is added. Only a little of it can be mistaken for white noise.
    private static double Roughest(Noise kind, double level) =>
        kind switch
        {
            Noise.No => 0.05,
            Noise.White => Math.Min(0.75, 0.03 + 2 * level),
            _ => Math.Min(0.36, 0.06 + 0.55 * level * level),
        };

    // What happens to signal and noise alike: a mute, a gain, or the unequal coupling of raw traces.
    private static void Record(SeededRandom random, Panel truth, Panel seen)
    {
        var gain = truth.Blank();
        Array.Fill(gain.Values, 1);
        if (random.Chance(0.07))
        {
            Imperfections.Mute(random, gain);
            gain.Combine(1, gain, 0, random.Chance(0.5) ? 0 : (float)random.LogUniform(0.003, 0.2));
        }
        if (random.Chance(0.1))
        {
            StackNoise.MakeUneven(random, gain, random.Uniform(0.3, 1.5));
        }
        float coupling = random.Chance(0.06) ? (float)random.LogUniform(0.1, 0.8) : 0;
        for (int trace = 0; trace < gain.Traces; trace++)
        {
            TensorPrimitives.Multiply(gain[trace], MathF.Exp(coupling * random.Normal()), gain[trace]);
        }
        TensorPrimitives.Multiply(truth.Values, gain.Values, truth.Values);
        TensorPrimitives.Multiply(seen.Values, gain.Values, seen.Values);
    }

    private int[] ShapeFor(int traces) => [Extent.RoundUp(traces, multiple[0]), Extent.RoundUp(recipe.Data.Samples, multiple[1])];

    private Degraded Degrade(SeededRandom random, Panel truth, Noise kind, double level)
    {
        truth.Combine(1 / (Imperfections.Rms(truth) + 1e-20f), truth, 0);
        return inputs.FindCorner is null ? new(truth, WithNoise(random, truth, kind, level), kind) : Blur(random, truth, kind, level);
    }

    // In use, the corner is an estimate from the whole survey, which a patch shares only roughly.
    private Degraded Blur(SeededRandom random, Panel truth, Noise kind, double level)
    {
        double ratio = random.Chance(0.75) ? random.LogUniform(0.75, 1.4) : random.LogUniform(1.4, 3),
            corner = ratio * Math.Max(0.01, TraceFilter.MeanFrequency(truth)),
            order = random.LogUniform(3.5, 4.6);
        var blurred = TraceFilter.Apply(truth, frequency => TraceFilter.LowPass(frequency, corner, order));
        return new(truth, WithNoise(random, blurred, kind, 0.85 * level), kind, corner * Math.Exp(0.08 * random.Normal()));
    }

    private Panel WithNoise(SeededRandom random, Panel truth, Noise kind, double level)
    {
        var noise = kind switch
        {
            Noise.No => truth.Blank(),
            Noise.White => AddedNoise.For(random, truth, NoiseKind.White, 1),
            Noise.Erratic => AddedNoise.For(random, truth, NoiseKind.Erratic, 1),
            Noise.Recorded when _patches.Noise(random, truth) is { } recorded => recorded,
            _ => StackNoise.Draw(random, truth),
        };
        if (kind == Noise.Stack && truth.Lines > 1 && random.Chance(0.7))
        {
            MixLines(noise, (float)random.Uniform(0.2, 0.8));
        }
        if (kind == Noise.Stack && random.Chance(0.15))
        {
            noise.Combine(1, AddedNoise.For(random, noise, NoiseKind.White, random.LogUniform(0.03, 0.3)), 1);
        }
        if (random.Chance(kind == Noise.White ? 0.1 : 0.45))
        {
            StackNoise.MakeUneven(random, noise, random.Uniform(0.1, 0.7));
        }
        return noise.Combine((float)level * Imperfections.Rms(truth) / (Imperfections.Rms(noise) + 1e-20f), truth, 1);
    }

    // Gives neighbouring lines this correlation, and keeps their level.
    private static void MixLines(Panel noise, float correlation)
    {
        for (int trace = noise.Traces; trace < noise.Count; trace++)
        {
            TensorPrimitives.Multiply(noise[trace], MathF.Sqrt(1 - correlation * correlation), noise[trace]);
            TensorPrimitives.MultiplyAdd(noise[trace - noise.Traces], correlation, noise[trace], noise[trace]);
        }
    }

    // The second line from a block's edge has only one line on each side.
    private Example Teach(Degraded example, bool[] live, int[] shape, bool nearEdge)
    {
        int middle = example.Truth.Lines / 2;
        var line = example.Seen.Line(middle).Keep(live);
        Panel Aside(int lines) => example.Seen.Line(nearEdge && Math.Abs(lines) > 1 ? middle : middle + lines);
        var recording = new Recording(line, live)
        {
            Beside = middle == 0 ? null : [Aside(-2), Aside(-1), Aside(1), Aside(2)],
            BandEdge = example.ToldCorner,
        };
        return new(inputs.Prepare(recording, Work.Serial), [example.Truth.Line(middle)], live, recipe.Objective.Loss, shape)
        {
            Seen = line,
            Scored = live,
            Case = $"{example.Kind} noise".ToLowerInvariant(),
            Rivals = () => [("input", [line])],
        };
    }

    private sealed record Degraded(Panel Truth, Panel Seen, Noise Kind, double ToldCorner = 0);
}
