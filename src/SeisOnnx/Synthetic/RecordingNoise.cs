using System.Numerics.Tensors;
using SeisOnnx.Cleaning;
using SeisOnnx.Signal;

namespace SeisOnnx.Synthetic;

/// <summary>Adds the noises of a raw recording to a clean line, for experiments.</summary>
internal static class RecordingNoise
{
    /// <param name="random">Draws the noise.</param>
    /// <param name="line">The traces, which are changed in place.</param>
    /// <param name="kinds">What to add.</param>
    /// <param name="level">The RMS of each of swell, hum and ground roll, as a share of the line's.</param>
    /// <param name="time">The first sample's time and the sample interval, in seconds.</param>
    /// <param name="offsets">In metres. Without them there is no ground roll.</param>
    public static void Add(
        SeededRandom random,
        Panel line,
        NoiseKinds kinds,
        double level,
        (double Start, double Interval) time,
        double[]? offsets
    )
    {
        float rms = Imperfections.Rms(line);
        void Mix(Panel noise) => line.Combine(1, noise, (float)level * rms / (Imperfections.Rms(noise) + 1e-30f));
        double step = LowBand.Interval / time.Interval;
        int coarse = LowBand.Samples(line.Samples, step);
        if (kinds.HasFlag(NoiseKinds.GroundRoll) && offsets is not null)
        {
            Mix(LowBand.Back(new GroundRoll(random).Record(offsets, time.Start, LowBand.Interval, coarse), step, line.Samples));
        }
        for (int trace = 0; trace < line.Count; trace++)
        {
            if (random.Chance(0.02) && kinds.HasFlag(NoiseKinds.ReversedChannels))
            {
                TensorPrimitives.Negate(line[trace], line[trace]);
            }
            else if (random.Chance(0.03) && kinds.HasFlag(NoiseKinds.NoisyChannels))
            {
                var hiss = new Panel(1, 1, line.Samples, [.. Enumerable.Range(0, line.Samples).Select(_ => random.Normal())]);
                hiss = TraceFilter.Apply(hiss, frequency => TraceFilter.LowPass(frequency, 0.3, 8));
                TensorPrimitives.Multiply(hiss.Values, (float)random.LogUniform(0.2, 5) * rms, line[trace]);
            }
        }
        if (kinds.HasFlag(NoiseKinds.Swell))
        {
            Mix(LowBand.Back(SwellNoise.Create(random, line.Count, coarse, LowBand.Interval, typical: true), step, line.Samples));
        }
        if (kinds.HasFlag(NoiseKinds.Hum))
        {
            Mix(Mains(random, line, time.Interval));
        }
        for (int i = kinds.HasFlag(NoiseKinds.Spikes) ? line.Values.Length / 5000 : 0; i > 0; i--)
        {
            line.Values[random.Below(line.Values.Length)] += random.Sign() * (float)random.LogUniform(4, 60) * rms;
        }
    }

    // Near 50 Hz, with its third harmonic, on a quarter of the channels.
    private static Panel Mains(SeededRandom random, Panel like, double interval)
    {
        var hum = like.Blank();
        double cycles = random.Uniform(49.8, 50.2) * interval;
        for (int trace = 0; trace < hum.Count; trace++)
        {
            (double size, double phase) = (random.Chance(0.25) ? random.LogUniform(0.2, 2) : 0, random.Uniform(0, 2));
            for (int t = 0; t < hum.Samples && size > 0; t++)
            {
                hum[trace][t] = (float)(
                    size * (double.SinPi(2 * cycles * t + phase) + (cycles < 1 / 6.0 ? 0.3 : 0) * double.SinPi(6 * cycles * t + 5 * phase))
                );
            }
        }
        return hum;
    }
}
