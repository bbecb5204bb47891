using System.Numerics;
using System.Runtime.CompilerServices;

namespace SeisOnnx.Numerics;

/// <summary>
/// Order statistics, and the RMS. A median or a quantile is always one of the values, never a blend of two, so the median of an even count
/// is the upper of the middle pair. There must be a value: use <c>DefaultIfEmpty</c> to say what none should give.
/// </summary>
internal static class Statistics
{
    private const int MostOnStack = 256;

    public static T Median<T>(IEnumerable<T> values)
        where T : unmanaged, INumber<T> => Quantile(values, 0.5);

    public static T Median<T>(ReadOnlySpan<T> values)
        where T : unmanaged, INumber<T> => Quantile(values, 0.5);

    /// <summary>The value that has this share of the values, rounded down, below it. A share of 1 gives the largest.</summary>
    public static T Quantile<T>(IEnumerable<T> values, double share)
        where T : unmanaged, INumber<T>
    {
        T[] sorted = [.. values];
        Array.Sort(sorted);
        return QuantileOfSorted<T>(sorted, share);
    }

    /// <summary>The same, leaving the values in their order. For a short span it allocates nothing.</summary>
    public static T Quantile<T>(ReadOnlySpan<T> values, double share)
        where T : unmanaged, INumber<T>
    {
        Span<T> sorted = values.Length <= MostOnStack ? stackalloc T[values.Length] : new T[values.Length];
        values.CopyTo(sorted);
        sorted.Sort();
        return QuantileOfSorted<T>(sorted, share);
    }

    /// <summary>The same of values in rising order, for a caller that wants several quantiles from one sort.</summary>
    public static T QuantileOfSorted<T>(ReadOnlySpan<T> sorted, double share)
    {
        ArgumentOutOfRangeException.ThrowIfZero(sorted.Length);
        // A share such as 0.7 is stored a little short, which must not lose a whole place.
        return sorted[Math.Min(sorted.Length - 1, (int)(share * sorted.Length * (1 + 1e-15)))];
    }

    /// <summary>The root mean square, summed in double precision so that no float32 overflows or vanishes. Of no values it is NaN.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static double Rms(ReadOnlySpan<float> values)
    {
        double sum = 0;
        foreach (double value in values)
        {
            sum += value * value;
        }
        return Math.Sqrt(sum / values.Length);
    }
}
