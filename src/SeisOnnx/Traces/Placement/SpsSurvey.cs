using System.Globalization;
using System.Numerics;
using System.Text.RegularExpressions;
using SeisOnnx.Files;
using SeisOnnx.Segy;

namespace SeisOnnx.Placement;

/// <summary>
/// The source (S), receiver (R) and relation (X) records of the SEG's SPS format, in one file or several. Revisions 0 and 2.1 have
/// their fields in other columns. Each record shows which it follows, so the header is not asked.
/// </summary>
internal sealed partial class SpsSurvey
{
    private const int MostSpreads = 10_000;

    private readonly Listed<Station, GroundPoint> _sources = new(station => $"source {station}");
    private readonly Listed<Station, GroundPoint> _receivers = new(station => $"receiver {station}");
    private readonly Listed<int, Station> _shots = new(shot => $"field record {shot}");
    private readonly Dictionary<int, List<Spread>> _spreads = [];
    private Dictionary<(string Line, string Index), double[]> _lines = [];
    private TextFile? _file;

    public bool HasRelations => _shots.Count > 0;

    public IEnumerable<int> Shots => _shots.Keys;

    public static bool Marks(TextFile file) =>
        file.Lines().Select(line => line.Text).FirstOrDefault(text => !string.IsNullOrWhiteSpace(text)) is { } first
        && Start().IsMatch(first);

    /// <summary>The files beside one that have its name and the extension of an SPS file, such as .s, .r01 or .xps.</summary>
    public static List<string> Companions(string path)
    {
        bool IsCompanion(string other) =>
            Path.GetFileNameWithoutExtension(other) == Path.GetFileNameWithoutExtension(path)
            && Extension().IsMatch(Path.GetExtension(other));
        string folder = Path.GetDirectoryName(path) is { Length: > 0 } named ? named : ".";
        return [.. Directory.EnumerateFiles(folder).Where(IsCompanion).Order(StringComparer.Ordinal)];
    }

    public void Read(TextFile file, PositionList list)
    {
        _file = file;
        foreach (var (number, text) in file.Lines())
        {
            var card = new Card(file, number, text);
            switch (text.FirstOrDefault())
            {
                case 'S':
                    ReadPoint(card, _sources);
                    break;
                case 'R':
                    ReadPoint(card, _receivers);
                    break;
                case 'X':
                    ReadRelation(card);
                    break;
                case 'H' when text.StartsWith("H20", StringComparison.Ordinal) && UnitOf(card[33, 80]) is { } unit:
                    list.SetUnit(unit, file, number);
                    break;
                case not ('H' or 'C') when !string.IsNullOrWhiteSpace(text):
                    throw file.Fault(number, "this is no SPS record, which has H, S, R, X or C in its first column. Correct or remove it.");
            }
        }
    }

    /// <summary>Without relations, the points are simply stations.</summary>
    public void Finish(PositionList list)
    {
        if (HasRelations && (_sources.Count == 0 || _receivers.Count == 0))
        {
            throw new InputException(
                $"{_file!.Path} comes with SPS relations, but with no {(_sources.Count == 0 ? "source (S)" : "receiver (R)")} records. Pass --geometry for each of the three files."
            );
        }
        _lines = _receivers
            .Keys.GroupBy(station => (station.Line, station.Index))
            .ToDictionary(line => line.Key, line => line.Select(station => station.Point).Order().ToArray());
        if (!HasRelations)
        {
            AsStations(_sources, list.SourceStations);
            AsStations(_receivers, list.ReceiverStations);
        }
    }

    public GroundPoint? SourceOf(int shot) => _shots[shot] is { } station ? _sources[station] : null;

    public GroundPoint? ReceiverOf(int shot, int channel)
    {
        bool Holds(Spread spread) =>
            channel >= spread.FirstChannel && channel <= spread.LastChannel && (channel - spread.FirstChannel) % spread.Step == 0;
        if (_spreads.GetValueOrDefault(shot)?.Find(Holds) is not { } found)
        {
            return null;
        }
        int place = (channel - found.FirstChannel) / found.Step;
        int steps = (found.LastChannel - found.FirstChannel) / found.Step;
        // Station numbers may skip. Where the line has as many stations between the two ends as there are channels, they are those.
        double[] points = _lines.GetValueOrDefault((found.First.Line, found.First.Index), []);
        int first = Array.BinarySearch(points, found.First.Point);
        int last = Array.BinarySearch(points, found.LastPoint);
        double point =
            first >= 0 && last >= 0 && Math.Abs(last - first) == steps
                ? points[first + Math.Sign(last - first) * place]
                : Math.Round(double.Lerp(found.First.Point, found.LastPoint, place / Math.Max(1.0, steps)), 2);
        return _receivers[found.First with { Point = point }];
    }

    private static LengthUnit? UnitOf(string text) =>
        text.ToUpperInvariant() switch
        {
            var name when name.Contains("FEET", StringComparison.Ordinal) || name.Contains("FOOT", StringComparison.Ordinal) =>
                LengthUnit.Feet,
            var name when name.Contains("MET", StringComparison.Ordinal) => LengthUnit.Metres,
            _ => null,
        };

