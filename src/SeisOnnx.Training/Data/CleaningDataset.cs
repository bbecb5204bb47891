using System.Numerics.Tensors;
using SeisOnnx.Cleaning;
using SeisOnnx.Geometry;
using SeisOnnx.NetworkInputs;
using SeisOnnx.Signal;
using SeisOnnx.Synthetic;
using SeisOnnx.Training.Recipes;

namespace SeisOnnx.Training.Data;

/// <summary>Field and synthetic patches, placed somewhere in a shot record, under modelled swell and ground roll or under nothing.</summary>
internal sealed class CleaningDataset(Recipe recipe, InputScheme inputs, int[] multiple, TrainingData data) : IDataset
{
    // Patches are taken to be sampled at 4 ms, give or take their stretch.
    private const int Step = 2;
    private const int MostSamples = 384;

    private static readonly (bool Swell, bool GroundRoll)[] Mix =
    [
        .. Enumerable.Repeat((true, false), 6),
        .. Enumerable.Repeat((false, true), 8),
        .. Enumerable.Repeat((false, false), 5),
        (true, true),
    ];

    public string Description => data.Description;

    public Example Draw(int step, int place)
    {
        SeededRandom random = new(recipe.Seed, 0, step, place);
        int traces = new SeededRandom(recipe.Seed, 0, step).Pick(recipe.Data.Traces);
        return Teach(random, data.Clean, traces, random.Pick(Mix));
    }

    public Example Validation(int index) =>
        Teach(new(recipe.Seed, 1, index), data.Validation, recipe.Data.Traces.Max(), (index % 5 is 0 or 2, index % 5 is 1 or 3));

    private static Panel Scaled(Panel noise, Panel signal, double level) =>
        noise.Combine((float)level * Imperfections.Rms(signal) / (Imperfections.Rms(noise) + 1e-20f), noise, 0);

    // Raw records fade with time and offset, their channels differ, and their background noise is not this network's to remove.
    private static void Roughen(SeededRandom random, Panel line)
    {
        if (random.Chance(0.3))
        {
            Imperfections.AddNoise(random, line, random.LogUniform(0.02, 0.5));
        }
        if (random.Chance(0.25))
        {
            Imperfections.Jitter(random, line, (float)random.LogUniform(0.03, 0.35), (float)random.LogUniform(0.03, 0.8));
        }
        if (random.Chance(0.3))
        {
            (double down, double across) = (random.Uniform(-3, 0.5), random.Normal());
            float[] fade = [.. Enumerable.Range(0, line.Samples).Select(t => (float)Math.Exp(down * t / line.Samples))];
            for (int trace = 0; trace < line.Traces; trace++)
            {
                TensorPrimitives.Multiply(line[trace], fade, line[trace]);
                TensorPrimitives.Multiply(line[trace], (float)Math.Exp(across * trace / line.Traces), line[trace]);
            }
        }
    }

    // A split spread, or one that starts near the source or far from it. Some pass the source at a distance, as in 3D surveys.
    private static double[] Offsets(SeededRandom random, int traces, double slowest)
    {
        double spacing = random.LogUniform(4, 55);
        double first =
            random.Chance(0.25) ? -random.Uniform(0, traces) * spacing
            : random.Chance(0.5) ? random.Uniform(0, 6) * spacing
            : random.Uniform(0, 3 * slowest);
        double aside = random.Chance(0.15) ? random.LogUniform(10, 600) : 0;
        double[] offsets =
        [
            .. Enumerable.Range(0, traces).Select(i => first + i * spacing).Select(x => Math.CopySign(double.Hypot(x, aside), x)),
        ];
        return random.Chance(0.5) ? offsets : [.. offsets.Reverse()];
    }

    private Example Teach(SeededRandom random, PatchSource source, int traces, (bool Swell, bool GroundRoll) noises)
    {
        int samples = Extent.RoundUp(Math.Min(recipe.Data.Samples, MostSamples), multiple[1]);
        // Real lines are padded up to the size multiple, so some patches are too.
        (int narrower, int shorter) = random.Chance(0.3) ? (random.Below(multiple[0]), random.Below(multiple[1])) : (0, 0);
        var (line, live) = Enumerable
            .Range(0, 100)
            .Select(_ => source(random, traces - narrower, Step * (samples - shorter) - 1))
            .FirstOrDefault(patch => Imperfections.Rms(patch.Line) > 1e-12)
            ?? throw new InputException("The training data is silent nearly everywhere. Add files that hold a signal.");
        Amplitudes.Normalize(line, live);
        Roughen(random, line);
        var signal = LowBand.Of(line, Step);

        var waves = new GroundRoll(random);
        double[] offsets = Offsets(random, signal.Traces, waves.Slowest);
        double arrival = Math.Abs(random.Pick(offsets)) / waves.Slowest;
        double earliest = offsets.Min(Math.Abs) / waves.Slowest;
        double start = Math.Max(
            0,
            Math.Min(arrival, earliest + random.Uniform(0, 2)) - random.Uniform(0.1, 1) * signal.Samples * LowBand.Interval
        );
        // Without ground roll, a patch may also lie far ahead of the slow waves, or have no offsets at all.
        start *= noises.GroundRoll || random.Chance(0.6) ? 1 : random.Uniform();
        var slowness = noises.GroundRoll || random.Chance(0.7) ? LowBand.Slowness(offsets, start, signal.Samples) : signal.Blank();

        var withSwell = signal.Copy();
        if (noises.Swell)
        {
            withSwell.Combine(
                1,
                Scaled(SwellNoise.Create(random, signal.Traces, signal.Samples, LowBand.Interval), signal, random.LogUniform(0.3, 10)),
                1
            );
        }
        var seen = withSwell.Copy();
        if (noises.GroundRoll)
        {
            seen.Combine(1, Scaled(waves.Record(offsets, start, LowBand.Interval, signal.Samples), signal, random.LogUniform(0.4, 10)), 1);
        }
        double dead = random.Chance(0.2) ? random.LogUniform(0.02, 0.15) : 0;
        live = [.. live.Select((known, trace) => known && (trace == 0 || !random.Chance(dead)))];
        seen = seen.Keep(live);

        var prepared = inputs.Prepare(new Recording(seen, live) { Guide = slowness }, Work.Serial);
        // The second output only tells the two noises apart, which matters far less than their sum.
        return new(
            prepared,
            [signal, withSwell],
            live,
            recipe.Objective.Loss,
            [Extent.RoundUp(traces, multiple[0]), samples],
            largest: 1e4f,
            laterOutputs: 0.01f
        )
        {
            Seen = seen,
            Scored = live,
            Case = noises switch
            {
                (true, true) => "both",
                (true, false) => "swell",
                (false, true) => "ground roll",
                _ => "no noise",
            },
            Rivals = () => [("input", [seen, seen])],
        };
    }
}
