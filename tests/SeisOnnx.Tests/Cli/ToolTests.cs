using SeisOnnx.Cli.Output;
using SeisOnnx.Tests.Harness;

namespace SeisOnnx.Tests.Cli;

public sealed class ToolTests : FolderTest
{
    [Fact]
    public void Every_verb_has_help_with_an_example()
    {
        Assert.All(
            [
                "demo",
                "info",
                "convert",
                "mask",
                "interpolate",
                "enhance",
                "demultiple",
                "compare",
                "run",
                "train",
                "export",
                "sweep",
                "simulate",
                "merge",
                "submit",
                "unpack",
            ],
            verb => Assert.Contains($"Example: seisonnx {verb} ", Run(verb, "--help").Output, StringComparison.Ordinal)
        );
        Assert.Matches(@"^\d+\.\d+\.\d+", Run("--version").Output);
    }

    [Fact]
    public void The_demo_restores_its_line_better_than_the_classical_methods_and_writes_a_report()
    {
        var result = Run("demo", "--output", Folder, "--json").Json;
        Assert.Equal("network", result["removedSnrDbByMethod"]!.AsObject().MaxBy(method => (double)method.Value!).Key);
        Assert.Contains("Can I trust this?", File.ReadAllText((string)result["report"]!), StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("Did you mean 'interpolate'?", "interpolat IN OUT")]
    [InlineData("Did you mean '--method'?", "interpolate IN OUT --metod linear")]
    [InlineData("Did you mean '--check'?", "interpolate IN --chek")]
    [InlineData("Did you mean 'wiener'?", "interpolate IN OUT --method weiner")]
    [InlineData("Required argument", "interpolate IN")]
    [InlineData("--threads", "interpolate IN OUT --threads two")]
    [InlineData("--threads is 0", "interpolate IN OUT --threads 0")]
    [InlineData("go with --method network", "interpolate IN OUT --method linear --adapt 5")]
    [InlineData("above zero", "interpolate IN OUT --adapt -1")]
    [InlineData("Unknown device", "interpolate IN OUT --device gpu")]
    [InlineData("outside the trace header", "interpolate IN OUT --inline-byte 300")]
    [InlineData("--upsample is 0", "interpolate IN OUT --upsample 0")]
    [InlineData("same file", "interpolate IN OUT --report IN")]
    [InlineData("same file", "interpolate IN OUT --report OUT")]
    [InlineData("its folder does not exist", "interpolate IN OUT --report OUT/page.html")]
    [InlineData("out.sgy does not exist", "info OUT")]
    [InlineData("not a SeisOnnx checkpoint", "export IN OUT")]
    [InlineData("names no output file", "run linear --input IN")]
    [InlineData("not UTF-8", "run IN --input IN --output OUT")]
    public void A_wrong_command_is_refused_before_anything_is_written(string message, string command)
    {
        string input = Write("in.sgy", new SegyBuilder(Events.Planes()));
        Refused(
            message,
            [
                .. command
                    .Split(' ')
                    .Select(word =>
                        word == "IN" ? input
                        : word.StartsWith("OUT", StringComparison.Ordinal) ? At("out.sgy") + word[3..]
                        : word
                    ),
            ]
        );
    }

    [Theory]
    [InlineData("", "is empty")]
    [InlineData("<!DOCTYPE html>", "web page")]
    [InlineData("version https://git-lfs", "Git LFS")]
    [InlineData("x,y,z\n1,2,3\n", "not a SEG-Y, SU or NumPy file")]
    public void A_file_that_is_not_what_it_claims_is_refused(string text, string message) =>
        Refused(message, "interpolate", Write("in.sgy", string.Concat(Enumerable.Repeat(text, 900))), At("out.sgy"));

    [Fact]
    public void A_file_without_a_live_trace_is_refused() =>
        Refused("no live trace", "interpolate", Write("in.npy", new Panel(1, 5, 5)), At("out.npy"));

    [Fact]
    public void Info_gives_the_documented_fields()
    {
        var info = Run("info", Write("line.anything", new SegyBuilder(new Panel(1, 3, 2, [3, -4, 0, 0, 4, 3]))), "--json").Json;
        Assert.Equal(
            [3, 2, 4000, 1, -4, 4, Math.Sqrt(12.5)],
            ((string[])["traces", "samples", "sampleIntervalMicroseconds", "missingTraces", "minimum", "maximum", "rms"]).Select(key =>
                (double)info[key]!
            )
        );
    }

    [Fact]
    public void Mask_zeroes_traces_and_leaves_every_header()
    {
        var segy = new SegyBuilder(Events.Layers(700, 20));
        Run("mask", Write("in.sgy", segy), At("out.sgy"), "--pattern", "gaps:8:40", "--seed", "5");
        Assert.Equal(
            (segy with { Traces = segy.Traces.Keep(SeisOnnx.Masks.TraceMask.Gaps(8, 40, 5).Keeps(segy.Traces)) }).ToBytes(),
            File.ReadAllBytes(At("out.sgy"))
        );
    }

    [Fact]
    public void Text_from_a_file_cannot_steer_the_terminal() => Assert.Equal("?[2Jname\n", Terminal.Printable("\u001B[2Jname\n"));
}
