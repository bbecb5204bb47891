using System.Numerics.Tensors;

namespace SeisOnnx.Synthetic;

/// <summary>What recording and processing do to clean data. Each changes the panel in place.</summary>
internal static class Imperfections
{
    public static float Rms(Panel panel) => TensorPrimitives.Norm(panel.Values) / MathF.Sqrt(panel.Values.Length);

    /// <summary>Adds noise of a random colour and lateral coherence, at a share of the panel's RMS. Erratic noise differs in strength from trace to trace.</summary>
    public static void AddNoise(SeededRandom random, Panel panel, double level, bool erratic = false)
    {
        var noise = panel.Blank();
        double frequency = random.LogUniform(0.03, 0.25),
            radius = random.Chance(0.2) ? 0 : 1 - random.Uniform(1, 3) * Math.Min(frequency, 0.2);
        (float first, float second) = ((float)(2 * radius * Math.Cos(2 * Math.PI * frequency)), (float)(-radius * radius));
        for (int trace = 0; trace < panel.Count; trace++)
        {
            // A two-pole resonator, run in before the trace starts.
            float gain = erratic ? MathF.Exp(1.1f * random.Normal()) : 1,
                last = 0,
                earlier = 0;
            var values = noise[trace];
            for (int t = -16; t < values.Length; t++)
            {
                (last, earlier) = (random.Normal() + first * last + second * earlier, last);
                values[Math.Max(t, 0)] = gain * last;
            }
        }
        if (!erratic && random.Chance(0.5))
        {
            Mix(noise, (float)random.Uniform(0.05, 0.25), random.Between(1, 3));
        }
        TensorPrimitives.MultiplyAdd(noise.Values, (float)level * Rms(panel) / Rms(noise), panel.Values, panel.Values);
    }

    /// <summary>Mixes each trace with its neighbours, as migration and smoothing do.</summary>
    public static void Mix(Panel panel, float share, int rounds)
    {
        for (int round = 0; round < rounds; round++)
        {
            foreach (int[] slice in panel.Slices())
            {
                var before = panel.Take(slice);
                for (int i = 0; i < slice.Length; i++)
                {
                    var trace = panel[slice[i]];
                    TensorPrimitives.Multiply(trace, 1 - 2 * share, trace);
                    TensorPrimitives.MultiplyAdd(before[Math.Max(i - 1, 0)], share, trace, trace);
                    TensorPrimitives.MultiplyAdd(before[Math.Min(i + 1, slice.Length - 1)], share, trace, trace);
                }
            }
        }
    }

    /// <summary>Removes a line's wavenumbers above a cut-off in cycles a trace, as migration and dip filters do to signal and noise alike.</summary>
    public static void CutWavenumbers(Panel line, double cutOff)
    {
        const int Reach = 8;
        var before = line.Copy();
        Array.Clear(line.Values);
        for (int lag = -Reach; lag <= Reach; lag++)
        {
            float weight = (float)(
                (lag == 0 ? 2 * cutOff : double.SinPi(2 * cutOff * lag) / (Math.PI * lag))
                * Math.Pow(double.CosPi(0.5 * lag / (Reach + 1)), 2)
            );
            for (int trace = 0; trace < line.Traces; trace++)
            {
                int mirrored = Math.Max(0, line.Traces - 1 - Math.Abs(line.Traces - 1 - Math.Abs(trace + lag)));
                TensorPrimitives.MultiplyAdd(before[mirrored], weight, line[trace], line[trace]);
            }
        }
    }

    /// <summary>Gives each trace its own gain and a small time shift, as coupling and statics do.</summary>
    public static void Jitter(SeededRandom random, Panel panel, float gain, float shift)
    {
        for (int trace = 0; trace < panel.Count; trace++)
        {
            Signal.Resampling.Read(panel[trace].ToArray(), shift * random.Normal(), 1, panel[trace]);
            TensorPrimitives.Multiply(panel[trace], MathF.Exp(gain * random.Normal()), panel[trace]);
        }
    }

    /// <summary>Zeroes everything above a sloping line.</summary>
    public static void Mute(SeededRandom random, Panel line)
    {
        double centre = random.Uniform(-0.1, 0.5) * line.Samples,
            slope = random.Sign() * random.LogUniform(0.05, 4),
            ramp = random.LogUniform(1, 16);
        for (int trace = 0; trace < line.Traces; trace++)
        {
            double start = Math.Min(centre + slope * (trace - line.Traces / 2), 0.8 * line.Samples);
            for (int t = 0; t < Math.Min(line.Samples, start + ramp); t++)
            {
                line[trace][t] *= (float)Math.Max(0, (t - start) / ramp);
            }
        }
    }
}
