using CsCheck;
using SeisOnnx.Files;
using SeisOnnx.Tests.Harness;

namespace SeisOnnx.Tests.Files;

public sealed class Seg2Tests : FolderTest
{
    private static Seg2Builder Shot => Seg2Builder.Shot(12);

    [Fact]
    public void Every_format_in_either_byte_order_gives_the_stored_values_times_their_descaling_factor()
    {
        var values = Gen.Select(Gen.Int[-32_767, 32_767], Gen.Int[0, 8]).Array[1, 23].Array[1, 5];
        Gen.Select(values, Gen.Int[1, 5], Gen.Bool, Gen.OneOf("\0", "\r\n", ";", "\0\0"))
            .ForAll(100, record =>
            {
                var (words, format, bigEndian, terminator) = record;
                double[][] traces =
                [
                    .. words.Select(trace => trace.Select(word => Math.ScaleB(word.Item1, format == 1 ? 0 : word.Item2)).ToArray()),
                ];
                var file = new Seg2Builder(traces, trace => [$"DESCALING_FACTOR {trace + 1}.5", "SAMPLE_INTERVAL 1E-3"])
                {
                    Format = format,
                    BigEndian = bigEndian,
                    Terminator = terminator,
                };
                using var survey = Survey.Open(Write("in.dat", file.ToBytes()));
                Assert.Equal(
                    (traces.Length, traces.Max(trace => trace.Length), 1000),
                    (survey.Traces, survey.Samples, survey.SampleIntervalMicroseconds)
                );
                foreach (var (i, trace) in traces.Index())
                {
                    var padded = Enumerable.Range(0, survey.Samples).Select(t => (float)((i + 1.5) * trace.ElementAtOrDefault(t)));
                    Assert.Equal(padded, survey.ReadTrace(i));
                }
            });
    }

    [SkippableFact]
    [Trait("Tier", "slow")]
    public void ObsPy_reads_the_same_samples_times_and_delays_from_the_record_and_from_its_conversion()
    {
        string? python = Environment.GetEnvironmentVariable("SEISONNX_OBSPY_PYTHON");
        Processes.Require(File.Exists(python), "a Python with ObsPy, named by SEISONNX_OBSPY_PYTHON");
        var random = new SeededRandom(1);
        for (int kind = 0; kind < 10; kind++)
        {
            int format = 1 + kind / 2;
            double Value() => Math.Round(random.Normal() * (format == 1 ? 3e3 : 3e6));
            double[][] traces = [.. Enumerable.Range(0, 3).Select(_ => Enumerable.Range(0, 40).Select(_ => Value()).ToArray())];
            var record = Shot.With(_ => ["DESCALING_FACTOR 2.6974E-003", "DELAY -0.02"]) with
            {
                Traces = traces,
                Format = format,
                BigEndian = kind % 2 == 1,
            };
            Conversion.Convert(Write($"{kind}.sg2", record.ToBytes()), At($"{kind}.sgy"), "ieee");
        }
        const string Script = """
            import sys, numpy, obspy
            for kind in range(10):
                record, converted = obspy.read(f"{sys.argv[1]}/{kind}.sg2", "SEG2"), obspy.read(f"{sys.argv[1]}/{kind}.sgy", "SEGY")
                for a, b in zip(record, converted, strict=True):
                    numpy.testing.assert_allclose(b.data, a.data.astype(float) * a.stats.calib, rtol=1e-6)
                    assert (a.stats.delta, a.stats.starttime) == (b.stats.delta, b.stats.starttime)
                    assert b.stats.segy.trace_header.delay_recording_time == 1000 * float(a.stats.seg2.DELAY)
            """;
        Processes.Run(python!, "-W", "ignore", "-c", Script, Folder).Succeeded();
    }

    [Theory]
    [InlineData("METERS", "2.5 0 101.25", -100, 250, 1)]
    [InlineData("CENTIMETERS", "250,0,10125", -100, 250, 1)]
    [InlineData("FEET", "2,5 0 101,25", -100, 250, 2)]
    [InlineData("INCHES", "30 0 1215", -100, 250, 2)]
    [InlineData("NONE", "2.125 0 101.25", -1000, 2125, 0)]
    public void Positions_are_written_in_metres_or_feet(string units, string location, int scalar, int x, int system)
    {
        var record = Shot.With(_ => [$"RECEIVER_LOCATION {location}", "SOURCE_LOCATION 0"]) with { FileStrings = [$"UNITS {units}"] };
        using var survey = Converted(record);
        var header = survey.ReadHeader(0);
        Assert.Equal((scalar, x, 10_125, -100), (header["scalco"], header["gx"], header["gelev"], header["scalel"]));
        Assert.Equal(system, survey.ReadBinaryHeader()["mfeet"]);
    }

