using System.Text;
using SeisOnnx.Segy;

namespace SeisOnnx.Files;

/// <summary>The free-form part of a SEG-2 descriptor block: strings of a keyword and its value, such as "DELAY -0.010".</summary>
internal sealed class Seg2Strings
{
    private static readonly HeaderField Step = new(1, 2, Unsigned: true);

    private readonly Dictionary<string, string> _values = new(StringComparer.OrdinalIgnoreCase);
    private readonly Seg2Strings? _ofFile;

    /// <param name="block">Strings that each start with the two-byte distance to the next. A distance of zero ends them.</param>
    /// <param name="bigEndian">The file's byte order.</param>
    /// <param name="terminator">What the file says its strings end with, if that is not a zero byte.</param>
    /// <param name="ofFile">For a trace, the file's strings, which stand in for those that it lacks.</param>
    public Seg2Strings(ReadOnlySpan<byte> block, bool bigEndian, byte terminator, Seg2Strings? ofFile = null)
    {
        _ofFile = ofFile;
        while (block.Length > Step.Size)
        {
            int step = (int)Math.Min(Step.Read(block, bigEndian), block.Length);
            if (step < Step.Size)
            {
                break;
            }
            var text = block[Step.Size..step];
            int end = text.IndexOfAny((byte)0, terminator);
            Add(end < 0 ? text : text[..end]);
            block = block[step..];
        }
    }

    /// <summary>The block's own strings.</summary>
    public IEnumerable<string> Lines => _values.Select(entry => $"{entry.Key} {entry.Value}");

    /// <summary>A keyword's value, or nothing.</summary>
    public string this[string keyword] => _values.GetValueOrDefault(keyword) ?? _ofFile?[keyword] ?? "";

    /// <summary>The numbers with which a value starts, as in "3333.33 0" or "24 DB". Some recorders follow their computer's decimal comma.</summary>
    public double[] Numbers(string keyword)
    {
        static string[] Parts(string word) =>
            word.Count(',') > 1 || word.EndsWith(',') || word.Contains('.', StringComparison.Ordinal)
                ? word.Split(',', StringSplitOptions.RemoveEmptyEntries)
                : [word.Replace(',', '.')];
        var words = this[keyword].Split([' ', ';'], StringSplitOptions.RemoveEmptyEntries).SelectMany(Parts);
        return [.. words.Select(word => TypedNumber.Read(word)).TakeWhile(double.IsFinite)];
    }

    public double? Number(string keyword) => Numbers(keyword) is [var first, ..] ? first : null;

    private void Add(ReadOnlySpan<byte> bytes)
    {
        char[] text = Encoding.Latin1.GetChars(bytes.ToArray());
        string line = new(Array.ConvertAll(text, character => char.IsControl(character) ? ' ' : character));
        if (line.Trim().Split(' ', 2, StringSplitOptions.TrimEntries) is [var keyword, var value])
        {
            _values[keyword] = value;
        }
    }
}
