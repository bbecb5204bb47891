using System.Buffers.Binary;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;

namespace SeisOnnx.Files;

/// <summary>IBM System/360 floats: sign, 7-bit exponent and 24-bit fraction, worth fraction / 2^24 x 16^(exponent - 64).</summary>
internal static class IbmFloat
{
    public static double ToDouble(uint word) =>
        Math.ScaleB((word >> 31 == 0 ? 1.0 : -1.0) * (word & 0xFFFFFF), 4 * (int)((word >> 24) & 127) - 280);

    /// <summary>The nearest IBM float. The format has no NaN, which becomes zero, and no infinity, which saturates.</summary>
    public static uint FromDouble(double value)
    {
        if (value == 0 || double.IsNaN(value))
        {
            return 0;
        }
        uint sign = value < 0 ? 0x80000000 : 0;
        int power = Math.Clamp((Math.ILogB(value) >> 2) + 1, -64, 64);
        double fraction = Math.Round(Math.ScaleB(Math.Abs(value), 24 - 4 * power));
        if (fraction >= 1 << 24)
        {
            (fraction, power) = (1 << 20, power + 1);
        }
        return power > 63 ? sign | 0x7FFFFFFF
            : fraction == 0 ? 0
            : sign | ((uint)(power + 64) << 24) | (uint)fraction;
    }

    /// <summary>Converts words to IEEE floats. Values beyond the range of those become infinite.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void ToSingle(ReadOnlySpan<uint> words, bool swap, Span<float> values)
    {
        int i = 0;
        var reverse = Vector256.Create(
            (byte)3,
            2,
            1,
            0,
            7,
            6,
            5,
            4,
            11,
            10,
            9,
            8,
            15,
            14,
            13,
            12,
            19,
            18,
            17,
            16,
            23,
            22,
            21,
            20,
            27,
            26,
            25,
            24,
            31,
            30,
            29,
            28
        );
        values = values[..words.Length];
        for (; i <= words.Length - Vector256<uint>.Count; i += Vector256<uint>.Count)
        {
            var word = Vector256.LoadUnsafe(ref MemoryMarshal.GetReference(words), (nuint)i).AsInt32();
            if (swap)
            {
                word = Vector256.Shuffle(word.AsByte(), reverse).AsInt32();
            }
            // The power of two, 4 x exponent - 280, overflows a float, so it is applied as two equal factors.
            var half = ((word >>> 23) & Vector256.Create(254)) - Vector256.Create(140 - 127);
            var factor = (Vector256.Max(half, Vector256<int>.Zero) << 23).AsSingle();
            var size = Vector256.ConvertToSingle(word & Vector256.Create(0xFFFFFF)) * factor * factor;
            (size | (word & Vector256.Create(int.MinValue)).AsSingle()).StoreUnsafe(ref MemoryMarshal.GetReference(values), (nuint)i);
        }
        for (; i < words.Length; i++)
        {
            values[i] = (float)ToDouble(swap ? BinaryPrimitives.ReverseEndianness(words[i]) : words[i]);
        }
    }
}
