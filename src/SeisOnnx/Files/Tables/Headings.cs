using System.Text.RegularExpressions;

namespace SeisOnnx.Files;

/// <summary>A column's heading.</summary>
/// <param name="Text">As it was written.</param>
/// <param name="Meaning">The first of the names that it goes by, or null if it is unknown.</param>
/// <param name="Unit">"s", "ms", "m", "km", "ft", "m/s", "km/s" or "ft/s", if it states one.</param>
internal sealed record Heading(string Text, string? Meaning, string? Unit);

/// <summary>Recognises headings whatever their case, punctuation and unit, so that "Source X (m)" and "source_x" are one.</summary>
internal sealed partial class Headings
{
    private const int LongestName = 4;

    private static readonly string[] Fillers = ["no", "nr", "num", "number", "id", "coord", "coordinate", "in", "per", "the"];

    private static readonly Dictionary<string, string> Units = Synonyms([
        "s sec secs second seconds",
        "ms msec millisecond milliseconds",
        "m metre metres meter meters",
        "km",
        "ft feet foot",
        "m/s mps msec1 ms1 metressecond meterssecond",
        "km/s kms kmps kmsec kms1",
        "ft/s fts fps ftsec feets feetsec feetsecond",
    ]);

    private readonly Dictionary<string, string> _meanings;

    /// <param name="names">For each meaning, the names that it goes by: in lower case, without punctuation, and with spaces between them.</param>
    public Headings(params IEnumerable<string> names) => _meanings = Synonyms(names);

    /// <summary>The headings of a row. Where spaces part the cells, they are put together again so as to fit <paramref name="columns"/>.</summary>
    public Heading[] Of(string[] cells, int columns)
    {
        if (cells.Length == columns)
        {
            return Array.ConvertAll(cells, Of);
        }
        string[] words = [.. cells.SelectMany(cell => cell.Split([' ', '\t', ',', ';'], StringSplitOptions.RemoveEmptyEntries))];
        List<Heading> joined = [];
        for (int first = 0, count; first < words.Length; first += count)
        {
            string Phrase(int length) => string.Join(' ', words, first, length);
            count = Enumerable
                .Range(1, Math.Min(LongestName + 2, words.Length - first))
                .LastOrDefault(length => Of(Phrase(length)).Meaning is not null, 1);
            // The unit of an unknown heading belongs to it too.
            count += count == 1 && words.ElementAtOrDefault(first + 1) is ['(' or '[', ..] ? 1 : 0;
            joined.Add(Of(Phrase(count)));
        }
        return joined.Count == columns ? [.. joined] : Array.ConvertAll(words.Length == columns ? words : cells, Of);
    }

    /// <summary>The headings with the units of the row under them, or null if that is no row of units.</summary>
    public static Heading[]? WithUnits(Heading[] headings, TableRow row)
    {
        string?[] units = Array.ConvertAll(row.Cells, cell => UnitOf(WordsOf(cell)));
        if (Array.TrueForAll(units, unit => unit is null) || Array.Exists(row.Cells, TypedNumber.IsNumber))
        {
            return null;
        }
        // Where spaces part the cells, the first columns may have had no unit.
        int skipped = Math.Max(0, headings.Length - units.Length);
        return [.. headings.Select((heading, i) => heading with { Unit = heading.Unit ?? units.ElementAtOrDefault(i - skipped) })];
    }

    private static Dictionary<string, string> Synonyms(IEnumerable<string> lists) =>
        lists.Select(list => list.Split(' ')).SelectMany(names => names.Select(name => (name, names[0]))).ToDictionary();

    private static string[] WordsOf(string text) => [.. Word().Matches(text).Select(word => word.Value.ToLowerInvariant())];

    private static string? UnitOf(IEnumerable<string> words) =>
        Units.GetValueOrDefault(string.Concat(words.Where(word => !Fillers.Contains(word))));

    private Heading Of(string text)
    {
        string[] words = WordsOf(text);
        for (int count = 1; count <= Math.Min(LongestName, words.Length); count++)
        {
            string? unit = UnitOf(words[count..]);
            bool isWhole = unit is not null || Array.TrueForAll(words[count..], Fillers.Contains);
            if (isWhole && _meanings.TryGetValue(string.Concat(words[..count]), out string? meaning))
            {
                return new(text, meaning, unit);
            }
        }
        return new(text, null, null);
    }

    // A capital after a small letter starts a word.
    [GeneratedRegex(@"\p{Lu}+[\p{Ll}0-9]*|[\p{Ll}0-9]+")]
    private static partial Regex Word();
}
