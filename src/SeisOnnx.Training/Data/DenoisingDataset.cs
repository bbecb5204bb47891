using System.Numerics.Tensors;
using SeisOnnx.Geometry;
using SeisOnnx.NetworkInputs;
using SeisOnnx.Signal;
using SeisOnnx.Synthetic;
using SeisOnnx.Training.Recipes;

namespace SeisOnnx.Training.Data;

/// <summary>Quiet field patches, modelled images and raw shots, under the noise that stacks, migrated images and gathers have.</summary>
internal sealed class DenoisingDataset(Recipe recipe, InputScheme inputs, int[] multiple, TrainingData data, ShotPatches shots) : IDataset
{
    private const double CubeShare = 0.2,
        BlurredShare = 0.15;

    // Of the raw targets, these are recorded, and the rest are made from quiet patches. Some of the recorded ones get no more noise than they have.
    private const double RecordedShare = 0.6,
        UntouchedShare = 0.1;

    private static readonly (Noise Kind, int Share)[] Shares =
    [
        (Noise.Stack, 42),
        (Noise.Shots, 8),
        (Noise.Recorded, 2),
        (Noise.White, 41),
        (Noise.Erratic, 4),
        (Noise.No, 3),
    ];

    private static readonly Noise[] Kinds = [.. Shares.SelectMany(entry => Enumerable.Repeat(entry.Kind, entry.Share))];

    private readonly QuietPatches _patches = new(data, recipe.Data.Synthetic);

    private enum Noise
    {
        Stack,
        Shots,
        White,
        Recorded,
        Erratic,
        No,
    }

    public string Description => data.Description;

    /// <summary>Whether every example has loud traces, bursts or spikes, which drive a network hardest.</summary>
    public bool OnlyErratic { get; init; }

    public Example Draw(int step, int place)
    {
        SeededRandom batch = new(recipe.Seed, 0, step),
            random = new(recipe.Seed, 0, step, place);
        int[] shape = ShapeFor(batch.Pick(recipe.Data.Traces));
        var kind = OnlyErratic ? Noise.Erratic : random.Pick(Kinds);
        double level = random.Chance(0.72) ? random.LogUniform(kind == Noise.White ? 0.22 : 0.35, 1.1) : random.LogUniform(0.08, 2.2);
        // The deep part of a land stack has hardly anything but noise.
        level = random.Chance(
            kind == Noise.Shots ? 0.5
            : kind == Noise.Stack ? 0.07
            : 0
        )
            ? random.LogUniform(1.2, 12)
            : level;
        // Real lines are padded up to the size multiple, so some patches are too.
        bool padded = random.Chance(0.2);
        int traces = shape[0] - (padded ? random.Below(multiple[0]) : 0),
            samples = shape[1] - (padded ? random.Below(multiple[1]) : 0);
        double roughest = Roughest(kind, level);
        bool raw = kind is not (Noise.Recorded or Noise.Shots) && random.Chance(recipe.Data.RawSignal);
        var truth = raw && random.Chance(RecordedShare) ? shots.Recorded(random, traces, samples) : null;
        if (truth is not null)
        {
            (kind, level) = (random.Chance(UntouchedShare) ? Noise.No : kind, level * random.Uniform(0.3, 1));
        }
        truth ??=
            raw ? ShotPatches.AsShot(random, _patches.Line(random, traces, samples, roughest))
            : kind is not (Noise.Recorded or Noise.Shots) && random.Chance(CubeShare) ? _patches.Lines(random, traces, samples, roughest)
            : _patches.Line(random, traces, samples, roughest);
        truth = random.Chance(BlurredShare) ? Blurred(random, truth) : truth;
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
        return Teach(
            example,
            live,
            shape,
            fromEdge: random.Chance(0.25) ? random.Below(2) : DenoisingInputs.LinesAside,
            way: (int)random.Sign()
        );
    }

