using System.Runtime.CompilerServices;

namespace SeisOnnx.ML.Onnx;

/// <summary>A convolution's filters as whole numbers, each with the scale that turns it back.</summary>
internal sealed record IntegerFilters(sbyte[] Values, float[] Scales)
{
    // Without VNNI, x86 adds two products of bytes in 16 bits. With seven bits in the weights that cannot overflow, so all processors get the same sums.
    private const int Largest = 63;

    /// <param name="weights">Filter after filter, and in each the taps of one input channel after those of the last.</param>
    /// <param name="filters">How many there are.</param>
    /// <param name="taps">The taps for one input channel.</param>
    /// <param name="padded">How many to return. Those beyond the given ones are zero.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static IntegerFilters Of(float[] weights, int filters, int taps, int padded)
    {
        int length = weights.Length / filters;
        var result = new IntegerFilters(new sbyte[padded * length], new float[padded]);
        for (int filter = 0; filter < padded; filter++)
        {
            var own = filter < filters ? weights.AsSpan(filter * length, length) : [];
            float peak = 1e-12f;
            foreach (float weight in own)
            {
                peak = Math.Max(peak, Math.Abs(weight));
            }
            float scale = result.Scales[filter] = peak / Largest;
            for (int first = 0; first < own.Length; first += taps)
            {
                // Neighbouring values are alike, so each tap makes up for the rounding of the last.
                float owed = 0;
                for (int i = first; i < first + taps; i++)
                {
                    float wanted = own[i] / scale + owed;
                    owed = wanted - (result.Values[filter * length + i] = (sbyte)Math.Clamp(MathF.Round(wanted), -Largest, Largest));
                }
            }
        }
        return result;
    }
}
