using SeisOnnx.Tests.Harness;

namespace SeisOnnx.Tests.Files;

/// <summary>Outputs that are not plain records must still be read back rightly, for the next pass and for the scores.</summary>
public sealed class WrittenFileTests : FolderTest
{
    private static readonly Panel Truth = Events.Planes(32, 64);
    private static readonly Panel Holed = Truth.Keep(Truth.Without(10));

    [Fact]
    public void An_array_with_time_first_is_scored_as_the_plain_one_is()
    {
        foreach (var (name, panel) in new[] { ("holed", Holed), ("truth", Truth) })
        {
            Run("convert", Write($"{name}.sgy", new SegyBuilder(panel)), At($"{name}.npy"), "--time-axis", "0");
        }
        double Score(string type, params string[] options) =>
            (double)
                Run([
                    "interpolate",
                    At($"holed.{type}"),
                    At("out.npy"),
                    "--method",
                    "cubic",
                    "--truth",
                    At($"truth.{type}"),
                    "--json",
                    .. options,
                ]).Json["snrDb"]!;
        Assert.Equal(Score("sgy"), Score("npy", "--time-axis", "0"));
    }

    [Fact]
    public void An_output_of_variable_length_opens_with_its_own_lengths()
    {
        string input = Write("in.sgy", [.. new SegyBuilder(Truth).ToBytes(), .. new SegyBuilder(Events.Planes(3, 80)).ToBytes()[3600..]]);
        Run("convert", input, At("out.sgy"), "--format", "int16");
        using var source = SeisOnnx.Files.TraceFile.Open(input);
        using var written = Survey.Scan(SeisOnnx.Files.WrittenFile.Open(source, At("out.sgy"), "int16"), new(), Work.Serial);
        Assert.Equal((64, 80), (written.File.SamplesOf(31), written.File.SamplesOf(32)));
        Assert.Equal(Events.Planes(3, 80)[2].ToArray(), written.ReadTrace(34));
    }
}
