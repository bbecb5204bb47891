using System.Numerics;
using System.Runtime.CompilerServices;

namespace SeisOnnx.ML.Onnx;

/// <summary>Turns a network's input into bytes. That is done as it is packed, since ML.NET copies the column several times.</summary>
internal static class ByteRounding
{
    /// <summary>The byte that stands for zero.</summary>
    public const byte Zero = 128;

    /// <summary>The step at which a range just fits.</summary>
    public static float StepFor(ValueRange range) => Math.Max(-range.Low, range.High) / (Zero - 1);

    /// <summary>Rounds to the nearest step, and clips what lies beyond the bytes.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Round(ReadOnlySpan<float> values, float step, Span<byte> result)
    {
        float factor = 1 / step;
        int width = Vector<float>.Count,
            t = 0;
        for (; t + 4 * width <= values.Length; t += 4 * width)
        {
            var first = Vector.Narrow(Whole(values[t..], factor), Whole(values[(t + width)..], factor));
            var second = Vector.Narrow(Whole(values[(t + 2 * width)..], factor), Whole(values[(t + 3 * width)..], factor));
            Vector.Narrow(first, second).CopyTo(result[t..]);
        }
        for (; t < values.Length; t++)
        {
            result[t] = (byte)Math.Clamp(values[t] * factor + (Zero + 0.5f), 0, byte.MaxValue);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector<uint> Whole(ReadOnlySpan<float> values, float factor)
    {
        var shifted = new Vector<float>(values) * factor + new Vector<float>(Zero + 0.5f);
        return Vector.AsVectorUInt32(Vector.ConvertToInt32Native(Vector.ClampNative(shifted, Vector<float>.Zero, new(byte.MaxValue))));
    }
}
