using System.Buffers.Binary;

namespace SeisOnnx.Files;

/// <summary>
/// The two 16-byte floats that NumPy both calls f16. Each has a sign and a 15-bit exponent with a bias of 16383. The x87 float follows them with
/// a 64-bit significand whose leading one is stored, under six bytes of padding. IEEE binary128 has a 112-bit fraction and no padding.
/// </summary>
internal static class LongFloat
{
    public const int Bytes = 16;

    private const int Bias = 16383;
    private const int Special = 0x7FFF;

    public static UInt128 Bits(ReadOnlySpan<byte> bytes, bool bigEndian) =>
        bigEndian ? BinaryPrimitives.ReadUInt128BigEndian(bytes) : BinaryPrimitives.ReadUInt128LittleEndian(bytes);

    public static double FromX87(UInt128 bits) => Compose((ushort)(bits >> 64), (ulong)bits);

    public static double FromBinary128(UInt128 bits) => Compose((ushort)(bits >> 112), (1UL << 63) | (ulong)(bits >> 49));

    /// <summary>NaN and infinity become zero.</summary>
    public static UInt128 ToX87(double value) => value == 0 || !double.IsFinite(value) ? 0 : new UInt128(Top(value), Significand(value));

    /// <summary>NaN and infinity become zero.</summary>
    public static UInt128 ToBinary128(double value) =>
        value == 0 || !double.IsFinite(value) ? 0 : ((UInt128)Top(value) << 112) | ((UInt128)(Significand(value) << 1) << 48);

    /// <summary>Tells the two apart by the values from an offset on. In an x87 float, the leading one is set just when the exponent is not zero.</summary>
    public static SampleFormat FormatOf(InputFile file, long offset, bool bigEndian)
    {
        const int Block = 256 * Bytes;
        long blocks = (file.Length - offset + Block - 1) / Block;
        int sound = 0;
        int broken = 0;
        int binary128 = 0;
        // The blocks are taken in rounds that each span the file, as its start may be muted.
        long stride = blocks / 64 + 1;
        for (long round = 0; round < stride && sound + broken + binary128 == 0; round++)
        {
            for (long block = round; block < blocks; block += stride)
            {
                byte[] bytes = file.Peek(offset + block * Block, Block);
                for (int i = 0; i + Bytes <= bytes.Length; i += Bytes)
                {
                    var bits = Bits(bytes.AsSpan(i), bigEndian);
                    bool leading = (long)(ulong)bits < 0;
                    bool scaled = ((int)(ushort)(bits >> 64) & Special) != 0;
                    sound += leading && scaled ? 1 : 0;
                    broken += leading != scaled ? 1 : 0;
                    binary128 += Math.Abs(((int)(bits >> 112) & Special) - Bias) < 256 ? 1 : 0;
                }
            }
        }
        if (sound > 20 * broken || broken + binary128 == 0)
        {
            return SampleFormat.Float80;
        }
        return binary128 > 0
            ? SampleFormat.Float128
            : throw new InputException(
                $"{file.Path} holds long doubles that are neither x87 nor IEEE binary128. On the machine that wrote it, save array.astype('float64')."
            );
    }

    private static double Compose(int top, ulong significand)
    {
        int exponent = top & Special;
        double size = exponent == Special ? double.NaN : Math.ScaleB(significand, exponent - Bias - 63);
        return top > Special ? -size : size;
    }

    private static ulong Top(double value) => (ulong)((value < 0 ? 0x8000 : 0) | (Math.ILogB(value) + Bias));

    private static ulong Significand(double value) => (ulong)Math.ScaleB(Math.Abs(value), 63 - Math.ILogB(value));
}
