using System.Numerics.Tensors;
using SeisOnnx.Numerics;

namespace SeisOnnx.Multiples;

/// <summary>Keeps spikes out of a prediction, which would spread each over every trace.</summary>
internal static class WildSamples
{
    /// <summary>A sample is wild at this many times the peaks of the traces around it, unless it is part of a wavelet.</summary>
    public const float Times = 10;

    // A wavelet has at least this many samples within a tenth of its peak.
    private const int WaveletSamples = 4;

    // Not even the direct wave at the source is this many times as strong as on the next traces.
    private const float BeyondAnyWavelet = 1000;

    /// <summary>Zeroes the wild samples of neighbouring traces, and returns the traces that had any.</summary>
    public static List<int> Remove(Panel traces, bool[] live)
    {
        int[] members = [.. Enumerable.Range(0, traces.Count).Where(trace => live[trace])];
        float[] peaks = Array.ConvertAll(members, trace => Math.Abs(TensorPrimitives.MaxMagnitude<float>(traces[trace])));
        List<int> wild = [];
        for (int i = 0; i < members.Length && members.Length >= 3; i++)
        {
            int first = Math.Clamp(i - 2, 0, Math.Max(0, peaks.Length - 5));
            float usual = Statistics.Median<float>(peaks.AsSpan(first, Math.Min(5, peaks.Length)));
            if (usual > 0 && peaks[i] / Times > usual && Remove(traces[members[i]], usual))
            {
                wild.Add(members[i]);
            }
        }
        return wild;
    }

    private static bool Remove(Span<float> trace, float usualPeak)
    {
        float[] sizes = [.. trace.ToArray().Select(Math.Abs).OrderDescending()];
        float own = sizes[Math.Min(WaveletSamples, sizes.Length) - 1];
        double limit = Math.Min((double)Times * Math.Max(usualPeak, own), (double)BeyondAnyWavelet * usualPeak);
        foreach (ref float sample in trace)
        {
            sample = Math.Abs(sample) > limit ? 0 : sample;
        }
        return sizes[0] > limit;
    }
}
