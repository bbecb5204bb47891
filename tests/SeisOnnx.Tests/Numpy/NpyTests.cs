using System.Text;
using SeisOnnx.Tests.Harness;

namespace SeisOnnx.Tests.Numpy;

public sealed class NpyTests : FolderTest
{
    [SkippableFact]
    public void Every_real_type_byte_order_and_memory_order_comes_back_to_numpy_restored()
    {
        const string Cases = """
            ramp = numpy.fromfunction(lambda i, j, t: 2 * i + 2 * j + t + 1, (3, 5, 7))
            cases = [(f"{args[0]}/{n}", kind, order, ramp[1] if n % 3 else ramp) for n, (kind, order) in enumerate(
                (end + name, order) for name in "f2 f4 f8 g i1 i2 i4 i8 u1 u2 u4 u8".split() for end in "<>" for order in "CF")]

            """;
        int count = (int)
            Processes.Python(
                "numpy",
                Cases
                    + """
                    for path, kind, order, truth in cases:
                        holed = truth.astype(kind, order=order)
                        holed[..., 2, :] = 0
                        numpy.save(path, holed)
                    result = len(cases)
                    """,
                Folder
            );
        for (int n = 0; n < count; n++)
        {
            Run("interpolate", At($"{n}.npy"), At($"{n}.out.npy"), "--method", "linear");
        }
        var wrong = Processes.Python(
            "numpy",
            Cases
                + """
                loaded = [numpy.load(case[0] + ".out.npy") for case in cases]
                result = [kind + order for (_, kind, order, truth), got in zip(cases, loaded) if got.dtype != numpy.dtype(kind) or got.shape != truth.shape or abs(got - truth).max() > 1e-5]
                """,
            Folder
        );
        Assert.Equal(48, count);
        Assert.Empty(wrong.AsArray());
    }

    [Theory]
    [InlineData("'|O'", "(2, 2)", "pickled")]
    [InlineData("'<c8'", "(2, 2)", "complex")]
    [InlineData("[('a', '<f4')]", "(2, 2)", "no real numeric type")]
    [InlineData("'<f4'", "(2, 2, 2, 2)", "4 dimensions")]
    [InlineData("'<f4'", "(0, 5)", "empty")]
    [InlineData("'<f4'", "(99999999999999, 5)", "beyond the limits")]
    [InlineData("'<f4'", "(900000000, 5)", "truncated: trace 4 ends after 4 of its 20 bytes")]
    public void An_array_that_is_not_seismic_data_is_refused(string type, string shape, string message)
    {
        byte[] header = Encoding.ASCII.GetBytes($"{{'descr': {type}, 'fortran_order': False, 'shape': {shape}, }}\n");
        Refused(message, "info", Write("in.npy", [0x93, .. "NUMPY"u8, 1, 0, (byte)header.Length, 0, .. header, .. new byte[64]]));
    }

    [Fact]
    public void A_salvaged_cube_keeps_its_whole_inlines()
    {
        var cube = Events.Planes(5, 20, lines: 4);
        Run("convert", Write("in.npy", File.ReadAllBytes(Write("whole.npy", cube))[..^100]), At("out.npy"), "--salvage");
        Assert.Equal(File.ReadAllBytes(Write("expected.npy", new Panel(3, 5, 20, cube.Values[..300]))), File.ReadAllBytes(At("out.npy")));
    }
}
