using SeisOnnx.Files;

namespace SeisOnnx.Prestack;

/// <summary>Reads picks from a table: by its headings, or without those as "time velocity" or "CDP time velocity".</summary>
internal sealed class VelocityTable
{
    private const string Cdp = "cdp";
    private const string Time = "time";
    private const string Velocity = "velocity";
    private const int MostTitles = 200;

    // The last two are known so that they are never taken for the others.
    private static readonly Headings Names = new(
        "cdp cmp cdps ensemble",
        "time times t t0 twt twtt tnmo twowaytime traveltime twowaytraveltime zerooffsettime",
        "velocity velocities v vel vrms rms vnmo nmo vstack vstk vs rmsvelocity rmsvel velrms velocityrms nmovelocity stackingvelocity stackvel",
        "interval vint vi int intvel velint intervalvelocity vdix vavg vave averagevelocity",
        "depth z tvd owt onewaytime"
    );

    private readonly TextTable _table;
    private readonly List<TableRow> _titles;
    private readonly TableRow _first;

    private VelocityTable(TextTable table, List<TableRow> titles, TableRow first)
    {
        _table = table;
        _titles = titles;
        _first = first;
    }

    public static VelocityPicks Read(TextTable table)
    {
        List<TableRow> titles = [];
        foreach (var row in table.Rows())
        {
            if (IsData(row, titles) || titles.Count == MostTitles)
            {
                titles.AddRange(table.Comments.Where(comment => comment.Line < row.Line));
                return new VelocityTable(table, [.. titles.OrderBy(title => title.Line)], row).Read();
            }
            titles.Add(row);
        }
        return new([]);
    }

    // A title may have numbers in it. A pick with a slip in it must not pass for one.
    private static bool IsData(TableRow row, List<TableRow> titles)
    {
        string[] cells = row.Filled;
        string[] words = Array.FindAll(cells, cell => !TypedNumber.IsNumber(cell));
        bool isSlip = words is [var word] && (word != cells[0] || word.Count(char.IsAsciiDigit) > word.Count(char.IsLetter));
        bool HasHeadings(TableRow title) => Known(Names.Of(title.Cells, row.Cells.Length), row.Cells.Length) > 1;
        return words.Length == 0 || (cells.Length > 1 && isSlip) || (cells.Length - words.Length > 1 && titles.Exists(HasHeadings));
    }

    private static int Known(Heading[] headings, int columns) =>
        headings.Length == columns ? headings.Count(heading => heading.Meaning is not null) : 0;

    private VelocityPicks Read()
    {
        // Empty cells may hold a column's place, or only come from lining the columns up with tabs.
        foreach (bool packed in (bool[])[false, true])
        {
            string[] CellsOf(TableRow row) => packed ? row.Filled : row.Cells;
            int columns = CellsOf(_first).Length;
            var candidates = _titles.Select(title => (title.Line, Headings: Names.Of(CellsOf(title), columns))).Reverse();
            var (line, headings) = candidates.DefaultIfEmpty((Line: 0, Headings: [])).MaxBy(title => Known(title.Headings, columns));
            if (
                Known(headings, columns) > 0
                && Array.Exists(headings, heading => heading.Meaning == Time)
                && Array.Exists(headings, heading => heading.Meaning == Velocity)
            )
            {
                var units = _titles.Find(title => title.Line > line);
                return ByHeadings((units is null ? null : Headings.WithUnits(headings, units)) ?? headings, line, CellsOf);
            }
            if (packed && Known(headings, columns) > 0)
            {
                RequireUsualOrder(headings, line);
            }
        }
        _titles.ForEach(RefuseMisfit);
        return ByPlace();
    }

    // Headings that are too few or too many for the columns may be a title, but must not be overruled in silence.
    private void RefuseMisfit(TableRow title)
    {
        int columns = _first.Filled.Length;
        string?[] meanings = [.. Names.Of(title.Filled, columns).Select(heading => heading.Meaning).Take(columns)];
        bool tooFew = meanings.Length < columns && !meanings.Contains(null) && !_table.Comments.Contains(title);
        if (meanings.Contains(Time) && meanings.Contains(Velocity) && (tooFew || meanings is not [.., Time, Velocity]))
        {
            throw _table.File.Fault(
                title.Line,
                $"these headings do not fit the {columns} columns under them. Give each column one. If commas mark decimals, part the cells with semicolons."
            );
        }
    }

