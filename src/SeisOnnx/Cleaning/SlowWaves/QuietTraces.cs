using System.Numerics.Tensors;
using System.Runtime.CompilerServices;
using SeisOnnx.Numerics;

namespace SeisOnnx.Cleaning;

/// <summary>What each cell would hold without bursts of noise, as the quiet traces beside it show.</summary>
internal static class QuietTraces
{
    private static readonly SwellThresholds Limits = SwellThresholds.Default;

    /// <summary>A channel that is louder at all frequencies and all times is only coupled better, or nearer to the source. This evens that out in place.</summary>
    public static Panel WithoutCoupling(Panel power, bool[] live)
    {
        var high = Cells.Total(power, Limits.CouplingBins.First, Limits.CouplingBins.End);
        TensorPrimitives.Add(high.Values, Cells.Silence, high.Values);
        TensorPrimitives.Log(high.Values, high.Values);
        var usual = Cells.Across(high.Keep(live), -Limits.ReachTraces, Limits.ReachTraces);
        for (int trace = 0; trace < power.Traces; trace++)
        {
            int count = live.AsSpan(Math.Max(0, trace - Limits.ReachTraces)..Math.Min(live.Length, trace + Limits.ReachTraces + 1))
                .Count(true);
            TensorPrimitives.MultiplyAdd(usual[trace], -1f / Math.Max(1, count), high[trace], high[trace]);
            float gain = MathF.Exp(-Math.Clamp(Statistics.Median<float>(high[trace]), -Limits.MostCoupling, Limits.MostCoupling));
            TensorPrimitives.Multiply(power[trace], gain, power[trace]);
        }
        return power;
    }

    /// <summary>The second lowest power on each side, as the lowest may be a weak channel's; and of the two sides the higher, as arrivals fade with offset.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static Panel Power(Panel power, bool[] live)
    {
        var quiet = power.Blank();
        float[] lowest = new float[power.Samples];
        float[] second = new float[power.Samples];
        float[] larger = new float[power.Samples];
        int[] traces = [.. Enumerable.Range(0, power.Traces).Where(trace => live[trace])];
        for (int i = 0; i < traces.Length; i++)
        {
            int[][] sides =
            [
                traces[Math.Max(0, i - Limits.ReachTraces)..i],
                traces[(i + 1)..Math.Min(traces.Length, i + 1 + Limits.ReachTraces)],
            ];
            foreach (int[] side in sides.Where(side => side.Length >= 2))
            {
                Array.Fill(lowest, float.MaxValue);
                Array.Fill(second, float.MaxValue);
                foreach (int other in side)
                {
                    TensorPrimitives.MaxNumber(lowest, power[other], larger);
                    TensorPrimitives.MinNumber<float>(second, larger, second);
                    TensorPrimitives.MinNumber(lowest, power[other], lowest);
                }
                TensorPrimitives.MaxNumber(quiet[traces[i]], second, quiet[traces[i]]);
            }
        }
        return quiet;
    }
}