    private static void ReadPoint(Card card, Listed<Station, GroundPoint> points)
    {
        bool isRevised = card[22, 23].Length == 0 && card.IsNumber(12, 21);
        var station = isRevised ? card.Station(2, 12, 21, 24) : card.Station(2, 18, 25, 26);
        double depth = isRevised ? card.Optional(31, 34, "depth") : card.Optional(33, 36, "depth");
        var place = new Complex(card.Number(47, 55, "easting"), card.Number(56, 65, "northing"));
        points.Add(station, new(place, card.Optional(66, 71, "elevation"), depth), card.File, card.Line);
    }

    private void ReadRelation(Card card)
    {
        bool isRevised =
            card.IsNumber(8, 15)
            && card.IsNumber(28, 37)
            && card.IsNumber(39, 43)
            && card.IsNumber(44, 48)
            && card.IsNumber(60, 69)
            && card.IsNumber(70, 79);
        int shot = (int)card.Number(8, isRevised ? 15 : 11, "field record number");
        _shots.Add(shot, isRevised ? card.Station(18, 28, 37, 38) : card.Station(14, 30, 37, 38), card.File, card.Line);
        int stepColumn = isRevised ? 49 : 47;
        var spread = new Spread(
            (int)card.Number(39, isRevised ? 43 : 42, "first channel"),
            (int)card.Number(isRevised ? 44 : 43, stepColumn - 1, "last channel"),
            card.IsNumber(stepColumn, stepColumn) ? Math.Max(1, (int)card.Number(stepColumn, stepColumn, "channel increment")) : 1,
            isRevised ? card.Station(50, 60, 69, 80) : card.Station(48, 64, 71, 80),
            card.Number(isRevised ? 70 : 72, 79, "last receiver")
        );
        _spreads.TryAdd(shot, []);
        _spreads[shot].Add(spread);
        if (_spreads[shot].Count > MostSpreads)
        {
            throw card.File.Fault(
                card.Line,
                $"field record {shot} has more than {MostSpreads:N0} relations. Check the field record numbers."
            );
        }
    }

    private void AsStations(Listed<Station, GroundPoint> points, Listed<double, GroundPoint> stations)
    {
        foreach (var station in points.Keys)
        {
            if (stations[station.Point] is not null)
            {
                throw new InputException(
                    $"{_file!.Path} comes with several points numbered {station.Point}, and no SPS relations (X) to choose among them. Pass --geometry for that file too."
                );
            }
            stations.Add(station.Point, points[station]!.Value, _file!, 0);
        }
    }

    // A header record, or a point or a relation that ends in numbers where those have them.
    [GeneratedRegex(@"^(H[0-9]{2}|[SR][^,;\t]{45}[-0-9. ]{18}[0-9]|X[^,;\t]{37}[0-9 ]{9}[^,;\t]{20}[-0-9. ]{11})")]
    private static partial Regex Start();

    [GeneratedRegex(@"^\.[srx](ps|[0-9]{2})?$", RegexOptions.IgnoreCase)]
    private static partial Regex Extension();

    /// <summary>A point on a line. Its index counts how often it was moved.</summary>
    private readonly record struct Station(string Line, double Point, string Index)
    {
        public override string ToString() => string.Create(CultureInfo.InvariantCulture, $"point {Point} of line {Line}");
    }

    /// <summary>A run of channels, and the stations of its ends.</summary>
    private sealed record Spread(int FirstChannel, int LastChannel, int Step, Station First, double LastPoint);

    /// <summary>A record, whose columns count from 1.</summary>
    private readonly record struct Card(TextFile File, int Line, string Text)
    {
        public string this[int first, int last] => first > Text.Length ? "" : Text[(first - 1)..Math.Min(last, Text.Length)].Trim();

        public bool IsNumber(int first, int last) => double.IsFinite(Parse(this[first, last]));

        public double Number(int first, int last, string what) =>
            IsNumber(first, last)
                ? Parse(this[first, last])
                : throw File.Fault(
                    Line,
                    $"columns {first} to {last} should hold the {what}, but have '{this[first, last]}'. SPS has fixed columns: check the line's spaces."
                );

        public double Optional(int first, int last, string what) => this[first, last].Length == 0 ? double.NaN : Number(first, last, what);

        public Station Station(int line, int point, int pointEnd, int index)
        {
            // One file may write a line as 100 and another as 100.00.
            string name = IsNumber(line, point - 1)
                ? Parse(this[line, point - 1]).ToString(CultureInfo.InvariantCulture)
                : this[line, point - 1];
            return new(name, Number(point, pointEnd, "point number"), this[index, index] is "" or "0" ? "1" : this[index, index]);
        }

        private static double Parse(string text) =>
            double.TryParse(
                text,
                NumberStyles.AllowLeadingSign | NumberStyles.AllowDecimalPoint,
                CultureInfo.InvariantCulture,
                out double value
            )
            && Math.Abs(value) < GroundPoint.Farthest
                ? value
                : double.NaN;
    }
}