    [Fact]
    public void Strings_become_the_fields_of_segy()
    {
        string[] types = ["SEISMIC_DATA", "DEAD", "UPHOLE", "SEISMIC_DATA"];
        using var survey = Converted(
            Shot.With(i =>
                [$"RECEIVER_LOCATION {4 * i}", "SOURCE_LOCATION 6.00", "stack\t8", "FIXED_GAIN  24 DB", $"TRACE_TYPE {types[i]}"]
            )
        );
        Assert.Equal([-6, -2, 2, 6], survey.ReadField("offset"));
        Assert.Equal([1, 2, 5, 1], survey.ReadField("trid"));
        string[] fields = ["fldr", "tracf", "nvs", "igc", "year", "day", "hour", "minute", "sec"];
        Assert.Equal([12, 4, 8, 24, 2017, 160, 16, 53, 52], fields.Select(field => survey.ReadHeader(3)[field]));
    }

    [Theory]
    [InlineData("-0.010", -10, 0)]
    [InlineData("-0,0125", -125, -10)]
    [InlineData("40", 4000, 10)]
    public void A_delay_keeps_its_digits(string seconds, int delay, int scalar)
    {
        using var survey = Converted(Shot.With(_ => [$"DELAY {seconds}"]));
        Assert.Equal((delay, scalar), (survey.ReadHeader(0)["delrt"], survey.ReadHeader(0)["sctrh"]));
    }

    [Fact]
    public void An_interval_with_a_fraction_survives()
    {
        using var survey = Converted(Shot.With(_ => ["SAMPLE_INTERVAL 0.00003125"]));
        Assert.Equal(31.25, survey.SampleIntervalMicroseconds);
        Assert.Empty(survey.Warnings);
    }

    [Fact]
    public void A_record_without_strings_is_read_and_asks_for_its_interval()
    {
        string path = Write("in.sg2", (Shot with { Strings = _ => [], FileStrings = [] }).ToBytes());
        var info = Run("info", path, "--json");
        Assert.Equal("seg2", (string?)info.Json["container"]);
        Assert.Contains("--sample-interval", info.Error, StringComparison.Ordinal);
        Assert.Equal("", Run("convert", path, At("out.sgy"), "--sample-interval", "500").Error);
        Assert.Equal(500, (int)Run("info", At("out.sgy"), "--json").Json["sampleIntervalMicroseconds"]!);
    }

    [Fact]
    public void A_descaling_factor_of_zero_is_named_and_erases_nothing()
    {
        using var survey = Survey.Open(Write("in.sg2", Shot.With(_ => ["DESCALING_FACTOR 0"]).ToBytes()));
        Assert.Equal(1201, survey.ReadTrace(0)[0]);
        Assert.Contains("DESCALING_FACTOR", Assert.Single(survey.Warnings), StringComparison.Ordinal);
    }

    [Fact]
    public void A_verb_gives_the_same_segy_from_a_record_as_from_its_conversion()
    {
        string record = Write("in.dat", Seg2Builder.Shot(3, channels: 8).With(i => [i == 4 ? "TRACE_TYPE DEAD" : "STACK 1"]).ToBytes());
        Run("convert", record, At("in.sgy"));
        Run("interpolate", record, At("direct"), "--method", "linear");
        Run("interpolate", At("in.sgy"), At("out.sgy"), "--method", "linear");
        Assert.Equal(File.ReadAllBytes(At("out.sgy")), File.ReadAllBytes(At("direct")));
        Assert.NotEqual(File.ReadAllBytes(At("in.sgy")), File.ReadAllBytes(At("direct")));
    }

    [Fact]
    public void A_truncated_record_is_refused_or_salvaged()
    {
        string path = Write("in.sg2", Shot.ToBytes()[..^5]);
        Refused("truncated within trace 4", "convert", path, At("out.sgy"));
        Assert.Equal(3, (int)Run("convert", path, At("out.sgy"), "--salvage", "--json").Json["traces"]!);
    }

    [Fact]
    public void Traces_that_share_their_bytes_are_refused()
    {
        byte[] bytes = Shot.ToBytes();
        bytes.AsSpan(32, 4).CopyTo(bytes.AsSpan(36));
        Refused("runs into another", "info", Write("in.sg2", bytes));
    }

    private Survey Converted(Seg2Builder record)
    {
        Conversion.Convert(Write("in.sg2", record.ToBytes()), At("out.sgy"));
        return Survey.Open(At("out.sgy"));
    }
}
