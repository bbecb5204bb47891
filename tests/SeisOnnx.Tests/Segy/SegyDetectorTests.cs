using SeisOnnx.Files;
using SeisOnnx.Tests.Harness;
using static SeisOnnx.Tests.Harness.SegyBuilder;

namespace SeisOnnx.Tests.Segy;

public sealed class SegyDetectorTests : FolderTest
{
    private static readonly Panel Truth = Events.Planes(24, 60);
    private static readonly SegyBuilder Plain = new(Truth.Keep(Truth.Without(9)));
    private static readonly byte[] EndText = Block("((SEG: EndText))");

    // Each oddity, and whether it deserves a warning.
    private static readonly Dictionary<string, (SegyBuilder File, bool Warns)> Oddities = new()
    {
        ["little-endian, unmarked"] = (Plain with { BigEndian = false }, false),
        ["little-endian, revision 2"] = (Plain with { BigEndian = false, Binary = [(3501, 1, 2), (3297, 4, 0x01020304)] }, false),
        ["16-bit"] = (Plain with { Format = 3 }, false),
        ["Latin-1 text"] = (Plain with { Text = Block("C 1 LÍNEA Ø", ebcdic: false) }, false),
        ["blank text"] = (Plain with { Text = new byte[3200] }, false),
        ["no count in the binary header"] = (Plain with { Binary = [(3221, 2, 0)] }, true),
        ["stale count in the binary header"] = (Plain with { Binary = [(3221, 2, 1501)] }, true),
        ["stale count that fits the size"] = (Plain with { Binary = [(3221, 2, 180)] }, true),
        ["stale count in the trace headers"] = (Plain.With(Samples, _ => 1501), true),
        ["no count in the trace headers"] = (Plain.With(Samples, _ => 0).With(Interval, _ => 0), false),
        ["counted extended text"] = (Plain with { Extended = [.. Block("MORE"), .. EndText], Binary = [(3505, 2, 2)] }, false),
        ["uncounted extended text"] = (
            Plain with
            {
                Extended = [.. Block("MORE", ebcdic: false), .. EndText],
                Binary = [(3505, 2, -1)],
            },
            false
        ),
        ["blank extended text"] = (Plain with { Extended = new byte[3200], Binary = [(3505, 2, 1)] }, false),
        ["unannounced extended text"] = (Plain with { Extended = Block("MORE") }, true),
        ["announced text that is not there"] = (Plain with { Binary = [(3505, 2, 3)] }, true),
        ["junk in revision 0"] = (Plain with { Binary = [(3501, 2, 0), (3505, 2, 3), (3507, 2, 9), (3269, 4, 77), (3529, 4, 5)] }, false),
        ["junk in revision 1"] = (
            Plain with
            {
                Binary = [(3269, 4, 180), (3273, 8, 0x4040404040404040), (3507, 2, 1), (3513, 8, 99), (3521, 8, 4080)],
            },
            false
        ),
        ["extra headers, 2.0"] = (Plain with { ExtraHeaders = 2, Binary = [(3501, 1, 2), (3507, 4, 2)] }, false),
        ["extra headers, 2.1"] = (
            Plain with
            {
                ExtraHeaders = 1,
                Binary = [(3501, 1, 2), (3502, 1, 1), (3507, 2, 1), (3509, 2, 3)],
            },
            false
        ),
        ["counted trailer"] = (Plain with { Trailer = [.. Block("A"), .. EndText], Binary = [(3501, 1, 2), (3529, 4, 2)] }, false),
        ["uncounted trailer"] = (
            Plain with
            {
                Trailer = [.. Block("((NOTES)) A"), .. EndText],
                Binary = [(3501, 1, 2), (3529, 4, -1)],
            },
            false
        ),
        ["binary trailer after counted traces"] = (
            Plain with
            {
                Trailer = new byte[3200],
                Binary = [(3501, 1, 2), (3529, 4, -1), (3513, 8, 24)],
            },
            false
        ),
        ["padding before the first trace"] = (Plain with { Extended = new byte[100], Binary = [(3501, 1, 2), (3521, 8, 3700)] }, false),
        ["long count"] = (Plain with { Binary = [(3501, 1, 2), (3221, 2, 0), (3269, 4, 60)] }, false),
    };

    public static TheoryData<string> Names => [.. Oddities.Keys];

    [Theory]
    [MemberData(nameof(Names))]
    public void An_odd_file_is_read_rightly_and_only_its_dead_trace_changes(string name)
    {
        var (segy, warns) = Oddities[name];
        var outcome = Run("interpolate", Write("in.sgy", segy), At("out.sgy"), "--method", "linear", "--json");
        var expected = segy.Traces.Copy();
        for (int t = 0; t < expected.Samples; t++)
        {
            float mean = (Truth[8][t] + Truth[10][t]) / 2;
            expected[9][t] = segy.Format == 3 ? MathF.Round(mean) : mean;
        }
        Assert.Equal((segy with { Traces = expected }).ToBytes(), File.ReadAllBytes(At("out.sgy")));
        Assert.Equal(warns, outcome.Json["warnings"]!.AsArray().Count > 0);
    }

