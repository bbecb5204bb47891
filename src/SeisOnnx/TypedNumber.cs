using System.Buffers;
using System.Globalization;
using System.Text.RegularExpressions;

namespace SeisOnnx;

/// <summary>The marks that may stand before a number's fraction.</summary>
[Flags]
internal enum DecimalMarks
{
    None = 0,
    Point = 1,
    Comma = 2,
    Either = Point | Comma,
}

/// <summary>Reads numbers as people and spreadsheets write them, with a decimal point or a decimal comma. A comma is never just dropped.</summary>
internal static partial class TypedNumber
{
    private const int LongestText = 64;

    private static readonly SearchValues<char> GroupMarks = SearchValues.Create(", '\u00A0\u202F\u2019");

    /// <summary>The decimal marks with which the text is a number. "1,500" and "1.500" have either, as the other mark may group thousands.</summary>
    public static DecimalMarks MarksOf(string text) =>
        (double.IsNaN(With(text, '.')) ? DecimalMarks.None : DecimalMarks.Point)
        | (double.IsNaN(With(text, ',')) ? DecimalMarks.None : DecimalMarks.Comma);

    public static bool IsNumber(string text) => !double.IsNaN(With(text, '.')) || !double.IsNaN(With(text, ','));

    /// <summary>The finite number, or NaN. That is also the answer to "1,500", unless <paramref name="known"/> is one mark.</summary>
    /// <param name="text">The number.</param>
    /// <param name="known">The marks that other numbers from the same writer have shown.</param>
    public static double Read(string text, DecimalMarks known = DecimalMarks.None)
    {
        double withPoint = With(text, '.');
        double withComma = With(text, ',');
        if (double.IsNaN(withPoint) || (known == DecimalMarks.Comma && !double.IsNaN(withComma)))
        {
            return withComma;
        }
        bool ambiguous = !double.IsNaN(withComma) && text.Contains(',', StringComparison.Ordinal);
        return ambiguous && known != DecimalMarks.Point ? double.NaN : withPoint;
    }

    /// <summary>Why <see cref="Read"/> gave no number, as the end of a sentence and a remedy.</summary>
    public static string Fault(string text) =>
        text.Length == 0 ? "empty. Fill it in, or remove the line."
        : IsNumber(text)
            ? $"'{text}', in which the comma may mark either decimals or thousands. Write {With(text, ','):R} or {With(text, '.'):R}."
        : $"'{(text.Length > LongestText ? text[..LongestText] + "..." : text)}', which is no number. Write one such as 12.5.";

    private static double With(string text, char mark)
    {
        if (text.Length > LongestText)
        {
            return double.NaN;
        }
        string plain = text.Trim().Replace('\u2212', '-');
        if (mark == ',')
        {
            // With the two marks exchanged, the rules are those of the decimal point.
            plain = plain.Replace('.', '\uFFFF').Replace(',', '.').Replace('\uFFFF', ',');
        }
        if (plain.AsSpan().ContainsAny(GroupMarks) && Grouped().Match(plain) is { Success: true } grouped)
        {
            plain = plain.Replace(grouped.Groups[1].Value, "", StringComparison.Ordinal);
        }
        return double.TryParse(plain, NumberStyles.Float, CultureInfo.InvariantCulture, out double value) && double.IsFinite(value)
            ? value
            : double.NaN;
    }

    [GeneratedRegex(@"^[-+]?[1-9][0-9]{0,2}([, '\u00A0\u202F\u2019])[0-9]{3}(?:\1[0-9]{3})*(?:\.[0-9]*)?$")]
    private static partial Regex Grouped();
}
