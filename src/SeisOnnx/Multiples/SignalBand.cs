using SeisOnnx.Numerics;
using SeisOnnx.Signal;

namespace SeisOnnx.Multiples;

/// <summary>
/// Finds where the signal's band ends, and resamples to it. A matching filter's cost grows with the square of its taps,
/// so data that is sampled far finer than its band would take far longer and gain nothing.
/// </summary>
internal static class SignalBand
{
    // The share of the coarser Nyquist frequency that is passed whole.
    private const double Passed = 0.8;

    // In seconds. Coarser samples would save little, and cost precision.
    private const double Coarsest = 0.004;

    /// <summary>In cycles a sample: where the spectrum sinks into the noise for good, but between 20 and 40 dB under its peak.</summary>
    public static double Edge(Panel traces)
    {
        double[] power = TraceFilter.PowerSpectrum(traces);
        int width = 1 + power.Length / 100;
        // Air guns and swell peak at a few hertz, far above the reflections, so the lowest frequencies are held down.
        double[] bins = [.. power.Chunk(width).Select(bin => bin.Average())];
        double peak = bins.Select((value, bin) => value * Math.Min(1, bin / 3.0)).Max();
        double level = Math.Clamp(4 * Statistics.Median<double>(bins.AsSpan()), 1e-4 * peak, 1e-2 * peak);
        int last = Array.FindLastIndex(bins, value => value >= level);
        return Math.Min(0.5, 0.5 * (last + 1) * width / Math.Max(1, power.Length - 1));
    }

    /// <summary>How many samples may become one.</summary>
    public static int Decimation(Panel traces, double interval) =>
        interval > Coarsest / 2 ? 1 : Decimation(Edge(traces) / interval, interval);

    public static int Decimation(double edgeHertz, double interval) =>
        (int)Math.Max(1, Math.Min(0.5 * Passed / (edgeHertz * interval), Coarsest / interval) + 1e-6);

    /// <summary>Every so many samples from a given one on, after a filter against aliasing.</summary>
    public static Panel Coarsen(Panel traces, int factor, double first = 0)
    {
        double Response(double frequency) => Math.Pow(double.SinPi(0.5 * Math.Clamp((1 - 2 * factor * frequency) / (1 - Passed), 0, 1)), 2);
        var smooth = factor == 1 ? traces : TraceFilter.Apply(traces, Response);
        var coarse = new Panel(1, traces.Count, (int)Math.Max(1, Math.Ceiling((traces.Samples - first) / factor)));
        for (int trace = 0; trace < traces.Count; trace++)
        {
            Resampling.Read(smooth[trace], first, factor, coarse[trace]);
        }
        return coarse;
    }

    /// <summary>The way back.</summary>
    public static Panel Refine(Panel coarse, int factor, int samples)
    {
        var fine = new Panel(1, coarse.Count, samples);
        for (int trace = 0; trace < coarse.Count; trace++)
        {
            Resampling.Read(coarse[trace], 0, 1.0 / factor, fine[trace]);
        }
        return fine;
    }
}
