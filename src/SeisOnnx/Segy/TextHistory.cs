using System.Text.RegularExpressions;

namespace SeisOnnx.Segy;

/// <summary>Adds a line of processing history to a SEG-Y file's text, and overwrites nothing: it takes blank cards, or else an extended header.</summary>
internal static partial class TextHistory
{
    private const int Card = 80;
    private const int Cards = 40;

    // Each card starts with "C", its number and a space.
    private const int Label = 4;
    private const string Stanza = "((SeisOnnx: Processing History ver 1.0))";

    private static readonly HeaderField FirstTraceOffset = new(3521, 8);

    /// <summary>The file's headers with the text added. They are one block longer if it did not fit.</summary>
    public static byte[] Add(byte[] front, string text, bool bigEndian)
    {
        string[] lines = Wrap(text);
        byte[] added = [.. front];
        if (TryWrite(added.AsSpan(0, BinaryHeader.TextBytes), lines))
        {
            return added;
        }
        for (int start = BinaryHeader.End; start + BinaryHeader.TextBytes <= front.Length; start += BinaryHeader.TextBytes)
        {
            var block = added.AsSpan(start, BinaryHeader.TextBytes);
            if (TextHeader.Lines(block)[0] == Stanza && TryWrite(block, lines))
            {
                return added;
            }
        }
        return Extended(front, lines, bigEndian);
    }

    // The new block comes first, so that the others stay whole and a closing one stays last.
    private static byte[] Extended(byte[] front, string[] lines, bool big)
    {
        byte[] block = TextHeader.EncodingOf(front.AsSpan(0, BinaryHeader.TextBytes)).GetBytes(Stanza.PadRight(BinaryHeader.TextBytes));
        TryWrite(block, lines);
        byte[] longer = [.. front[..BinaryHeader.End], .. block, .. front[BinaryHeader.End..]];
        long stated = BinaryHeader.ExtendedTextHeaders.Read(front, big);
        bool hadSome = front.Length >= BinaryHeader.End + BinaryHeader.TextBytes;
        // A count of -1 says that a closing block ends them.
        BinaryHeader.ExtendedTextHeaders.Write(
            longer,
            big,
            !hadSome ? 1
                : stated < 0 ? stated
                : stated + 1
        );
        if (BinaryHeader.Revision(front) == 2 && FirstTraceOffset.Read(front, big) is > 0 and var offset)
        {
            FirstTraceOffset.Write(longer, big, offset + BinaryHeader.TextBytes);
        }
        return longer;
    }

    private static bool TryWrite(Span<byte> block, string[] lines)
    {
        string[] cards = TextHeader.Lines(block);
        int[] blank = [.. Enumerable.Range(0, Cards).Where(card => BlankCard().IsMatch(cards[card]))];
        // History reads best below all else that is said. The last two cards are the standard's own.
        int lastUsed = Enumerable.Range(0, Cards - 2).Except(blank).LastOrDefault(-1);
        int[] below = Array.FindAll(blank, card => card > lastUsed);
        int[] free = below.Length >= lines.Length ? below : blank;
        if (free.Length < lines.Length)
        {
            return false;
        }
        var encoding = TextHeader.EncodingOf(block);
        foreach (var (line, card) in lines.Zip(free))
        {
            string label = cards[card] == "" ? $"C{card + 1, 2}" : cards[card].Trim();
            encoding.GetBytes($"{label, -(Label - 1)} {line}".PadRight(Card).AsSpan(0, Card), block.Slice(card * Card, Card));
        }
        return true;
    }

    private static string[] Wrap(string text)
    {
        const int Width = Card - Label - 1;
        string plain = string.Concat(text.Select(c => c is >= ' ' and <= '~' ? c : '?'));
        List<string> lines = [""];
        foreach (string word in plain.Split(' ').SelectMany(word => word.Chunk(Width)).Select(piece => new string(piece)))
        {
            if (lines[^1].Length + 1 + word.Length > Width && lines[^1] != "")
            {
                lines.Add("");
            }
            lines[^1] += lines[^1] == "" ? word : $" {word}";
        }
        return [.. lines.Take(Cards - 1)];
    }

    [GeneratedRegex(@"^\s*(C ?[0-9]{0,2})?$")]
    private static partial Regex BlankCard();
}
