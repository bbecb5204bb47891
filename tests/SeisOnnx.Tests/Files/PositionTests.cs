using System.Numerics;
using CsCheck;
using SeisOnnx.Files;
using SeisOnnx.Tests.Harness;
using static System.FormattableString;

namespace SeisOnnx.Tests.Files;

/// <summary>Three shots roll along a line of stations 10 m apart. Shot 11 + n is at station 102 + n, and its channel 1 at station 101 + n.</summary>
public sealed class PositionTests : FolderTest
{
    private const int Shots = 3;
    private const int Channels = 4;

    public PositionTests()
    {
        Directory.CreateDirectory(At("shots"));
        for (int n = 0; n < Shots; n++)
        {
            var record = Seg2Builder.Shot(11 + n).With(i => [$"SOURCE_STATION_NUMBER {102 + n}", $"RECEIVER_STATION_NUMBER {101 + n + i}"]);
            Write($"shots/{n}.sg2", record.ToBytes());
        }
    }

    private static IEnumerable<(int Shot, int Channel, int Source, int Receiver)> Traces =>
        Enumerable
            .Range(0, Shots * Channels)
            .Select(i => (11 + i / Channels, 1 + i % Channels, 102 + i / Channels, 101 + i / Channels + i % Channels));

    private static IEnumerable<int> Stations => Enumerable.Range(101, Shots + Channels - 1);

