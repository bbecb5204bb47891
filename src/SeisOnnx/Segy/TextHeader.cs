using System.Text;

namespace SeisOnnx.Segy;

/// <summary>A 3,200-byte block of text, in EBCDIC, ASCII or Latin-1.</summary>
internal static class TextHeader
{
    private static readonly Lazy<Encoding> Ebcdic = new(() => CodePagesEncodingProvider.Instance.GetEncoding(37)!);

    /// <summary>The block's 40 lines, with anything unprintable as a space.</summary>
    public static string[] Lines(ReadOnlySpan<byte> block) =>
        [.. Decode(block).Select(c => char.IsControl(c) ? ' ' : c).Chunk(80).Select(line => new string(line).TrimEnd())];

    /// <summary>Whether the block is text rather than traces. Zeros count only as padding at the end, because a trace header is mostly zeros.</summary>
    public static bool IsText(ReadOnlySpan<byte> block)
    {
        string text = Decode(block.TrimEnd((byte)0));
        return block.Length == BinaryHeader.TextBytes
            && text.Length > 8
            && text.Count(c => c is (>= ' ' and <= '~') or '\r' or '\n' or '\t') > 0.9 * text.Length;
    }

    public static bool EndsText(ReadOnlySpan<byte> block) =>
        Decode(block).Replace(" ", "", StringComparison.Ordinal).Contains("((SEG:EndText))", StringComparison.OrdinalIgnoreCase);

    public static byte[] Create(params string[] lines) =>
        Ebcdic.Value.GetBytes(
            string.Concat(
                Enumerable
                    .Range(1, 40)
                    .Select(n => $"C{n, 2} {(n == 40 ? "END TEXTUAL HEADER" : lines.ElementAtOrDefault(n - 1))}".PadRight(80)[..80])
            )
        );

    /// <summary>EBCDIC, or else Latin-1, which takes in ASCII.</summary>
    public static Encoding EncodingOf(ReadOnlySpan<byte> block)
    {
        int ascii = 0,
            ebcdic = 0;
        foreach (byte b in block)
        {
            ascii += b == ' ' || char.IsAsciiLetterOrDigit((char)b) ? 1 : 0;
            ebcdic += b is 0x40 or (>= 0x81 and <= 0xA9) or (>= 0xC1 and <= 0xE9) or (>= 0xF0 and <= 0xF9) ? 1 : 0;
        }
        return ebcdic > ascii ? Ebcdic.Value : Encoding.Latin1;
    }

    private static string Decode(ReadOnlySpan<byte> block) => EncodingOf(block).GetString(block);
}
