using System.Runtime.InteropServices;
using SeisOnnx.Numpy;
using SeisOnnx.Tests.Harness;

namespace SeisOnnx.Tests.Numpy;

public sealed class AxisTests : FolderTest
{
    private static readonly Panel Truth = Events.Planes(48, 120);
    private static readonly Panel Holed = Truth.Keep(Truth.Without(10, 11, 30));

    [Fact]
    public void An_array_with_time_first_is_restored_in_its_own_shape_and_scored()
    {
        byte[] expected = Transposed(Interpolate(Holed, "--method", "cubic"));
        string truth = Write("truth.npy", Transposed(Truth));
        var outcome = Run("interpolate", Write("in.npy", Transposed(Holed)), At("out.npy"), "--method", "cubic", "--time-axis", "first");
        Assert.DoesNotContain("warning", outcome.Error, StringComparison.Ordinal);
        Assert.Equal(expected, File.ReadAllBytes(At("out.npy")));
        Assert.True((double)Run("compare", truth, At("out.npy"), "--time-axis", "0", "--json").Json["snrDb"]! > 30);
    }

    [Fact]
    public void Dead_columns_or_waves_along_the_first_axis_draw_a_warning_that_a_plain_array_does_not()
    {
        Assert.Contains("dead at the same samples", Run("info", Write("in.npy", Transposed(Holed))).Error, StringComparison.Ordinal);
        Assert.Contains("--time-axis 0", Run("info", Write("in.npy", Transposed(Truth))).Error, StringComparison.Ordinal);
        Assert.DoesNotContain("axis", Run("info", At("in.npy"), "--time-axis", "last").Error, StringComparison.Ordinal);
        var muted = Events.Of(1, 48, 120, (_, x, t) => t is > 60 and < 70 ? 0 : Truth[x][t]);
        Assert.All([Truth, Holed, muted], plain => Assert.Empty(Run("info", Write("in.npy", plain)).Error));
    }

    [Theory]
    [InlineData(48, 120, 1)]
    [InlineData(1, 48, 120, 1)]
    [InlineData(1, 1, 48, 120)]
    public void Axes_of_length_one_are_passed_over_and_kept(params int[] shape)
    {
        byte[] expected = Array(Interpolate(Holed, "--method", "cubic").Values, shape);
        var outcome = Run("interpolate", Write("in.npy", Array(Holed.Values, shape)), At("out.npy"), "--method", "cubic");
        Assert.Contains("it is read as 48 x 120", outcome.Error, StringComparison.Ordinal);
        Assert.Equal(expected, File.ReadAllBytes(At("out.npy")));
    }

    [Fact]
    public void Segy_becomes_an_array_with_time_first_when_asked()
    {
        Run("convert", Write("in.sgy", new SegyBuilder(Truth)), At("out.npy"), "--time-axis", "0");
        Assert.Equal(Transposed(Truth), File.ReadAllBytes(At("out.npy")));
    }

    [SkippableFact]
    public void A_cube_with_time_on_any_axis_in_either_memory_order_is_upsampled_as_numpy_expects()
    {
        const string Cube = """
            def cube(shape, step, axis):
                return numpy.moveaxis(numpy.fromfunction(lambda i, j, t: step * (8 * i + 2 * j) + t + 1, shape), -1, axis).astype("f4")
            cases = [(f"{args[0]}/{axis}{order}", axis, order) for axis in range(3) for order in "CF"]

            """;
        Processes.Python(
            "numpy",
            Cube + "result = [numpy.save(p, cube((3, 4, 6), 1, axis).copy(order)) for p, axis, order in cases]",
            Folder
        );
        foreach (string name in (string[])["0C", "0F", "1C", "1F", "2C", "2F"])
        {
            Run("interpolate", At($"{name}.npy"), At($"{name}.out.npy"), "--method", "linear", "--upsample", "2", "--time-axis", name[..1]);
        }
        var errors = Processes.Python(
            "numpy",
            Cube + "result = [float(abs(numpy.load(p + '.out.npy') - cube((5, 7, 6), 0.5, axis)).max()) for p, axis, _ in cases]",
            Folder
        );
        Assert.All(errors.Numbers(), error => Assert.InRange(error, 0, 1e-4));
    }

    // The bits of -2.5, 1/3 and 6 come from the two formats' definitions. The x87 float's padding holds whatever was in memory.
    [Theory]
    [InlineData("00007FFD1234C000A000000000000000", "400012345678" + "3FFDAAAAAAAAAAAAAAAB", "000000000000" + "4001C000000000000000")]
    [InlineData("C0004000000000000000000000000000", "3FFD5555555555555555555555555555", "40018000000000000000000000000000")]
    public void Long_doubles_from_intel_and_from_arm_are_told_apart(string first, string second, string third)
    {
        static IEnumerable<byte> Trace(string bits) => Enumerable.Reverse(Convert.FromHexString(bits + bits));
        byte[] Stack(params string[] traces) => [.. NpyHeader.Write("<f16", [traces.Length, 2]), .. traces.SelectMany(Trace)];
        string path = Write("in.npy", Stack(first, second, third, new string('0', 32)));
        Assert.Equal([-2.5f, -2.5f, 1f / 3, 1f / 3, 6, 6, 0, 0], Load(path).Values);
        Run("interpolate", path, At("out.npy"), "--method", "linear");
        Assert.Equal(Stack(first, second, third, third), File.ReadAllBytes(At("out.npy")));
    }

    private static byte[] Array(float[] values, int[] shape) =>
        [.. NpyHeader.Write("<f4", shape), .. MemoryMarshal.AsBytes(values.AsSpan())];

    private static byte[] Transposed(Panel line) =>
        Array(Events.Of(1, line.Samples, line.Traces, (_, t, x) => line[x][t]).Values, [line.Samples, line.Traces]);
}
