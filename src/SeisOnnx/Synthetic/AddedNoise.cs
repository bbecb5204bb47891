using System.Numerics.Tensors;
using SeisOnnx.Signal;

namespace SeisOnnx.Synthetic;

internal enum NoiseKind
{
    None,
    White,
    Coloured,

    /// <summary>Weak white noise, with loud traces, bursts and spikes.</summary>
    Erratic,
}

/// <summary>Noise that differs from trace to trace, for a denoiser to learn on.</summary>
internal static class AddedNoise
{
    /// <summary>Noise for a panel, with an RMS of <paramref name="level"/> times the panel's.</summary>
    public static Panel For(SeededRandom random, Panel data, NoiseKind kind, double level)
    {
        var noise = data.Blank();
        if (kind == NoiseKind.None)
        {
            return noise;
        }
        bool uniform = random.Chance(0.4);
        for (int i = 0; i < noise.Values.Length; i++)
        {
            noise.Values[i] = uniform ? (float)random.Uniform(-1.732, 1.732) : random.Normal();
        }
        noise = kind switch
        {
            NoiseKind.Coloured => Colour(random, noise),
            NoiseKind.Erratic => Disturb(random, noise),
            _ => noise,
        };
        if (random.Chance(kind == NoiseKind.White ? 0.12 : 0.4))
        {
            // A gain applied after recording raises signal and noise alike.
            TensorPrimitives.Multiply(noise.Values, Envelope.RmsOfBlock(data, 32, 48).Values, noise.Values);
        }
        TensorPrimitives.Multiply(noise.Values, (float)level * Imperfections.Rms(data) / (Imperfections.Rms(noise) + 1e-20f), noise.Values);
        return noise;
    }

    /// <summary>Loud traces, bursts and spikes alone, with the panel's RMS if there are any.</summary>
    public static Panel Bursts(SeededRandom random, Panel data)
    {
        var white = For(random, data, NoiseKind.White, 1);
        var bursts = Disturb(random, white).Minus(white);
        return bursts.Combine(Imperfections.Rms(data) / (Imperfections.Rms(bursts) + 1e-20f), white, 0);
    }

    private static Panel Colour(SeededRandom random, Panel white)
    {
        double high = random.LogUniform(0.06, 0.42),
            low = high * random.LogUniform(0.03, 0.6),
            order = random.LogUniform(2, 12);
        return TraceFilter.Apply(white, frequency =>
            TraceFilter.LowPass(frequency, high, order) * (1 - TraceFilter.LowPass(frequency, low, 3))
        );
    }

    private static Panel Disturb(SeededRandom random, Panel white)
    {
        Panel loud = random.Chance(0.6) ? Colour(random, white) : white.Copy(),
            result = white.Copy();
        double share = random.LogUniform(0.02, 0.2),
            spikes = random.Chance(0.4) ? random.LogUniform(0.05, 1) : 0;
        float size = (float)random.LogUniform(3, 20) / Imperfections.Rms(loud);
        for (int trace = 0; trace < white.Count; trace++)
        {
            var values = result[trace];
            if (random.Chance(share))
            {
                double middle = random.Uniform(0, values.Length),
                    length = random.LogUniform(6, 600),
                    gain = size * Math.Exp(0.5 * random.Normal());
                for (int t = 0; t < values.Length; t++)
                {
                    values[t] += (float)(gain / (1 + Math.Pow((t - middle) / length, 4))) * loud[trace][t];
                }
            }
            if (random.Chance(spikes))
            {
                values[random.Below(values.Length)] += random.Sign() * (float)random.LogUniform(8, 60);
            }
        }
        return result;
    }
}