    [Fact]
    public void Two_readings_that_fit_are_named_with_the_option_that_decides()
    {
        string path = Write(
            "in.sgy",
            (new SegyBuilder(Events.Planes(2, 60)) with { Binary = [(3221, 2, 180)] })
                .With(Samples, i => i == 0 ? 60 : 0)
                .With(Interval, _ => 0)
        );
        Assert.Contains("--samples", Run("info", path).Error, StringComparison.Ordinal);
        Assert.Equal(2, (int)Run("info", path, "--samples", "60", "--json").Json["traces"]!);
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void Su_whose_count_reads_alike_both_ways_is_decided_by_its_samples(bool big)
    {
        var line = Events.Layers(6, 257);
        Assert.Equal(line.Values, Load(Write("in.su", new SegyBuilder(line) { BigEndian = big }.ToBytes()[3600..])).Values);
    }

    [Fact]
    public void Ieee_samples_labelled_ibm_get_a_warning_and_true_ibm_gets_none()
    {
        var line = Events.Layers(20, 100);
        string path = Write("in.sgy", new SegyBuilder(line) { Binary = [(3225, 2, 1)] });
        Assert.Contains("--input-format ieee", Run("info", path).Error, StringComparison.Ordinal);
        Run("convert", path, At("ieee.sgy"), "--input-format", "ieee");
        Assert.Equal(line.Values, Load(At("ieee.sgy")).Values);
        Run("convert", At("ieee.sgy"), At("ibm.sgy"), "--format", "ibm");
        Assert.Empty(Run("info", At("ibm.sgy")).Error);
    }

    [Fact]
    public void Ibm_samples_that_are_not_normalised_get_no_warning()
    {
        // Whole numbers under one fixed exponent, as some recorders write them.
        float[] words = Array.ConvertAll(Events.Layers(20, 100).Values, value =>
            BitConverter.Int32BitsToSingle((value < 0 ? int.MinValue : 0) | 0x46000000 | (int)(7e6 * Math.Abs(value)))
        );
        Assert.Empty(Run("info", Write("in.sgy", new SegyBuilder(new Panel(1, 20, 100, words)) { Binary = [(3225, 2, 1)] })).Error);
    }

    [Theory]
    [InlineData(0)]
    [InlineData(3600)]
    public void A_truncated_file_is_refused_with_its_trace_and_can_be_salvaged(int start)
    {
        string path = Write("in.dat", Plain.ToBytes()[start..^100]);
        Refused("is truncated: trace 24 ends after 380 of its 480 bytes", "interpolate", path, At("out.dat"));
        Run("interpolate", path, At("out.dat"), "--salvage", "--method", "linear");
        Assert.Equal(3600 - start + 23 * 480, new FileInfo(At("out.dat")).Length);
    }

    [Fact]
    public void A_revision_2_file_cut_between_traces_is_noticed_and_recounted()
    {
        string path = Write("in.sgy", (Plain with { Binary = [(3501, 1, 2), (3513, 8, 24)] }).ToBytes()[..^480]);
        Refused("truncated", "convert", path, At("out.sgy"));
        Run("convert", path, At("out.sgy"), "--salvage");
        Assert.Empty(Run("info", At("out.sgy")).Error);
    }

    [Theory]
    [InlineData(4, "obsolete sample format 4")]
    [InlineData(0, "--input-format")]
    public void An_unusable_format_code_is_explained(int code, string message) =>
        Refused(message, "info", Write("in.sgy", Plain with { Binary = [(3225, 2, code)] }));

    [Fact]
    public void A_header_that_asks_for_too_much_is_refused() =>
        Refused(
            "2,000,000,000 samples",
            "info",
            Write(
                "in.sgy",
                (Plain with { Binary = [(3501, 1, 2), (3221, 2, 0), (3269, 4, 2_000_000_000)] })
                    .With(Samples, _ => 0)
                    .With(Interval, _ => 0)
            )
        );

    [SkippableFact]
    public void A_trace_beyond_4_GiB_is_found()
    {
        Processes.Require(!OperatingSystem.IsWindows(), "sparse files");
        const int Traces = 10_000_000;
        byte[] small = Plain.ToBytes(),
            record = new byte[480];
        using (var stream = File.Create(At("in.sgy")))
        {
            stream.Write(small);
            stream.Position = 3600 + (Traces - 1L) * 480;
            stream.Write(small.AsSpan(^480));
        }
        using var file = TraceFile.Open(At("in.sgy"));
        file.ReadRecords(Traces - 1, record);
        Assert.Equal(Traces, file.Layout.Traces);
        Assert.Equal(small[^480..], record);
    }
}