    public Example Validation(int index)
    {
        var random = new SeededRandom(recipe.Seed, 1, index);
        int[] shape = ShapeFor(recipe.Data.Traces.Max());
        var kind = index % 2 == 0 ? Noise.Stack : Noise.White;
        var example = Degrade(random, _patches.HeldOut(random, shape[0], shape[1], Roughest(Noise.Stack, 0.6)), kind, 0.6);
        return Teach(example, [.. Enumerable.Repeat(true, example.Truth.Traces)], shape, fromEdge: 0, way: 1);
    }

    // A patch's own noise is taught as signal, so it must be weak beside what is added. Only a little of it can be mistaken for white noise.
    private static double Roughest(Noise kind, double level) =>
        kind switch
        {
            Noise.No => 0.05,
            Noise.White => Math.Min(0.75, 0.08 + 2.7 * level * level),
            _ => Math.Min(0.5, 0.06 + 0.85 * level * level),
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

    // What is to be sharpened has lost its upper frequencies.
    private static Panel Blurred(SeededRandom random, Panel truth)
    {
        double ratio = random.Chance(0.75) ? random.LogUniform(0.75, 1.4) : random.LogUniform(1.4, 3),
            corner = ratio * Math.Max(0.01, TraceFilter.MeanFrequency(truth));
        return TraceFilter.Apply(truth, frequency => TraceFilter.LowPass(frequency, corner, 4));
    }

    private int[] ShapeFor(int traces) => [Extent.RoundUp(traces, multiple[0]), Extent.RoundUp(recipe.Data.Samples, multiple[1])];

    private Degraded Degrade(SeededRandom random, Panel truth, Noise kind, double level)
    {
        truth.Combine(1 / (Imperfections.Rms(truth) + 1e-20f), truth, 0);
        return new(truth, WithNoise(random, truth, kind, level), kind);
    }

    private Panel WithNoise(SeededRandom random, Panel truth, Noise kind, double level)
    {
        var noise = kind switch
        {
            Noise.No => truth.Blank(),
            Noise.White => AddedNoise.For(random, truth, NoiseKind.White, 1),
            Noise.Erratic => AddedNoise.For(random, truth, NoiseKind.Erratic, 1),
            Noise.Shots when shots.Stacked(random, truth) is { } stacked => stacked,
            Noise.Recorded when _patches.Noise(random, truth) is { } recorded => recorded,
            _ => StackNoise.Draw(random, truth),
        };
        if (kind == Noise.Stack && truth.Lines > 1 && random.Chance(0.7))
        {
            MixLines(noise, (float)random.Uniform(0.2, 0.8));
        }
        if (kind == Noise.Stack && random.Chance(0.3))
        {
            // Without these, any white noise would be taken as a sign that there is no other.
            noise.Combine(1, AddedNoise.For(random, noise, NoiseKind.White, random.LogUniform(0.06, 0.6)), 1);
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

    // Near a block's edge, the lines beyond it are mirrored.
    private Example Teach(Degraded example, bool[] live, int[] shape, int fromEdge, int way)
    {
        int middle = example.Truth.Lines / 2;
        var line = example.Seen.Line(middle).Keep(live);
        Panel Aside(int lines) => example.Seen.Line(middle - fromEdge + BlockLines.Mirrored(fromEdge + lines, fromEdge + middle));
        var recording = new Recording(line, live)
        {
            Beside = middle == 0 ? null : [Aside(-2 * way), Aside(-way), Aside(way), Aside(2 * way)],
        };
        return new(inputs.Prepare(recording, Work.Serial), [example.Truth.Line(middle)], live, recipe.Objective.Loss, shape)
        {
            Seen = line,
            Scored = live,
            Case = $"{example.Kind} noise".ToLowerInvariant(),
            Rivals = () => [("input", [line])],
        };
    }

    private sealed record Degraded(Panel Truth, Panel Seen, Noise Kind);
}
