using System.Numerics.Tensors;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using SeisOnnx.Numerics;
using SeisOnnx.Signal;

namespace SeisOnnx.Synthetic;

/// <summary>The noise that stacking, mixing and migration leave: coloured like the signal, alike on neighbouring traces, and limited in dip.</summary>
internal static class StackNoise
{
    /// <summary>The amplitude of noise at a wavenumber in cycles a trace and a frequency in cycles a sample, which is never negative.</summary>
    public delegate float Response(float wavenumber, float frequency);

    /// <summary>Noise of a random colour and lateral form for up to 16 lines, each with noise of its own. Its level is arbitrary.</summary>
    public static Panel Draw(SeededRandom random, Panel signal) => Shaped(random, signal, DrawColour(random, signal), DrawForm(random));

    /// <summary>Gaussian noise of a panel's size, whose f-k spectrum is the product of a colour and a lateral form.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static Panel Shaped(SeededRandom random, Panel like, Func<double, double> colour, Response form)
    {
        const int Lanes = 2 * Complex16.Width;
        int traces = Fft.NextSize(like.Traces),
            samples = Fft.NextSize(like.Samples);
        var buffer = new Complex16Buffer(traces * samples);
        var values = MemoryMarshal.Cast<Complex16, float>(buffer.Span);
        // The real part of the transform supplies the negative frequencies.
        for (int f = 0; f <= samples / 2; f++)
        {
            float frequency = (float)f / samples,
                strength = (float)colour(frequency) * (f == 0 || 2 * f == samples ? 0.7071f : 1);
            for (int k = 0; k < traces; k++)
            {
                float amplitude = strength * form((float)(2 * k > traces ? k - traces : k) / traces, frequency);
                for (int line = 0; line < like.Lines; line++)
                {
                    values[(k * samples + f) * Lanes + line] = amplitude * random.Normal();
                    values[(k * samples + f) * Lanes + Complex16.Width + line] = amplitude * random.Normal();
                }
            }
        }
        new Fft([traces, samples]).Transform(buffer.Span, inverse: true);
        var noise = like.Blank();
        for (int i = 0; i < noise.Count; i++)
        {
            (int line, int trace) = Math.DivRem(i, like.Traces);
            var result = noise[i];
            for (int t = 0; t < result.Length; t++)
            {
                result[t] = values[(trace * samples + t) * Lanes + line];
            }
        }
        return noise;
    }

    /// <summary>A panel's smoothed amplitude spectrum, which peaks at one, by frequency in cycles a sample.</summary>
    public static Func<double, double> ColourOf(Panel signal)
    {
        float[] taper = [.. Enumerable.Range(0, signal.Samples).Select(t => MathF.Pow(float.SinPi((t + 0.5f) / signal.Samples), 1.5f))];
        var tapered = signal.Blank();
        for (int trace = 0; trace < signal.Count; trace++)
        {
            TensorPrimitives.Multiply(signal[trace], taper, tapered[trace]);
        }
        double[] power = TraceFilter.PowerSpectrum(tapered);
        double peak = power.Max() + 1e-30;
        int last = power.Length - 1,
            reach = Math.Max(1, last / 40);
        return frequency =>
        {
            int bin = (int)Math.Round(2 * frequency * last);
            return Enumerable.Range(bin - reach, 2 * reach + 1).Average(near => Math.Sqrt(power[Math.Clamp(near, 0, last)] / peak));
        };
    }

    /// <summary>What a running mix of traces leaves, whose weights have this standard deviation in traces.</summary>
    public static Response Mixed(float width) => (wavenumber, _) => MathF.Pow(MathF.Max(float.CosPi(wavenumber), 1e-4f), 4 * width * width);

    /// <summary>What a migration leaves: dips within <paramref name="steepest"/> of <paramref name="centre"/>, in samples a trace.</summary>
    public static Response DipLimited(float steepest, float centre = 0, float order = 6) =>
        (wavenumber, frequency) =>
            1 / (1 + MathF.Pow(MathF.Min(MathF.Abs(wavenumber / (frequency + 1e-4f) - centre) / steepest, 30), order));

    /// <summary>Multiplies a panel by a smooth random gain, whose logarithm has about this standard deviation.</summary>
    public static void MakeUneven(SeededRandom random, Panel panel, double spread)
    {
        float[] Gains(int count, double wavelength) =>
            Array.ConvertAll(Undulation.Create(random, new Panel(1, count, 1), wavelength), value => (float)Math.Exp(0.7 * spread * value));
        float[] across = Gains(panel.Traces, random.LogUniform(40, 300)),
            down = Gains(panel.Samples, random.LogUniform(80, 600));
        for (int trace = 0; trace < panel.Count; trace++)
        {
            TensorPrimitives.Multiply(panel[trace], down, panel[trace]);
            TensorPrimitives.Multiply(panel[trace], across[trace % panel.Traces], panel[trace]);
        }
    }

    private static Func<double, double> DrawColour(SeededRandom random, Panel signal)
    {
        if (random.Chance(0.15))
        {
            double high = random.LogUniform(0.06, 0.42),
                low = high * random.LogUniform(0.03, 0.6),
                order = random.LogUniform(3, 12);
            return frequency => TraceFilter.LowPass(frequency, high, order) * (1 - TraceFilter.LowPass(frequency, low, 3));
        }
        var own = ColourOf(signal);
        double tilt = random.Chance(0.5) ? 0 : random.Uniform(-0.6, 1),
            flattening = random.Chance(0.6) ? 1 : random.Uniform(0.5, 1);
        return frequency => Math.Pow(own(frequency), flattening) * Math.Pow(frequency + 0.02, tilt);
    }

    private static Response DrawForm(SeededRandom random)
    {
        var mixed = Mixed((float)random.Uniform(0.2, 1));
        var migrated = DipLimited(
            (float)random.LogUniform(1.8, 6),
            random.Chance(0.3) ? (float)random.Uniform(-1.2, 1.2) : 0,
            (float)random.LogUniform(3, 12)
        );
        var lightlyMixed = Mixed((float)random.Uniform(0.2, 0.6));
        // What stacks in from ground roll and scattering is mostly steep.
        var gentle = DipLimited((float)random.LogUniform(1, 5), order: 2);
        float floor = random.Chance(0.3) ? (float)random.LogUniform(0.03, 0.4) : 0;
        return random.Uniform() switch
        {
            < 0.12 => (_, _) => 1,
            < 0.52 => (wavenumber, frequency) => mixed(wavenumber, frequency) + floor,
            < 0.84 => (wavenumber, frequency) => migrated(wavenumber, frequency) + floor,
            < 0.94 => (wavenumber, frequency) => migrated(wavenumber, frequency) * lightlyMixed(wavenumber, frequency),
            _ => (wavenumber, frequency) => 1 - 0.7f * gentle(wavenumber, frequency),
        };
    }
}
