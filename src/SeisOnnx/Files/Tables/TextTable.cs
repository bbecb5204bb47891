using System.Text;
using System.Text.RegularExpressions;
using CsvHelper;

namespace SeisOnnx.Files;

/// <summary>A row that is not blank.</summary>
/// <param name="Line">Its line in the file, from 1.</param>
/// <param name="Cells">Without quotes and surrounding spaces.</param>
internal sealed record TableRow(int Line, string[] Cells)
{
    /// <summary>A cell, which is empty beyond the row's end.</summary>
    public string this[int column] => column < Cells.Length ? Cells[column] : "";

    public string[] Filled => Array.FindAll(Cells, cell => cell.Length > 0);
}

/// <summary>
/// A table of numbers, as spreadsheets save and people type them. Its separator is whichever reads most cells as numbers,
/// and its decimal mark is the one that its numbers show. Rows are read anew each time, so memory goes only to the text.
/// </summary>
internal sealed partial class TextTable
{
    private const int SampledLines = 400;

    // Spaces, tabs, commas and semicolons, mixed as they may be in a file that was typed by hand.
    private const string AnySeparator = " \t,;";
    private const string Blanks = " \t";

    // Where two read alike, the first is taken.
    private static readonly string[] Separators = [";", "\t", "|", Blanks, ",", AnySeparator];

    private readonly string _separator;
    private readonly string _body;
    private readonly Lazy<DecimalMarks> _marks;

    public TextTable(TextFile file)
    {
        File = file;
        string[] sample =
        [
            .. file.Lines().Select(line => WithoutComment(line.Text)).Where(line => line.Any(char.IsAsciiDigit)).Take(SampledLines),
        ];
        _separator = Separators.MaxBy(separator => Score(sample, separator))!;
        StringBuilder body = new();
        foreach (var (number, text) in file.Lines())
        {
            body.Append(Prepared(WithoutComment(text), _separator)).Append('\n');
            if (number <= SampledLines && IsComment(text))
            {
                Comments.Add(new(number, CellsOf(text.TrimStart(' ', '\t', '"').TrimStart('#', '%', '!', '/'), _separator)));
            }
        }
        _body = body.ToString();
        _marks = new(FindMarks);
    }

    public TextFile File { get; }

    /// <summary>The comments near its top, as rows. NumPy and others put the headings there.</summary>
    public List<TableRow> Comments { get; } = [];

    public IEnumerable<TableRow> Rows()
    {
        using var reader = ReaderOf(_body, _separator);
        while (reader.Read())
        {
            int line = (int)reader.LineNumber;
            var raw = reader.RawRecord;
            if (raw.TrimEnd((byte)'\n').Contains((byte)'\n') && (raw.Count((byte)'"') % 2 == 1 || raw.Length > Limits.TableLineLength))
            {
                throw File.Fault(line, "a quotation mark opens a cell that never ends. Close it or remove it.");
            }
            string[] cells = CellsOf(reader);
            if (Array.Exists(cells, cell => cell.Length > 0))
            {
                yield return new(line, cells);
            }
        }
    }

    /// <summary>The number in a cell of a row. <paramref name="what"/> names it in a refusal.</summary>
    public double Number(TableRow row, string cell, string what)
    {
        double value = TypedNumber.Read(cell, _marks.Value);
        return double.IsNaN(value) ? throw File.Fault(row.Line, $"{what} is {TypedNumber.Fault(cell)}") : value;
    }

    private static bool IsComment(string line) => line.AsSpan().TrimStart(" \t\"") is ['#' or '%' or '!', ..] or ['/', '/', ..];

    // The sign starts no comment after a heading, as in "Shot #", or in a spreadsheet's error.
    private static string WithoutComment(string line)
    {
        int sign = line.IndexOf('#', StringComparison.Ordinal);
        if (sign >= 0 && SpreadsheetError().IsMatch(line.AsSpan(sign)))
        {
            return line;
        }
        if (IsComment(line))
        {
            return "";
        }
        var before = line.AsSpan(0, Math.Max(sign, 0));
        bool follows = before.TrimEnd(AnySeparator) is [.., (>= '0' and <= '9') or '.'] && before.Count('"') % 2 == 0;
        return follows ? line[..sign] : line;
    }

    private static double Score(string[] lines, string separator)
    {
        if (separator == AnySeparator && Array.Exists(lines, MayHaveDecimalComma))
        {
            return double.NegativeInfinity;
        }
        // A space may group thousands, but more often it parts two numbers, so such a cell counts for nothing.
        static int Worth(string cell) =>
            TypedNumber.IsNumber(cell) ? (cell.Contains(' ', StringComparison.Ordinal) ? 0 : 2)
            : cell.Any(char.IsAsciiDigit) ? -1
            : 0;
        var rows = lines.Select(line => CellsOf(line, separator)).Where(cells => cells.Length > 1).ToList();
        // Titles and columns of text must not count against a separator, and taking any separator must not win by breaking them up.
        return rows.Sum(cells =>
            separator == AnySeparator && !Array.TrueForAll(cells, TypedNumber.IsNumber) ? 0 : Math.Max(0.1, cells.Sum(Worth))
        );
    }

    private static bool MayHaveDecimalComma(string line) =>
        line.Contains('"', StringComparison.Ordinal)
        || (
            line.Split([' ', '\t', ';'], StringSplitOptions.RemoveEmptyEntries) is { Length: > 1 } words
            && Array.Exists(words, word => word.Trim(',').Contains(',', StringComparison.Ordinal) && TypedNumber.IsNumber(word))
        );

    // Where several characters separate, a run of them is one separator.
    private static string Prepared(string line, string separator) =>
        separator.Length == 1 ? line : string.Join(' ', line.Split(separator.ToCharArray(), StringSplitOptions.RemoveEmptyEntries));

    private static string[] CellsOf(string line, string separator)
    {
        using var reader = ReaderOf(Prepared(line, separator), separator);
        return reader.Read() ? CellsOf(reader) : [];
    }

    private static string[] CellsOf(CsvReader reader) =>
        [.. Enumerable.Range(0, reader.FieldCount).Select(column => reader[column].ToString().Trim())];

    private static CsvReader ReaderOf(string text, string separator) =>
        CsvReader.FromText(
            text,
            new CsvReaderOptions
            {
                Separator = separator[0],
                HasHeader = false,
                TrimWhitespace = true,
                TrackLineNumbers = true,
                BufferSize = 1024,
            }
        );

    // Titles have no say, as a version or a date there may be written in any way.
    private DecimalMarks FindMarks()
    {
        var shown = DecimalMarks.None;
        foreach (var row in Rows())
        {
            DecimalMarks[] marks = [.. row.Filled.Select(TypedNumber.MarksOf).Where(mark => mark != DecimalMarks.None)];
            if (2 * marks.Length > row.Filled.Length)
            {
                shown = marks.Where(mark => mark != DecimalMarks.Either).Aggregate(shown, (all, mark) => all | mark);
            }
        }
        return shown;
    }

    [GeneratedRegex(@"^#(N/A|NV|[A-Z/0]{3,6}[!?])")]
    private static partial Regex SpreadsheetError();
}