    private void RequireUsualOrder(Heading[] headings, int line)
    {
        string[] usual = headings.Length == 2 ? [Time, Velocity] : [Cdp, Time, Velocity];
        if (headings.Length > 3 || headings.Zip(usual).Any(column => column.First.Meaning is { } meaning && meaning != column.Second))
        {
            throw _table.File.Fault(
                line,
                "these headings do not name both a two-way time and a stacking velocity. Head those columns 'time' and 'vrms'."
            );
        }
    }

    private VelocityPicks ByHeadings(Heading[] headings, int line, Func<TableRow, string[]> cellsOf)
    {
        int ColumnOf(string meaning) =>
            headings.Count(heading => heading.Meaning == meaning) > 1
                ? throw _table.File.Fault(line, $"two columns are headed as the {meaning}. Remove or rename one.")
                : Array.FindIndex(headings, heading => heading.Meaning == meaning);
        int cdp = ColumnOf(Cdp);
        int time = ColumnOf(Time);
        int velocity = ColumnOf(Velocity);
        // Under another name, such as "SP", a first column of three is the CDP if it comes in runs. Otherwise it only counts the picks.
        bool inRuns = Data().Zip(Data().Skip(1)).Any(pair => pair.First[0] == pair.Second[0]);
        cdp = headings is [{ Meaning: null }, _, _] && TypedNumber.IsNumber(_first[0]) && inRuns ? 0 : cdp;

        List<VelocityPick> picks = [];
        foreach (var row in Data())
        {
            string[] cells = cellsOf(row);
            if (cells.Skip(headings.Length).Any(cell => cell.Length > 0))
            {
                throw _table.File.Fault(
                    row.Line,
                    $"this has {cells.Length} cells under {headings.Length} headings. If commas mark decimals, part the cells with semicolons."
                );
            }
            double Cell(int column) => _table.Number(row, cells.ElementAtOrDefault(column) ?? "", $"the {headings[column].Meaning ?? Cdp}");
            picks.Add(new(row.Line, cdp < 0 ? 0 : Cell(cdp), Cell(time), Cell(velocity)));
        }
        double? seconds = headings[time].Unit switch
        {
            null => null,
            "s" => 1,
            "ms" => 1e-3,
            _ => throw WrongUnit(headings[time], line, "s or ms"),
        };
        // Without its stroke, m/s reads as ms.
        double? metresASecond = headings[velocity].Unit switch
        {
            null => null,
            "m/s" or "ms" or "m" => 1,
            "km/s" or "km" => 1000,
            "ft/s" or "ft" => 0.3048,
            _ => throw WrongUnit(headings[velocity], line, "m/s, km/s or ft/s"),
        };
        return new(picks, seconds, metresASecond);
    }

    private VelocityPicks ByPlace()
    {
        int columns = _first.Filled.Length;
        List<VelocityPick> picks = [];
        foreach (var row in Data())
        {
            string[] cells = row.Filled;
            if (cells.Length != columns || columns is not (2 or 3))
            {
                string expected =
                    picks.Count == 0 ? "two or three numbers, and no headings name the columns" : $"a line of {columns} numbers";
                throw _table.File.Fault(row.Line, $"this is not {expected}. {VelocityPicks.Form}");
            }
            double cdp = columns == 3 ? _table.Number(row, cells[0], "the CDP") : 0;
            picks.Add(new(row.Line, cdp, _table.Number(row, cells[^2], "the time"), _table.Number(row, cells[^1], "the velocity")));
        }
        // One pick at each CDP, at a time that is about its velocity, is far more likely a time and two kinds of velocity.
        static bool AreTwoVelocities(VelocityPick pick) => pick.Velocity / pick.Time is > 0.5 and < 3;
        if (
            columns == 3
            && picks.Count > 1
            && picks.DistinctBy(pick => pick.Cdp).Count() == picks.Count
            && picks.TrueForAll(AreTwoVelocities)
        )
        {
            throw _table.File.Fault(
                _first.Line,
                "the columns could be CDP, time and velocity, or a time and two velocities. Head them, as in 'time vrms vint'."
            );
        }
        return new(picks);
    }

    // Files that were joined repeat their headings.
    private IEnumerable<TableRow> Data() =>
        _table
            .Rows()
            .Where(row =>
                row.Line >= _first.Line
                && !_titles.Exists(title => title.Cells.SequenceEqual(row.Cells) && !row.Cells.Any(TypedNumber.IsNumber))
            );

    private InputException WrongUnit(Heading heading, int line, string units) =>
        _table.File.Fault(line, $"the heading '{heading.Text}' has a unit that cannot be a {heading.Meaning}'s. Use {units}.");
}
