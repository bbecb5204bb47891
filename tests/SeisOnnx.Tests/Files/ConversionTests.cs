using CsCheck;
using SeisOnnx.Files;
using SeisOnnx.Tests.Harness;

namespace SeisOnnx.Tests.Files;

public sealed class ConversionTests : FolderTest
{
    [Fact]
    public void Any_array_survives_a_round_trip_through_any_container_and_format() =>
        Gen.Select(
                Gen.Int[1, 4],
                Gen.Int[2, 9],
                Gen.Int[1, 300],
                Gen.OneOf("su:ieee", "sgy:ibm", "sgy:ieee", "sgy:int16", "sgy:int24", "sgy:int32", "sgy:int64", "sgy:float64")
            )
            .ForAll(60, drawn =>
            {
                var (lines, traces, samples, target) = drawn;
                var random = new SeededRandom(samples);
                string source = Write("in.npy", Events.Of(lines, traces, samples, (_, _, _) => random.Between(1, 30000) * random.Sign())),
                    middle = At("middle." + target.Split(':')[0]);
                Conversion.Convert(source, middle, target.Split(':')[1]);
                Conversion.Convert(middle, At("back.npy"), "ieee");
                Assert.Equal(File.ReadAllBytes(source), File.ReadAllBytes(At("back.npy")));
            });

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void Su_keeps_its_bytes_through_segy_in_either_order(bool big)
    {
        byte[] su = new SegyBuilder(Events.Planes()) { BigEndian = big }.ToBytes()[3600..];
        Run("convert", Write("in.dat", su), At("out.sgy"));
        Run("convert", At("out.sgy"), At("back.su"), "--byte-order", big ? "big" : "little");
        Assert.Equal(su, File.ReadAllBytes(At("back.su")));
    }

    [SkippableTheory]
    [InlineData("out.sgy", "ibm")]
    [InlineData("out.sgy", "ieee")]
    [InlineData("out.sgy", "int16")]
    [InlineData("out.sgy", "int32")]
    [InlineData("out.su", "ieee")]
    public void Segyio_reads_a_cube_that_we_write(string name, string format)
    {
        var cube = Events.Planes(5, 30, lines: 4);
        Run("convert", Write("in.npy", cube), At(name), "--format", format, "--sample-interval", "2000");
        var read = Processes.Python(
            "segyio",
            """
            with segyio.su.open(args[0], endian="little") if args[0].endswith(".su") else segyio.open(args[0]) as f:
                result = dict(values=f.trace.raw[:].ravel().tolist(), inlines=f.ilines.tolist(), crosslines=f.xlines.tolist(), step=float(f.samples[1]))
            """,
            At(name)
        );
        Assert.Equal(cube.Values.Select(value => (double)value), read["values"].Numbers());
        Assert.Equal([1, 2, 3, 4], read["inlines"].Numbers());
        Assert.Equal([1, 2, 3, 4, 5], read["crosslines"].Numbers());
        Assert.Equal(2, (double)read["step"]!);
    }

    [SkippableFact]
    public void An_ibm_file_from_segyio_reads_alike_and_opens_again_after_interpolation()
    {
        var written = Processes.Python(
            "segyio, numpy",
            """
            data = numpy.random.RandomState(1).randn(20, 50).astype("f4") * 1e-3
            data[7] = 0
            segyio.tools.from_array2D(args[0], data, format=1)
            result = segyio.open(args[0], ignore_geometry=True).trace.raw[:].ravel().tolist()
            """,
            At("in.sgy")
        );
        Assert.Equal(written.Numbers(), Load(At("in.sgy")).Values.Select(value => (double)value));
        Run("interpolate", At("in.sgy"), At("out.sgy"), "--method", "linear");
        double[] restored = Processes
            .Python("segyio", "result = segyio.open(args[0], ignore_geometry=True).trace[7].tolist()", At("out.sgy"))
            .Numbers();
        Assert.All(Enumerable.Range(0, 50), t =>
            Assert.Equal((written.Numbers()[300 + t] + written.Numbers()[400 + t]) / 2, restored[t], 1e-8)
        );
    }

    [Fact]
    public void Clipped_samples_are_counted_in_a_warning() =>
        Assert.Contains(
            "2 samples were clipped",
            Run("convert", Write("in.npy", new Panel(1, 1, 3, [1, 4e4f, -4e4f])), At("out.sgy"), "--format", "int16").Error,
            StringComparison.Ordinal
        );

    [Fact]
    public void A_cube_that_is_not_sorted_by_inline_keeps_its_trace_order_in_an_array()
    {
        var segy = new SegyBuilder(Events.Planes(5, 20, lines: 4)).AsCube(5).Only(Enumerable.Range(0, 20).Select(i => i % 4 * 5 + i / 4));
        Run("convert", Write("in.sgy", segy), At("out.npy"));
        Assert.Equal(File.ReadAllBytes(Write("expected.npy", segy.Traces)), File.ReadAllBytes(At("out.npy")));
    }

    [Fact]
    public void A_format_that_the_container_cannot_hold_is_refused() =>
        Refused("cannot hold ibm", "convert", Write("in.npy", Events.Planes()), At("out.su"), "--format", "ibm");
}
