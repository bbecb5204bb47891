using SeisOnnx.Files;

namespace SeisOnnx.Segy;

/// <summary>A whole number in a SEG-Y header, at the standard's byte position, which counts from 1. Some programs store it as a float, IEEE or IBM.</summary>
internal readonly record struct HeaderField(int Byte, int Size = 4, bool Unsigned = false, bool Float = false, bool Ibm = false)
{
    public long Read(ReadOnlySpan<byte> header, bool bigEndian)
    {
        long value = 0;
        for (int i = 0; i < Size; i++)
        {
            value = (value << 8) | header[Byte - 1 + (bigEndian ? i : Size - 1 - i)];
        }
        if (Float)
        {
            return int.CreateSaturating(Math.Round(FloatOf((int)value)));
        }
        return Unsigned ? value : value << (64 - 8 * Size) >> (64 - 8 * Size);
    }

    /// <summary>The number for which a word stands as this field's kind of float.</summary>
    public double FloatOf(int bits) => Ibm ? IbmFloat.ToDouble((uint)bits) : BitConverter.Int32BitsToSingle(bits);

    public void Write(Span<byte> header, bool bigEndian, long value)
    {
        if (Float)
        {
            value = Ibm ? IbmFloat.FromDouble(value) : BitConverter.SingleToInt32Bits(value);
        }
        for (int i = 0; i < Size; i++)
        {
            header[Byte - 1 + (bigEndian ? Size - 1 - i : i)] = (byte)(value >> (8 * i));
        }
    }
}

/// <summary>Fields of the 240-byte trace header.</summary>
internal static class TraceHeader
{
    public const int Bytes = 240;
    public const int LiveCode = 1,
        DeadCode = 2,
        DummyCode = 3;

    public static readonly HeaderField LineSequence = new(1),
        FileSequence = new(5);
    public static readonly HeaderField Shot = new(9),
        Channel = new(13),
        SourcePoint = new(17),
        Cdp = new(21),
        CdpTrace = new(25);
    public static readonly HeaderField Identification = new(29, 2),
        Offset = new(37),
        GroupElevation = new(41),
        SourceDepth = new(49);
    public static readonly HeaderField ElevationScalar = new(69, 2),
        CoordinateScalar = new(71, 2),
        CoordinateUnits = new(89, 2);
    public static readonly HeaderField SourceX = new(73),
        SourceY = new(77),
        GroupX = new(81),
        GroupY = new(85),
        CdpX = new(181),
        CdpY = new(185);
    public static readonly HeaderField DelayMilliseconds = new(109, 2),
        Weighting = new(169, 2),
        TimeScalar = new(215, 2);
    public static readonly HeaderField Inline = new(189),
        Crossline = new(193),
        ShotPoint = new(197),
        ShotPointScalar = new(201, 2);

    // Two-byte counts are unsigned: long records exceed 32,767 samples.
    public static readonly HeaderField Samples = new(115, 2, Unsigned: true),
        Interval = new(117, 2, Unsigned: true);

    public static bool IsFlaggedDead(ReadOnlySpan<byte> header, bool bigEndian) =>
        Identification.Read(header, bigEndian) is DeadCode or DummyCode;

    public static bool IsBlank(ReadOnlySpan<byte> header) => !header.ContainsAnyExcept((byte)0);

    /// <summary>The bytes of the sample count and interval, which nearly every file repeats in each header.</summary>
    public static int Stamp(ReadOnlySpan<byte> header) => BitConverter.ToInt32(header.Slice(Samples.Byte - 1, 4));

    /// <summary>Whether two stretches of bytes could be headers of one file: most bytes are equal, and they fill mostly the same fields.</summary>
    public static bool AreAlike(ReadOnlySpan<byte> header, ReadOnlySpan<byte> other)
    {
        if (header.Length < Bytes || other.Length < Bytes)
        {
            return false;
        }
        int equal = 0;
        int filled = 0;
        int filledInBoth = 0;
        for (int i = 0; i < Bytes; i++)
        {
            equal += header[i] == other[i] ? 1 : 0;
            filled += header[i] != 0 ? 1 : 0;
            filledInBoth += header[i] != 0 && other[i] != 0 ? 1 : 0;
        }
        return equal >= Bytes * 2 / 3 && 2 * filledInBoth > filled;
    }

    /// <summary>What a SEG-Y scalar means: a multiplier if positive, a divisor if negative, and one if zero.</summary>
    public static double Factor(long scalar) =>
        scalar > 0 ? scalar
        : scalar < 0 ? -1.0 / scalar
        : 1;

    /// <summary>The field that starts at a byte, with the size that the standard gives it.</summary>
    public static HeaderField At(int position, string option)
    {
        bool isShort =
            position % 2 == 1 && position is (>= 29 and <= 35) or 69 or 71 or (>= 89 and <= 179) or 201 or 203 or (>= 209 and <= 217);
        return position is < 1 or > Bytes - 3
            ? throw new InputException(
                $"{option} is {position}, which is outside the trace header. Give the first byte of the field, from 1 to 237."
            )
            : new HeaderField(position, isShort ? 2 : 4);
    }
}

/// <summary>Fields of the binary file header, at their positions in the file.</summary>
internal static class BinaryHeader
{
    public const int TextBytes = 3200,
        End = 3600;

    public static readonly HeaderField TracesPerEnsemble = new(3213, 2, Unsigned: true),
        Interval = new(3217, 2, Unsigned: true);
    public static readonly HeaderField Samples = new(3221, 2, Unsigned: true),
        Format = new(3225, 2),
        Fold = new(3227, 2, Unsigned: true),
        MeasurementSystem = new(3255, 2);

    // Revision 1.
    public static readonly HeaderField MajorRevision = new(3501, 1, Unsigned: true),
        MinorRevision = new(3502, 1, Unsigned: true);
    public static readonly HeaderField FixedLength = new(3503, 2),
        ExtendedTextHeaders = new(3505, 2);

    // Revision 2. The count of extra trace headers has four bytes in 2.0 and two in 2.1.
    public static readonly HeaderField LongSamples = new(3269),
        LongInterval = new(3273, 8),
        ByteOrderMark = new(3297);
    public static readonly HeaderField LongTracesPerEnsemble = new(3261),
        LongFold = new(3293);
    public static readonly HeaderField ExtraHeaders = new(3507, 2, Unsigned: true),
        LongExtraHeaders = new(3507);
    public static readonly HeaderField Traces = new(3513, 8),
        FirstTraceOffset = new(3521, 8),
        Trailers = new(3529);

    /// <summary>Whether the format field holds one of the standard's codes, in either byte order.</summary>
    public static bool HasFormatCode(ReadOnlySpan<byte> front) =>
        Format.Read(front, true) is >= 1 and <= 16 || Format.Read(front, false) is >= 1 and <= 16;

    public static int Revision(ReadOnlySpan<byte> front)
    {
        // Writers that treat the two bytes as one number put the major revision second.
        long major = MajorRevision.Read(front, true);
        major = major == 0 ? MinorRevision.Read(front, true) : major;
        return major is 1 or 2 ? (int)major : 0;
    }
}
