using System.Numerics.Tensors;
using SeisOnnx.Numerics;

namespace SeisOnnx.Signal;

/// <summary>
/// Automatic gain control (AGC) for pictures. The gain is measured on one panel and applied to several, so a step's input and its result
/// still differ by just what was removed.
/// </summary>
internal static class DisplayGain
{
    private const int WindowsInTrace = 6;
    private const int ShortestWindow = 16;

    // Shares of a trace's median and largest level. They keep a mute, and the silence of modelled data, from being raised.
    private const float FloorOfMedian = 0.2f;
    private const float FloorOfLargest = 1e-3f;

    /// <summary>Gains panels of one shape in place, by the levels of the first. A trace that is blank there goes by the next panel.</summary>
    public static void Apply(params ReadOnlySpan<Panel> panels)
    {
        float[] levels = new float[panels[0].Samples];
        for (int trace = 0; trace < panels[0].Count; trace++)
        {
            bool isLive = false;
            for (int i = 0; i < panels.Length && !isLive; i++)
            {
                isLive = Measure(panels[i][trace], levels);
            }
            for (int i = 0; i < panels.Length && isLive; i++)
            {
                TensorPrimitives.Divide(panels[i][trace], levels, panels[i][trace]);
            }
        }
    }

    // The mean size of the samples in a window about each.
    private static bool Measure(ReadOnlySpan<float> trace, Span<float> levels)
    {
        int reach = Math.Max(ShortestWindow, trace.Length / WindowsInTrace) / 2;
        double[] sums = new double[trace.Length + 1];
        for (int t = 0; t < trace.Length; t++)
        {
            sums[t + 1] = sums[t] + Math.Abs(trace[t]);
        }
        for (int t = 0; t < trace.Length; t++)
        {
            int first = Math.Max(0, t - reach);
            int end = Math.Min(trace.Length, t + reach + 1);
            levels[t] = (float)((sums[end] - sums[first]) / (end - first));
        }
        float floor = FloorOfMedian * Statistics.Median<float>(levels) + FloorOfLargest * TensorPrimitives.Max(levels);
        TensorPrimitives.Add(levels, floor, levels);
        return floor > 0;
    }
}
