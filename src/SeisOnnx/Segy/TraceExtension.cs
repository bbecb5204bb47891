namespace SeisOnnx.Segy;

/// <summary>Revision 2's trace header extension 1, whose fields override the main header's where they are not zero.</summary>
internal static class TraceExtension
{
    public static readonly HeaderField Samples = new(TraceHeader.Bytes + 137, 4, Unsigned: true);

    /// <summary>Flags the last trace of an ensemble, a line or a file.</summary>
    public static readonly HeaderField LastTrace = new(TraceHeader.Bytes + 159, 2);

    /// <summary>The eight-byte field at a position of the extension.</summary>
    public static HeaderField Wide(int position) => new(TraceHeader.Bytes + position, 8);

    /// <summary>Whether a trace's headers include it.</summary>
    public static bool IsIn(ReadOnlySpan<byte> header)
    {
        if (header.Length < 2 * TraceHeader.Bytes)
        {
            return false;
        }
        var name = header.Slice(2 * TraceHeader.Bytes - 8, 8);
        ReadOnlySpan<byte> ebcdic = [0xE2, 0xC5, 0xC7, 0xF0, 0xF0, 0xF0, 0xF0, 0xF1];
        return name.SequenceEqual("SEG00001"u8) || name.SequenceEqual(ebcdic);
    }

    /// <summary>Whether the last eight bytes of a header are its name, such as SEG00000.</summary>
    public static bool IsName(ReadOnlySpan<byte> bytes) =>
        !bytes.Contains((byte)0) && TextHeader.Lines(bytes)[0] is { Length: > 2 } name && name.All(char.IsAsciiLetterOrDigit);
}