    /// <summary>The lines of the S, the R and the X file.</summary>
    internal static string[] Sps(bool revised, int firstShot = 11, int shots = Shots, int channels = Channels)
    {
        string Point(char kind, int station) =>
            (
                revised
                    ? Invariant($"{kind}{5, 10:F2}{station, 10:F2}  1G1    {7.5, 4}            ")
                    : Invariant($"{kind}{"L5", -16}{station, 8}1G1    {7.5, 4}          ")
            ) + Invariant($"{Place(station).Real, 9:F1}{Place(station).Imaginary, 10:F1}{Elevation(station), 6:F1}123010203\n");
        string Relation(int n) =>
            revised
                ? Invariant(
                    $"X{1, 6}{firstShot + n, 8}11{5, 10:F2}{102 + n, 10:F2}1{1, 5}{channels, 5}1{5, 10:F2}{101 + n, 10:F2}{100 + n + channels, 10:F2}1\n"
                )
                : Invariant(
                    $"X{1, -6}{firstShot + n, 4}11{"L5", -16}{102 + n, 8}1{1, 4}{channels, 4}1{"L5", -16}{101 + n, 8}{100 + n + channels, 8}1\n"
                );
        return
        [
            "H00 SPS format version num.\n" + string.Concat(Enumerable.Range(102, shots).Select(station => Point('S', station))),
            string.Concat(Enumerable.Range(101, shots + channels - 1).Select(station => Point('R', station))),
            string.Concat(Enumerable.Range(0, shots).Select(Relation)),
        ];
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void Sps_files_of_either_revision_are_found_from_one_of_them(bool revised)
    {
        string[] files = [.. Sps(revised).Zip(["line.sps", "line.rps", "line.xps"], (text, name) => Write(name, text))];
        AssertPlaced(files[2]);
        AssertPlaced(files);
        AssertPlaced(Write("all.txt", string.Concat(Sps(revised))));
        using var survey = Survey.Open(At("out.sgy"));
        Assert.Equal(750, survey.ReadHeader(0)["sdepth"]);
    }

    [Fact]
    public void A_table_by_shot_and_channel_is_read_however_it_was_saved()
    {
        string[] headings =
        [
            "shot|channel|source_x|source_y|source_z|receiver_x|receiver_y|receiver_z",
            "FFID|Chan|SX|SY|selev|GX|GY|gelev",
            "Shot #|Channel no.|Source X (m)|Source Y (m)|Source elevation|Rec. Easting|Rec. Northing|RecElev",
        ];
        Gen.Select(Gen.OneOf(headings), Gen.OneOf(",", ";", "\t", "\t\t", "  ", ", "), Gen.Bool, Gen.Bool, Gen.OneOf("\n", "\r\n", "\r"))
            .ForAll(40, form =>
            {
                var (heading, separator, quoted, decimalComma, end) = form;
                decimalComma &= quoted || !separator.Contains(',', StringComparison.Ordinal);
                string Row(string cells) => string.Join(separator, cells.Split('|').Select(cell => quoted ? $"\"{cell}\"" : cell)) + end;
                var rows = Traces.Select(trace => $"{trace.Shot}|{trace.Channel}|{Cells(trace.Source)}|{Cells(trace.Receiver)}");
                AssertPlaced(
                    Write(
                        "table.csv",
                        $"Line 5, surveyed 2021{end}{Row(heading)}"
                            + string.Concat(rows.Select(row => Row(decimalComma ? row.Replace('.', ',') : row)))
                    )
                );
            });
    }

    [Fact]
    public void A_table_of_stations_follows_the_numbers_in_the_records() => AssertPlaced(StationTable());

    [Fact]
    public void A_table_of_shots_ties_a_survey_without_station_numbers_to_a_table_of_stations()
    {
        Run("convert", At("shots"), At("joined.sgy"));
        string shots = Table(
            "shots.csv",
            "ffid|source station|first station",
            Enumerable.Range(0, Shots).Select(n => $"{11 + n}|{102 + n}|{101 + n}")
        );
        Assert.Equal("", Run("convert", At("joined.sgy"), At("out.sgy"), "--geometry", StationTable(), "--geometry", shots).Error);
        AssertHeaders();
        string said = Run(
            "convert",
            At("joined.sgy"),
            At("out.sgy"),
            "--geometry",
            Table("few.csv", "station|x", ["1|0", "2|5", "102|9"])
        ).Error;
        Assert.Contains("each channel is put at the station that has its own number", said, StringComparison.Ordinal);
    }

    [Fact]
    public void One_table_may_list_places_with_their_geophones_and_shots()
    {
        var rows = Stations.Select(station =>
            $"{Cells(station)}|1|{(station is >= 102 and < 102 + Shots ? station - 91 : -1)}|{station - 101}|4"
        );
        AssertPlaced(Table("places.csv", "x|y|z|geophone|shot|first_geophone|geophones", rows));
    }

    [Fact]
    public void Traces_without_a_position_are_counted_and_keep_their_headers()
    {
        var rows = Traces.Skip(5).Select(trace => $"{trace.Shot}|{trace.Channel}|{trace.Source}|{trace.Receiver}");
        var outcome = Run(
            "convert",
            At("shots"),
            At("out.sgy"),
            "--geometry",
            Table("t.csv", "shot|channel|sx (ft)|gx (ft)", rows),
            "--json"
        );
        Assert.Equal(5, (int)outcome.Json["tracesWithoutPosition"]!);
        Assert.Contains("5 of 12 traces got no position", outcome.Error, StringComparison.Ordinal);
        using var survey = Survey.Open(At("out.sgy"));
        Assert.Equal([0, 0, 0, 0, 0, 10_300], survey.ReadField("gx")[..6]);
        Assert.Equal(2, survey.ReadBinaryHeader()["mfeet"]);
    }

    [Fact]
    public void Midpoints_over_an_area_get_one_number_for_each_bin()
    {
        var rows = Traces.Select(trace => $"{trace.Shot}|{trace.Channel}|0|{10 * trace.Shot}|{10 * trace.Channel}|0");
        Run("convert", At("shots"), At("out.sgy"), "--geometry", Table("t.csv", "shot|channel|sx|sy|gx|gy", rows));
        using var survey = Survey.Open(At("out.sgy"));
        Assert.Equal(Enumerable.Range(1, 12).Select(cdp => (long)cdp), survey.ReadField("cdp"));
    }

    [Theory]
    [InlineData("11,1,0,5\n11,2,0,7\n", "nor a table with known headings")]
    [InlineData("shot,channel,lat,lon\n11,1,48.1,16.2\n", "unknown: lat, lon")]
    [InlineData("shot,channel,sx,gx\n1,1,0,5\n2,1,0,7\n", "has shots 1 to 2, and lacks the source of shot 11")]
    [InlineData("shot,channel,sx,gx\n11,1,0,5\n11,1,0,7\n", "t.csv:3: channel 1 of shot 11 is listed before")]
    [InlineData("shot,channel,sx,gx\n11,1,0,5,5\n", "5 cells under 4 headings")]
    [InlineData("shot;channel;sx;gx\n11;1;0;1,500\n", "Write 1.5 or 1500")]
    [InlineData("shot,channel,sx,gx\n11,1,0,1O\n", "t.csv:2: 'gx' is '1O'")]
    [InlineData("shot,channel,sx,gx,note\n11,1,0,5,\"wet\n11,2,0,7,dry\n", "never ends")]
    public void A_faulty_table_is_refused(string text, string message) =>
        Refused(message, "convert", At("shots"), At("out.sgy"), "--geometry", Write("t.csv", text));

    [Fact]
    public void A_geometry_is_not_written_to_an_array_or_over_its_list()
    {
        Refused("no headers for the geometry", "convert", At("shots"), At("out.npy"), "--geometry", StationTable());
        Refused("is the same file as", "convert", At("shots"), StationTable(), "--geometry", StationTable());
    }

    private static Complex Place(int station) => new Complex(500_000.5, 5_200_000) + (station - 100) * new Complex(-6, 8);

    private static double Elevation(int station) => station + 0.5;

    private static string Cells(int station) => Invariant($"{Place(station).Real}|{Place(station).Imaginary}|{Elevation(station)}");

    private string Table(string name, string headings, IEnumerable<string> rows) =>
        Write(name, string.Join('\n', rows.Prepend(headings)).Replace('|', ','));

    private string StationTable() =>
        Table("stations.csv", "Station|Easting|Northing|Elevation", Stations.Select(station => $"{station}|{Cells(station)}"));

    private void AssertPlaced(params string[] lists)
    {
        var done = Conversion.AddGeometry(At("shots"), At("out.sgy"), lists);
        Assert.Empty(done.Warnings);
        Assert.Equal(0, done.TracesWithoutPosition);
        AssertHeaders();
    }

    private void AssertHeaders()
    {
        using var survey = Survey.Open(At("out.sgy"));
        string[] fields = ["scalco", "scalel", "sx", "sy", "selev", "gx", "gy", "gelev", "offset", "cdp", "cdpx"];
        static double[] Stored(int station) => [100 * Place(station).Real, 100 * Place(station).Imaginary, 100 * Elevation(station)];
        foreach (var (i, (_, _, source, receiver)) in Traces.Index())
        {
            double middle = 50 * (Place(source) + Place(receiver)).Real;
            double[] expected =
            [
                -100,
                -100,
                .. Stored(source),
                .. Stored(receiver),
                10 * (receiver - source),
                source + receiver - 202,
                middle,
            ];
            Assert.Equal(expected, fields.Select(field => (double)survey.ReadHeader(i)[field]));
        }
    }
}
