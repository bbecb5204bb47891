using System.Numerics.Tensors;
using System.Runtime.CompilerServices;
using SeisOnnx.Numerics;

namespace SeisOnnx.Prestack;

/// <summary>
/// How a trace fades with time: the logarithm of its RMS in gates, made so that it never rises and never falls abruptly.
/// Dividing by it evens out a raw record, and leaves a stationary one, and the quiet before the first breaks, as they are.
/// </summary>
internal static class Decay
{
    /// <summary>The length of a gate, in dominant periods.</summary>
    public const double Periods = 6;

    // From one gate to the next, and in all, as logarithms of amplitude.
    private const double SteepestFall = 1.1;
    private const double DeepestFall = 11;

    /// <summary>The samples in a gate.</summary>
    public static int Gate(double frequency, double interval) => (int)Math.Clamp(Periods / (frequency * interval), 8, 1024);

    /// <summary>The logarithm of the RMS in each gate.</summary>
    public static double[] Levels(ReadOnlySpan<float> trace, int gate)
    {
        double[] levels = new double[(trace.Length + gate - 1) / gate];
        for (int i = 0; i < levels.Length; i++)
        {
            levels[i] = Math.Log(Math.Max(Statistics.Rms(trace[(i * gate)..Math.Min(trace.Length, (i + 1) * gate)]), 1e-30));
        }
        return levels;
    }

    /// <summary>Raises levels in place, until they fall steadily.</summary>
    public static double[] Steady(double[] levels)
    {
        for (int i = levels.Length - 2; i >= 0; i--)
        {
            levels[i] = Math.Max(levels[i], levels[i + 1]);
        }
        for (int i = 1; i < levels.Length; i++)
        {
            levels[i] = Math.Max(levels[i], Math.Max(levels[i - 1] - SteepestFall, levels[0] - DeepestFall));
        }
        return levels;
    }

    /// <summary>Multiplies a trace by exp(power x level). The levels stand at the gates' centres, and are interpolated between them.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Apply(Span<float> trace, double[] levels, int gate, double power)
    {
        var first = trace[..Math.Min(trace.Length, gate / 2)];
        TensorPrimitives.Multiply(first, (float)Math.Exp(power * levels[0]), first);
        for (int i = 0, t = first.Length; t < trace.Length; i++)
        {
            double gain = Math.Exp(power * levels[i]);
            double step = Math.Exp(power * (levels[Math.Min(i + 1, levels.Length - 1)] - levels[i]) / gate);
            for (int end = Math.Min(trace.Length, t + gate); t < end; t++, gain *= step)
            {
                trace[t] *= (float)gain;
            }
        }
    }

    /// <summary>The same traces, each with its own decay taken out, for analyses in which every time should have a say.</summary>
    public static TraceSet Evened(TraceSet set, double frequency)
    {
        int gate = Gate(frequency, set.Interval);
        PlacedTraces Read(int[] chosen)
        {
            var traces = set.Read(chosen);
            for (int i = 0; i < traces.Count; i++)
            {
                Apply(traces.Samples[i], Steady(Levels(traces.Samples[i], gate)), gate, -1);
            }
            return traces;
        }
        return set with { Read = Read };
    }
}
