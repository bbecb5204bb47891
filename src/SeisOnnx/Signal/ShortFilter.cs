using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using SeisOnnx.Numerics;

namespace SeisOnnx.Signal;

/// <summary>A filter along time, the same for every trace: out[t] = sum over i of Taps[i] x in[t - FirstLag - i].</summary>
internal sealed record ShortFilter(int FirstLag, float[] Taps)
{
    /// <summary>The adjoint.</summary>
    public ShortFilter Reversed() => new(-(FirstLag + Taps.Length - 1), [.. Taps.Reverse()]);

    /// <summary>Adds the filtered input, times a factor, to the result. The input is zero beyond its ends.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void AddTo(ReadOnlySpan<Complex16> input, float factor, Span<Complex16> result)
    {
        float[] taps = Taps;
        for (int t = 0; t < result.Length; t++)
        {
            int newest = t - FirstLag,
                end = Math.Min(taps.Length, newest + 1),
                i = Math.Max(0, newest - input.Length + 1);
            // Two sums hide the latency of the multiply-adds.
            Complex16 sum = default,
                other = default;
            for (; i + 1 < end; i += 2)
            {
                Accumulate(ref sum, input[newest - i], taps[i]);
                Accumulate(ref other, input[newest - i - 1], taps[i + 1]);
            }
            if (i < end)
            {
                Accumulate(ref sum, input[newest - i], taps[i]);
            }
            result[t] += (sum + other) * factor;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Accumulate(ref Complex16 sum, in Complex16 value, float weight)
    {
        sum.Real = Vector512.MultiplyAddEstimate(value.Real, Vector512.Create(weight), sum.Real);
        sum.Imaginary = Vector512.MultiplyAddEstimate(value.Imaginary, Vector512.Create(weight), sum.Imaginary);
    }
}
