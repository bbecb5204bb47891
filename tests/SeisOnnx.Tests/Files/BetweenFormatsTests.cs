using SeisOnnx.Tests.Harness;
using static SeisOnnx.Tests.Harness.SegyBuilder;

namespace SeisOnnx.Tests.Files;

public sealed class BetweenFormatsTests : FolderTest
{
    private static readonly SegyBuilder Line = new SegyBuilder(Events.Planes(12, 60))
        .With(Offset, i => -300 + 25 * i)
        .With(Scalar, _ => -100)
        .With(CdpX, i => 50_000_000 + 1250 * i)
        .With(CdpY, _ => 900_000_000)
        .With(109, _ => 40);

    private static readonly SegyBuilder Little = Line with { BigEndian = false };

    [Theory]
    [InlineData("convert")]
    [InlineData("interpolate")]
    public void Segy_from_little_endian_su_is_big_endian(string verb)
    {
        Run(verb, Write("in.su", Little.ToBytes()[3600..]), At("out.sgy"));
        byte[] output = File.ReadAllBytes(At("out.sgy"));
        Assert.Equal(Line.ToBytes()[3600..], output[3600..]);
        Assert.Equal([0, 60, 0, 0, 0, 5], output[3220..3226]);
    }

    [Theory]
    [InlineData("out.su", 3600)]
    [InlineData("out.sgy", 0)]
    public void The_byte_order_of_an_output_can_be_chosen(string name, int start)
    {
        Run("convert", Write("in.sgy", Line), At(name), "--byte-order", "little");
        var expected = Little with { Binary = [(3501, 1, 2), (3297, 4, 0x01020304), (3503, 2, 1)] };
        Assert.Equal(expected.ToBytes()[start..], File.ReadAllBytes(At(name)));
    }

    [Fact]
    public void A_format_of_revision_2_is_written_under_revision_2_without_the_junk_that_it_would_misread()
    {
        string input = Write("in.sgy", Line with { Binary = [(3269, 4, 77), (3529, 4, 5)] });
        Assert.Contains("was cleared", Run("convert", input, At("out.sgy"), "--format", "float64").Error, StringComparison.Ordinal);
        var info = Run("info", At("out.sgy"));
        Assert.Contains("revision 2, float64", info.Output, StringComparison.Ordinal);
        Assert.Empty(info.Error);
        Assert.Equal(Line.Traces.Values, Load(At("out.sgy")).Values);
    }

    [Fact]
    public void Su_floats_do_not_become_coordinates_or_line_numbers()
    {
        static long Bits(float value) => BitConverter.SingleToInt32Bits(value);
        var su = Little.With(CdpX, _ => Bits(0.004f)).With(CdpY, _ => 0).With(Inline, _ => Bits(12.5f)).With(Crossline, _ => Bits(-50));
        var outcome = Run("convert", Write("in.su", su.With(205, _ => 12).ToBytes()[3600..]), At("out.sgy"));
        Assert.Contains("d1, f1, d2, f2", outcome.Error, StringComparison.Ordinal);
        Assert.Equal(Line.With(CdpX, _ => 0).With(CdpY, _ => 0).ToBytes()[3600..], File.ReadAllBytes(At("out.sgy"))[3600..]);
    }

    [Theory]
    [InlineData("62.5", "It says 62 instead of 62.5")]
    [InlineData("100000", "It says 0 instead of 100000")]
    public void An_interval_that_su_cannot_hold_gets_a_warning(string interval, string warning) =>
        Assert.Contains(
            warning,
            Run("convert", Write("in.npy", Line.Traces), At("out.su"), "--sample-interval", interval).Error,
            StringComparison.Ordinal
        );

    [SkippableFact]
    public void Segyio_reads_the_same_headers_in_both_byte_orders()
    {
        byte[] bytes = Line.ToBytes();
        var random = new SeededRandom(1);
        // Every field of the first trace, and of the binary header, gets a value. Those that frame the file stay.
        var filled = Enumerable.Range(3600, 232).Concat(Enumerable.Range(3200, 60)).Except([3216, 3217, 3220, 3221, 3224, 3225]);
        foreach (int at in filled.Except([3714, 3715, 3716, 3717]))
        {
            bytes[at] = (byte)random.Between(1, 100);
        }
        Run("convert", Write("in.sgy", bytes), At("out.sgy"), "--byte-order", "little");
        var differing = Processes.Python(
            "segyio",
            """
            big, little = (segyio.open(path, ignore_geometry=True, endian=order) for path, order in zip(args, ("big", "little")))
            # Some releases of segyio take the four-byte water depth at 61 for two bytes.
            # It also takes bytes 219 to 222 for one number, where revision 2 has two.
            result = [int(key) for key in big.header[0] if int(key) not in (61, 219) and big.header[0][key] != little.header[0][key]]
            result += [int(key) for key in big.bin if int(key) < 3261 and big.bin[key] != little.bin[key]]
            """,
            At("in.sgy"),
            At("out.sgy")
        );
        Assert.Empty(differing.AsArray());
    }
}
