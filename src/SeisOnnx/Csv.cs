using System.Globalization;

namespace SeisOnnx;

/// <summary>Writes RFC 4180 tables in which text stays text, also in a spreadsheet.</summary>
internal static class Csv
{
    public static string Of(IEnumerable<IEnumerable<object?>> rows) =>
        string.Concat(rows.Select(row => string.Join(',', row.Select(Cell)) + "\n"));

    private static string Cell(object? value)
    {
        if (value is not string text)
        {
            return value is double number
                ? number.ToString("G6", CultureInfo.InvariantCulture)
                : Convert.ToString(value, CultureInfo.InvariantCulture) ?? "";
        }
        // A spreadsheet would run what starts like a formula.
        bool formula =
            text.TrimStart(' ') is ['=' or '+' or '-' or '@' or '\t' or '\r', ..]
            && !double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out _);
        text = formula ? "'" + text : text;
        return text.AsSpan().ContainsAny(",;\"\r\n") ? $"\"{text.Replace("\"", "\"\"", StringComparison.Ordinal)}\"" : text;
    }
}
