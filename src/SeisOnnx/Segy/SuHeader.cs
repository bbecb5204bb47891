using SeisOnnx.Files;

namespace SeisOnnx.Segy;

/// <summary>Bytes 181 to 208 as Seismic Unix uses them. Many SU files hold SEG-Y's integers there instead, so the values decide.</summary>
internal static class SuHeader
{
    /// <summary>The first bytes of the pairs of floats d1 and f1, d2 and f2, and ungpow and unscale.</summary>
    public const int TimeAxis = 181,
        TraceAxis = 189,
        Scaling = 197;

    /// <summary>d2, whose bits are those of a float.</summary>
    public static readonly HeaderField TraceSpacing = new(189);

    /// <summary>ntr.</summary>
    public static readonly HeaderField Traces = new(205);

    /// <summary>
    /// Whether the pair at a position holds floats of an everyday size. As integers these would exceed 700 million,
    /// which no line number does, nor both of a point's coordinates.
    /// </summary>
    public static bool HoldsFloats(ReadOnlySpan<byte> header, bool bigEndian, int position)
    {
        long first = new HeaderField(position).Read(header, bigEndian);
        long second = new HeaderField(position + 4).Read(header, bigEndian);
        return (first != 0 || second != 0) && IsZeroOrFloat(first) && IsZeroOrFloat(second);
    }

    /// <summary>Whether the sample count in a file's first header leads, in either byte order, to another such header or to the end.</summary>
    public static bool Repeats(InputFile file)
    {
        byte[] first = file.Peek(0, TraceHeader.Bytes);
        bool Leads(bool bigEndian)
        {
            long samples = TraceHeader.Samples.Read(first, bigEndian);
            long end = TraceHeader.Bytes + sizeof(float) * samples;
            byte[] next = file.Peek(end, TraceHeader.Bytes);
            bool again = TraceHeader.AreAlike(first, next) && TraceHeader.Stamp(first) == TraceHeader.Stamp(next);
            return samples > 0 && (again || end == file.Length) && first.AsSpan().Count((byte)0) > TraceHeader.Bytes / 4;
        }
        return first.Length == TraceHeader.Bytes && (Leads(bigEndian: true) || Leads(bigEndian: false));
    }

    private static bool IsZeroOrFloat(long bits) => Math.Abs(BitConverter.Int32BitsToSingle((int)bits)) is 0 or (> 1e-12f and < 1e12f);
}
