using System.Numerics.Tensors;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace SeisOnnx.Signal;

internal static class Amplitudes
{
    /// <summary>
    /// Scales a panel in place so that its typical live trace peaks near one, and returns the power of two that undoes it, which costs no precision.
    /// Samples over 1e7 or under 1e-9 of that are clipped or zeroed, so that no method's squares overflow or turn denormal.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static int Normalize(Panel panel, bool[] live)
    {
        float[] peaks =
        [
            .. Enumerable
                .Range(0, panel.Count)
                .Where(trace => live[trace])
                .Select(trace => Math.Abs(TensorPrimitives.MaxMagnitude(panel[trace])))
                .Where(peak => peak > 0)
                .Order(),
        ];
        int power = peaks.Length == 0 ? 0 : Math.Clamp(MathF.ILogB(peaks[peaks.Length * 3 / 4]), -126, 126);
        Span<float> values = panel.Values;
        Scale(values, -power);
        TensorPrimitives.Clamp<float>(values, -1e7f, 1e7f, values);
        int i = 0;
        for (; i <= values.Length - Vector256<float>.Count; i += Vector256<float>.Count)
        {
            var part = Vector256.Create<float>(values[i..]);
            (part & Vector256.GreaterThan(Vector256.Abs(part), Vector256.Create(1e-9f))).CopyTo(values[i..]);
        }
        for (; i < values.Length; i++)
        {
            values[i] = Math.Abs(values[i]) > 1e-9f ? values[i] : 0;
        }
        return power;
    }

    public static void Scale(Span<float> values, int power) => TensorPrimitives.Multiply(values, MathF.ScaleB(1, power), values);
}
