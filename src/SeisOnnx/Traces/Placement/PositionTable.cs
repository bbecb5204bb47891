using System.Numerics;
using SeisOnnx.Files;
using SeisOnnx.Segy;

namespace SeisOnnx.Placement;

/// <summary>Reads positions from a table, whose headings say what its rows are: traces, shots, channels or stations.</summary>
internal sealed class PositionTable
{
    private const int MostTitles = 200;

    private const string Form =
        "Start it with a row of headings, such as 'shot,channel,source_x,source_y,receiver_x,receiver_y' or 'station,x,y,elevation'.";

    private static readonly string[] SourceWords = ["s", "source", "src", "sou", "shot", "sp"];
    private static readonly string[] ReceiverWords = ["g", "r", "receiver", "rec", "rcv", "recv", "group", "geophone", "geo"];
    private static readonly string[] Eastings = ["x", "east", "easting", "utmx"];
    private static readonly string[] Northings = ["y", "north", "northing", "utmy"];
    private static readonly string[] Elevations = ["z", "elev", "elevation", "height", "altitude"];
    private static readonly string[] StationWords = ["station", "stn", "sta", "point", "peg", "flag"];

    private static readonly Headings Names = new(
        "shot ffid fldr record fieldrecord fieldfile file shotid source",
        "channel chan ch tracf trace",
        $"{string.Join(' ', StationWords)} id",
        string.Join(' ', Eastings),
        string.Join(' ', Northings),
        string.Join(' ', Elevations),
        Prefixed(SourceWords, Eastings),
        Prefixed(SourceWords, Northings),
        Prefixed(SourceWords, Elevations),
        Prefixed(ReceiverWords, Eastings),
        Prefixed(ReceiverWords, Northings),
        Prefixed(ReceiverWords, Elevations),
        $"{Prefixed(SourceWords, StationWords)} sp ep",
        $"{Prefixed(ReceiverWords, StationWords)} receiver",
        "depth sdepth sourcedepth shotdepth holedepth",
        "firststation firstgeophone firstreceiver firstgeo",
        "geophone geo",
        "type kind",
        "cdp cmp"
    );

    private readonly TextTable _table;
    private readonly PositionList _list;
    private readonly Heading[] _headings;
    private readonly Dictionary<string, int> _columns = [];
    private int _geophones;

    private PositionTable(TextTable table, PositionList list, Heading[] headings, int line)
    {
        _table = table;
        _list = list;
        _headings = headings;
        foreach (var (column, heading) in headings.Index())
        {
            if (heading.Meaning is not null && !_columns.TryAdd(heading.Meaning, column))
            {
                throw table.File.Fault(
                    line,
                    $"'{headings[_columns[heading.Meaning]].Text}' and '{heading.Text}' mean the same. Remove or rename one."
                );
            }
            if (heading.Unit is not null)
            {
                list.SetUnit(heading.Unit == "ft" ? LengthUnit.Feet : LengthUnit.Metres, table.File, line);
            }
        }
        bool hasKey = Has("shot", "channel", "station", "sstation", "gstation");
        bool hasValue = Has("x", "sx", "gx") || (Has("shot") && Has("station", "sstation", "gstation", "firststation"));
        if (!hasKey || !hasValue)
        {
            string[] unknown =
            [
                .. headings.Where(heading => heading is { Meaning: null, Text.Length: > 0 }).Select(heading => heading.Text).Take(12),
            ];
            throw table.File.Fault(
                line,
                $"no heading names {(hasKey ? "an x coordinate" : "a shot, a channel or a station")}"
                    + $"{(unknown.Length > 0 ? $", and these are unknown: {string.Join(", ", unknown)}" : "")}. {Form}"
            );
        }
    }

    public static void Read(TextTable table, PositionList list)
    {
        TableRow[] top = [.. table.Rows().Take(MostTitles)];
        static int Numbers(TableRow row) => row.Cells.Count(TypedNumber.IsNumber);
        static int Known(Heading[] headings) => headings.Count(heading => heading.Meaning is not null);
        var typical = top.Where(row => Numbers(row) > 0).MaxBy(Numbers)
            ?? throw new InputException($"{table.File.Path} has no positions. {Form}");
        // Empty cells may hold a column's place, or only come from lining the columns up with tabs.
        var readings =
            from row in top.Concat(table.Comments)
            where row.Line < typical.Line
            from packed in (bool[])[false, true]
            let columns = (packed ? typical.Filled : typical.Cells).Length
            let headings = Names.Of(packed ? row.Filled : row.Cells, columns)
            orderby Known(headings) > 1 descending, headings.Length == columns descending, Known(headings) descending
            select (row.Line, Headings: headings, Packed: packed && headings.Length == columns);
        var (line, found, isPacked) = readings.FirstOrDefault((Line: 0, Headings: [], Packed: false));
        if (Known(found) < 2)
        {
            throw new InputException($"{table.File.Path} is neither an SPS file nor a table with known headings. {Form}");
        }
        var next = Array.Find(top, row => row.Line > line)!;
        var reader = new PositionTable(table, list, Headings.WithUnits(found, next) ?? found, line);
        // A row without any number is one of units, of repeated headings, or a remark.
        foreach (var row in table.Rows().Where(row => row.Line > line && row.Cells.Any(cell => cell.Any(char.IsAsciiDigit))))
        {
            reader.Add(isPacked ? row with { Cells = row.Filled } : row);
        }
    }

