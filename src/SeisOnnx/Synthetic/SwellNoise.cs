using System.Numerics.Tensors;
using SeisOnnx.Signal;

namespace SeisOnnx.Synthetic;

/// <summary>Bursts of low-frequency noise on groups of channels, as swell, tugging, wind and traffic leave them.</summary>
internal static class SwellNoise
{
    /// <summary>Noise of an arbitrary size, for a line of the given shape and sample interval in seconds. Unless it is to be typical, some reaches 40 Hz or covers the line.</summary>
    public static Panel Create(SeededRandom random, int traces, int samples, double interval, bool typical = false)
    {
        var noise = Carrier(random, traces, samples, interval, typical);
        var strength = random.Chance(0.5) ? Bursts(random, traces, samples, interval) : Patches(random, traces, samples, interval);
        // In a rough sea every channel has some.
        float floor =
            !typical && random.Chance(0.25) ? (float)random.LogUniform(0.02, 0.5) * TensorPrimitives.Max<float>(strength.Values) : 0;
        TensorPrimitives.Add(strength.Values, floor, strength.Values);
        TensorPrimitives.Multiply(noise.Values, strength.Values, noise.Values);
        return noise;
    }

    // Band-limited noise, of which a share travels slowly along the cable.
    private static Panel Carrier(SeededRandom random, int traces, int samples, double interval, bool typical)
    {
        const int Margin = 64;
        var white = new Panel(1, traces, samples + 2 * Margin);
        float shared = random.Chance(0.35) ? 0 : (float)random.Uniform(0.1, 0.85);
        int delay = random.Chance(0.65) ? 0 : random.Between(-8, 8);
        for (int trace = 0; trace < traces; trace++)
        {
            var row = white[trace];
            for (int t = 0; t < row.Length; t++)
            {
                bool follows = trace > 0 && (uint)(t - delay) < row.Length;
                row[t] = follows
                    ? MathF.Sqrt(1 - shared * shared) * random.Normal() + shared * white[trace - 1][t - delay]
                    : random.Normal();
            }
        }
        double high =
            typical ? random.Uniform(5, 12)
            : random.Chance(0.12) ? random.Uniform(18, 40)
            : random.LogUniform(4.5, 20);
        double low = high * (random.Chance(0.2) ? random.Uniform(0.4, 0.8) : random.LogUniform(0.04, 0.4));
        double order = random.LogUniform(typical ? 6 : 2.5, 12);
        double tilt = random.Chance(0.5) ? 0 : random.Uniform(-1, 0.5);
        double Response(double hertz) =>
            TraceFilter.LowPass(hertz, high, order) * (1 - TraceFilter.LowPass(hertz, low, 6)) * Math.Pow(hertz + 0.5, tilt);
        var coloured = TraceFilter.Apply(white, frequency => Response(frequency / interval));
        var carrier = new Panel(1, traces, samples);
        for (int trace = 0; trace < traces; trace++)
        {
            coloured[trace].Slice(Margin, samples).CopyTo(carrier[trace]);
        }
        return carrier;
    }

    // Separate bursts, some of which start at once and die away.
    private static Panel Bursts(SeededRandom random, int traces, int samples, double interval)
    {
        var strength = new Panel(1, traces, samples);
        for (int burst = 1 + (int)random.LogUniform(0.5, traces / 3.0); burst > 0; burst--)
        {
            (double channel, double width) = (random.Below(traces), random.LogUniform(0.3, 5));
            (double centre, double length) = (random.Uniform(-0.1, 1.1) * samples, random.LogUniform(0.1, 4) / interval);
            (double rise, double height) = (random.Chance(0.3) ? random.LogUniform(0.05, 0.5) : 1, Math.Exp(0.8 * random.Normal()));
            float[] envelope =
            [
                .. Enumerable.Range(0, samples).Select(t => (float)Bell((t - centre) / (t < centre ? rise * length : length))),
            ];
            for (int trace = 0; trace < traces; trace++)
            {
                float share = (float)(height * Bell((trace - channel) / width) * Math.Exp(0.25 * random.Normal()));
                TensorPrimitives.MultiplyAdd(envelope, share, strength[trace], strength[trace]);
            }
        }
        return strength;
    }

    // The peaks of a smooth random field.
    private static Panel Patches(SeededRandom random, int traces, int samples, double interval)
    {
        (double width, double length) = (random.LogUniform(1, 8), random.LogUniform(0.3, 3) / interval);
        var nodes = new Panel(1, (int)(traces / width) + 2, (int)(samples / length) + 2);
        for (int i = 0; i < nodes.Values.Length; i++)
        {
            nodes.Values[i] = random.Normal();
        }
        var field = Resampling.Trilinear(nodes, (1, traces, samples), (1, width, length));
        (float level, float power) = ((float)random.Uniform(-0.6, 0.8), (float)random.Uniform(1, 2.5));
        return new(1, traces, samples, Array.ConvertAll(field.Values, value => value > level ? MathF.Pow(value - level, power) : 0));
    }

    private static double Bell(double x) => Math.Abs(x) < 6 ? Math.Exp(-0.5 * x * x) : 0;
}
