using System.Numerics.Tensors;
using SeisOnnx.Cleaning;
using SeisOnnx.Geometry;
using SeisOnnx.NetworkInputs;
using SeisOnnx.Signal;
using SeisOnnx.Synthetic;
using SeisOnnx.Training.Recipes;

namespace SeisOnnx.Training.Data;

/// <summary>Field and synthetic patches, placed somewhere in a shot record, under swell and ground roll or under nothing.</summary>
internal sealed class CleaningDataset(Recipe recipe, InputScheme inputs, int[] multiple, TrainingData data, RecordedGroundRoll recorded)
    : IDataset
{
    // Patches are taken to be sampled at 4 ms, give or take their stretch.
    private const int Step = 2;
    private const int MostSamples = 384;

    // Of the examples with ground roll, where the recipe names raw shots.
    private const double RecordedShare = 0.25;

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

    // The earth leaves a peak at low frequencies with a weak tail above it, and scatters some of the energy so that no two traces share it.
    private static Panel Absorbed(SeededRandom random, Panel signal)
    {
        if (random.Chance(0.35))
        {
            return signal;
        }
        var scattered = signal.Blank();
        for (int trace = 0; trace < signal.Traces; trace++)
        {
            var other = signal[random.Below(signal.Traces)];
            int turn = random.Below(signal.Samples);
            other[turn..].CopyTo(scattered[trace]);
            other[..turn].CopyTo(scattered[trace][^turn..]);
        }
        signal.Combine(1, scattered, (float)random.LogUniform(0.1, 1));
        double peak = random.LogUniform(9, 22) * LowBand.Interval;
        double order = random.Uniform(3, 8);
        double tail = random.LogUniform(0.01, 0.2);
        return TraceFilter.Apply(signal, frequency =>
            (tail + TraceFilter.LowPass(frequency, peak, order)) * (1 - TraceFilter.LowPass(frequency, 0.6 * peak, 6))
        );
    }

    // What no processing has evened out: statics, coupling, spreading from the source, and a steep decay after the first breaks.
    private static void MakeRaw(SeededRandom random, Panel signal, double[] offsets)
    {
        if (random.Chance(0.5))
        {
            Imperfections.Jitter(random, signal, (float)random.LogUniform(0.08, 0.5), (float)random.LogUniform(0.08, 0.7));
        }
        double spreading = random.Chance(0.35) ? random.Uniform(0.3, 1.3) : 0;
        double decay = random.Chance(0.5) ? random.Uniform(0.5, 2.5) : 0;
        double samplesBefore = random.LogUniform(8, 100);
        double spacing = (offsets.Max() - offsets.Min()) / offsets.Length + 1;
        double nearest = offsets.Min(Math.Abs);
        float[] fade = [.. Enumerable.Range(0, signal.Samples).Select(t => (float)Math.Pow(1 + t / samplesBefore, -decay))];
        for (int trace = 0; trace < signal.Traces; trace++)
        {
            double gain = Math.Pow((nearest + spacing) / (Math.Abs(offsets[trace]) + spacing), spreading);
            TensorPrimitives.Multiply(signal[trace], fade, signal[trace]);
            TensorPrimitives.Multiply(signal[trace], (float)gain, signal[trace]);
        }
    }

    // A split spread, or one that starts near the source or far from it. Some pass the source at a distance, as in 3D surveys.
    private static double[] Offsets(SeededRandom random, int traces, double slowest, double larger)
    {
        double spacing = Math.Min(110, larger * random.LogUniform(4, 55));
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
        bool raw = recipe.Data.RawSignal > 0 && random.Chance(recipe.Data.RawSignal);
        double step = raw && random.Chance(0.35) ? random.LogUniform(0.6, Step) : Step;
        var (line, live) = Enumerable
            .Range(0, 100)
            .Select(_ => source(random, traces - narrower, (int)(step * (samples - shorter - 1)) + 1))
            .FirstOrDefault(patch => Imperfections.Rms(patch.Line) > 1e-12)
            ?? throw new InputException("The training data is silent nearly everywhere. Add files that hold a signal.");
        Amplitudes.Normalize(line, live);
        Roughen(random, line);
        var signal = LowBand.Of(line, step);

        var waves = new GroundRoll(random);
        double[] offsets = Offsets(random, signal.Traces, waves.Slowest, raw ? 1.4 * Step / step : 1);
        double arrival = Math.Abs(random.Pick(offsets)) / waves.Slowest;
        double earliest = offsets.Min(Math.Abs) / waves.Slowest;
        double start = Math.Max(
            0,
            Math.Min(arrival, earliest + random.Uniform(0, 2)) - random.Uniform(0.1, 1) * signal.Samples * LowBand.Interval
        );
        // Without ground roll, a patch may also lie far ahead of the slow waves, or have no offsets at all.
        start *= noises.GroundRoll || random.Chance(0.6) ? 1 : random.Uniform();
        Panel? roll = null;
        if (
            noises.GroundRoll
            && recorded.Any
            && random.Chance(RecordedShare)
            && recorded.Cut(random, signal.Traces, signal.Samples) is { } cut
        )
        {
            (roll, offsets, start) = cut;
        }
        if (raw)
        {
            signal = Absorbed(random, signal);
            MakeRaw(random, signal, offsets);
        }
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
            roll ??= waves.Record(offsets, start, LowBand.Interval, signal.Samples);
            seen.Combine(1, Scaled(roll, signal, random.LogUniform(0.4, 10)), 1);
        }
        double dead = random.Chance(0.2) ? random.LogUniform(0.02, 0.15) : 0;
        live = [.. live.Select((known, trace) => known && (trace == 0 || !random.Chance(dead)))];
        if (raw && random.Chance(0.2))
        {
            int period = random.Chance(0.3) ? random.Between(2, 4) : 0;
            live = [.. live.Select((known, trace) => known && (trace == 0 || (period > 0 ? trace % period != 1 : !random.Chance(0.3))))];
        }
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