    private static string Prefixed(string[] prefixes, string[] names)
    {
        var before = prefixes.SelectMany(prefix => names.Select(name => prefix + name));
        var after = prefixes.SelectMany(prefix => names.Select(name => name + prefix));
        return string.Join(' ', before.Concat(after).Distinct());
    }

    private bool Has(params string[] meanings) => Array.Exists(meanings, _columns.ContainsKey);

    private string Cell(TableRow row, string meaning) => _columns.TryGetValue(meaning, out int column) ? row[column] : "";

    private double? Number(TableRow row, string meaning)
    {
        string cell = Cell(row, meaning);
        if (cell.ToUpperInvariant() is "" or "NA" or "N/A" or "#N/A" or "NAN" or "NULL" or "-")
        {
            return null;
        }
        var heading = _headings[_columns[meaning]];
        double value = _table.Number(row, cell, $"'{heading.Text}'") * (heading.Unit == "km" ? 1000 : 1);
        return Math.Abs(value) < GroundPoint.Farthest
            ? value
            : throw _table.File.Fault(row.Line, $"'{heading.Text}' is {cell}, and the limit is {GroundPoint.Farthest:N0}. Correct it.");
    }

    // Lists of stations put -1 where there is no shot.
    private int? Whole(TableRow row, string meaning) =>
        Number(row, meaning) switch
        {
            null or < 0 => null,
            { } value when double.IsInteger(value) => (int)value,
            _ => throw _table.File.Fault(row.Line, $"the {meaning} is {Cell(row, meaning)}, which is no whole number. Correct it."),
        };

    private GroundPoint? Point(TableRow row, string prefix, bool isSource)
    {
        double? x = Number(row, prefix + "x");
        double? y = Has(prefix + "y") ? Number(row, prefix + "y") : 0;
        // A plain elevation beside prefixed coordinates is the receiver's, unless the table is only of sources.
        bool takesPlain = !Has("x") && (!isSource || !Has("gx"));
        double elevation = Number(row, prefix + "z") ?? (takesPlain ? Number(row, "z") : null) ?? double.NaN;
        double depth = (isSource ? Number(row, "depth") : null) ?? double.NaN;
        return x is null || y is null ? null : new(new Complex(x.Value, y.Value), elevation, depth);
    }

    private void Add(TableRow row)
    {
        if (row.Cells.Skip(_headings.Length).Any(cell => cell.Length > 0))
        {
            throw _table.File.Fault(
                row.Line,
                $"this has {row.Cells.Length} cells under {_headings.Length} headings. If commas mark decimals, part the cells with semicolons."
            );
        }
        int? shot = Whole(row, "shot");
        if (shot is not null)
        {
            Put(
                _list.ShotStations,
                shot.Value,
                Number(row, "sstation") ?? (Has("channel", "x", "sx") ? null : Number(row, "station")),
                row
            );
            Put(_list.FirstStations, shot.Value, Number(row, "firststation"), row);
        }
        if (!Has("shot", "channel") || (Has("shot") && !Has("channel")))
        {
            AddPlace(row, shot);
        }
        else if (Whole(row, "channel") is { } channel)
        {
            AddChannel(row, shot, channel);
        }
        else if (shot is not null)
        {
            Put(_list.Shots, shot.Value, Point(row, "s", isSource: true) ?? Point(row, "", isSource: true), row);
        }
    }

    private void AddChannel(TableRow row, int? shot, int channel)
    {
        var receiver = Point(row, "g", isSource: false) ?? Point(row, "", isSource: false);
        if (shot is null)
        {
            Put(_list.Channels, channel, receiver, row);
            return;
        }
        var trace = (shot.Value, channel);
        Put(_list.TraceSources, trace, Point(row, "s", isSource: true), row);
        Put(_list.TraceReceivers, trace, receiver, row);
        Put(_list.TraceStations, trace, Number(row, "gstation") ?? Number(row, "station"), row);
        Put(_list.Cdps, trace, Whole(row, "cdp"), row);
    }

    // A place on the ground, at which there may be a shot, a receiver or both.
    private void AddPlace(TableRow row, int? shot)
    {
        var source = Point(row, "s", isSource: true) ?? Point(row, "", isSource: true);
        var receiver = Point(row, "g", isSource: false) ?? Point(row, "", isSource: false);
        char kind = Cell(row, "type").ToUpperInvariant().FirstOrDefault();
        double? station = Number(row, "station");
        if (shot is not null)
        {
            Put(_list.Shots, shot.Value, source, row);
        }
        if (kind is not ('R' or 'G') && (Number(row, "sstation") ?? station) is { } sourceStation && !Has("shot"))
        {
            Put(_list.SourceStations, sourceStation, source, row);
        }
        // Without station numbers, the places that have a geophone are counted.
        double? counted = Number(row, "geophone") > 0 ? ++_geophones : null;
        if (kind != 'S' && (Number(row, "gstation") ?? station ?? counted) is { } receiverStation)
        {
            Put(_list.ReceiverStations, receiverStation, receiver, row);
        }
    }

    private void Put<TKey, TValue>(Listed<TKey, TValue> values, TKey key, TValue? value, TableRow row)
        where TKey : notnull
        where TValue : struct
    {
        if (value is not null)
        {
            values.Add(key, value.Value, _table.File, row.Line);
        }
    }
}
