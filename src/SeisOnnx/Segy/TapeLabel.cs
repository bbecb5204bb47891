using SeisOnnx.Files;

namespace SeisOnnx.Segy;

/// <summary>The 128 bytes of text that revisions 1 and 2 allow before the text header.</summary>
internal static class TapeLabel
{
    public const int Bytes = 128;

    /// <summary>The label of the SEG-Y file that starts at an offset. It is empty if there is none.</summary>
    public static byte[] At(InputFile file, long offset)
    {
        byte[] start = file.Peek(offset, Bytes + BinaryHeader.End);
        if (start.Length < Bytes + BinaryHeader.End || BinaryHeader.HasFormatCode(start))
        {
            return [];
        }
        // Bytes 5 to 9 name the revision, as in "SY2.0".
        bool named = TextHeader.Lines(start.AsSpan(0, 16))[0] is [_, _, _, _, 'S', 'Y', >= '0' and <= '9', '.', ..];
        var front = start.AsSpan(Bytes);
        bool shifted = BinaryHeader.HasFormatCode(front) && TextHeader.IsText(front[..BinaryHeader.TextBytes]);
        return named || shifted ? start[..Bytes] : [];
    }
}
