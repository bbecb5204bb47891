using System.Text.Json.Nodes;
using SeisOnnx.Metrics;
using SeisOnnx.ML;
using SeisOnnx.Segy;
using SeisOnnx.Tests.Harness;

namespace SeisOnnx.Tests.Jobs;

public sealed class ControlTests : FolderTest
{
    private const int Channels = 12;

    private static readonly SegyBuilder Line = DippingEarth.Line(shots: 10, Channels);
    private static readonly SegyBuilder Holed = Line.Dead(trace => trace / Channels == 5 || trace % 7 == 3);
    private static readonly SegyBuilder Noisy = Line with { Traces = WithNoise(Line.Traces) };

    [Fact]
    public void Half_the_strength_removes_half_and_none_returns_the_bytes()
    {
        string input = Write("in.sgy", Noisy);
        Run("enhance", input, At("full.sgy"), "--denoise-only", "--removed", At("removed.sgy"));
        var removed = Load(At("removed.sgy"));
        Assert.InRange(Recovery.Of(Noisy.Traces.Minus(Load(At("full.sgy"))).Values, removed.Values).SnrDb, 100, double.PositiveInfinity);
        Assert.Contains(removed.Values, value => Math.Abs(value) > 0.05);

        Run("enhance", input, At("half.sgy"), "--denoise-only", "--strength", "0.5");
        var half = removed.Blank().Combine(0, removed, 0.5f);
        Assert.InRange(Recovery.Of(half.Values, Noisy.Traces.Minus(Load(At("half.sgy"))).Values).SnrDb, 90, double.PositiveInfinity);

        var none = Run("enhance", input, At("none.sgy"), "--denoise-only", "--strength", "0", "--check", "--json").Json;
        Assert.Equal(File.ReadAllBytes(input), File.ReadAllBytes(At("none.sgy")));
        Assert.Equal(1, (double)none["signalSurvival"]!, 0.001);
    }

    [Fact]
    public void A_reversed_channel_is_all_or_nothing_and_is_listed()
    {
        var shot = DippingEarth.Line(shots: 4, channels: 32);
        var wired = shot with { Traces = shot.Traces.Copy() };
        int[] reversed = [10, 42, 74, 106];
        Array.ForEach(reversed, trace => System.Numerics.Tensors.TensorPrimitives.Negate(wired.Traces[trace], wired.Traces[trace]));
        Run("clean", Write("in.sgy", wired), At("out.sgy"), "--only", "channels", "--strength", "0.3", "--trace-list", At("list.json"));
        Assert.InRange(Recovery.Of(shot.Traces.Values, Load(At("out.sgy")).Values).SnrDb, 140, double.PositiveInfinity);
        var list = JsonNode.Parse(File.ReadAllText(At("list.json")))!;
        Assert.Equal(reversed.Select(trace => trace + 1), list["reversed"]!.AsArray().Select(number => (int)number!));
        Assert.Empty(list["replaced"]!.AsArray());
    }

    [Fact]
    public void Survival_under_nine_tenths_is_a_warning()
    {
        // A low-pass far below the data's band is the plainest way to lose reflections.
        var lossy = Pipeline.Load(
            "enhance",
            "stages=[{degrade: {lowPass: 4, noise: 0}}, normalize, {generator: {model: denoise}}, restore]"
        );
        var result = new ProcessingJob(lossy, Write("in.sgy", Noisy), At("out.sgy")) { Check = true }.Run();
        Assert.InRange(result.Find<SurvivalFindings>()!.Share, -0.1, 0.2);
        Assert.Contains(result.Warnings, warning => warning.Contains("of weak reflections that were added", StringComparison.Ordinal));
    }

    [Theory]
    [InlineData("--gathers", "103,106:107", new[] { 24, 36, 60, 84 }, 0)]
    [InlineData("--gathers", "106", new[] { 60, 72 }, 0.5)]
    [InlineData("--traces", "58:66", new[] { 57, 66 }, 0)]
    public void A_selection_has_the_bytes_of_the_whole_job(string option, string numbers, int[] stretches, double gatherWeight)
    {
        string analysis = AnalysisTests.OfDippingEarth.Replace(
            "gatherWeight: 0",
            FormattableString.Invariant($"gatherWeight: {gatherWeight}"),
            StringComparison.Ordinal
        );
        string[] command = ["interpolate", Write("in.sgy", Holed), "--analysis", Write("a.yaml", analysis)];
        Run([.. command, At("all.sgy")]);
        var (part, _) = AssertSameWhenSplit(2, output => [.. command, output, option, numbers, "--trace-list", At("list.json")]);

        int[] chosen = [.. stretches.Chunk(2).SelectMany(ends => Enumerable.Range(ends[0], ends[1] - ends[0]))];
        byte[] all = File.ReadAllBytes(At("all.sgy"));
        byte[] expected =
        [
            .. all[..Holed.Start],
            .. chosen.SelectMany(trace => all.Skip(Holed.Start + trace * Holed.RecordBytes).Take(Holed.RecordBytes)),
        ];
        Assert.Equal(expected, File.ReadAllBytes(At("whole.sgy")));
        int[] restored =
        [
            .. chosen.Index().Where(trace => !Holed.Traces[trace.Item].ContainsAnyExcept(0)).Select(trace => trace.Index + 1),
        ];
        Assert.Equal(restored, JsonNode.Parse(File.ReadAllText(At("list.json")))!["restored"]!.AsArray().Select(number => (int)number!));
        Assert.Equal((restored.Length, 0), ((int)part.Json["restoredTraces"]!, (int)part.Json["missingTraces"]!));
        Assert.Empty(part.Json["warnings"]!.AsArray());
    }

    [Fact]
    public void Inlines_of_an_array_stay_a_cube_and_regularised_gathers_go_by_their_new_numbers()
    {
        var cube = Events.Of(5, 6, 32, (line, trace, t) => trace == 2 ? 0 : Events.Ricker(t - 10 - line, 0.1));
        var whole = Interpolate(cube, "--method", "linear");
        Run("interpolate", At("holed.npy"), At("two.npy"), "--method", "linear", "--gathers", "2,4");
        Assert.Equal([.. whole.Line(1).Values, .. whole.Line(3).Values], Load(At("two.npy")).Values);
        Assert.Contains("(2, 6, 32)", File.ReadAllText(At("two.npy")), StringComparison.Ordinal);

        string[] command = ["regularise", Write("in.sgy", Line), "--analysis", Write("a.yaml", AnalysisTests.OfDippingEarth)];
        Run([.. command, At("all.sgy")]);
        Run([.. command, At("one.sgy"), "--gathers", "12"]);
        int[] chosen = [.. Line.Column(At("all.sgy"), SegyBuilder.Cdp).Index().Where(cdp => cdp.Item == 12).Select(cdp => cdp.Index)];
        Assert.Equal(Load(At("all.sgy")).Take(chosen).Values, Load(At("one.sgy")).Values);
    }

    [Theory]
    [InlineData("has no shot 5: its shots run from 101 to 110", "--gathers", "5")]
    [InlineData("has no trace 100:121", "--traces", "100:121")]
    [InlineData("--gathers has '7:3'", "--gathers", "7:3")]
    [InlineData("--gathers has '101-103'", "--gathers", "101-103")]
    [InlineData("Drop one", "--gathers", "101", "--traces", "1")]
    [InlineData("--strength is 3", "--strength", "3")]
    public void A_control_that_cannot_be_right_is_refused(string message, params string[] options) =>
        Refused(message, ["enhance", Write("in.sgy", Noisy), At("out.sgy"), .. options]);

    [Fact]
    public void History_takes_blank_cards_and_changes_nothing_else()
    {
        string input = Write("in.sgy", Holed);
        Run("interpolate", input, At("plain.sgy"), "--method", "pocs");
        Run("interpolate", input, At("out.sgy"), "--method", "pocs", "--history");
        byte[] written = File.ReadAllBytes(At("out.sgy"));
        Assert.Equal(File.ReadAllBytes(At("plain.sgy"))[160..], written[160..]);
        Assert.Equal(
            ["C 1 TEST LINE", $"C 2 SEISONNX {Release.Version} interpolate: normalize, pocs, restore"],
            TextHeader.Lines(written.AsSpan(0, 3200))[..2]
        );
    }

    [SkippableFact]
    public void Where_no_card_is_blank_history_takes_one_extended_header_that_segyio_reads()
    {
        var full = Holed with
        {
            Text = SegyBuilder.Block(string.Concat(Enumerable.Range(1, 40).Select(card => $"C{card, 2} SAID".PadRight(80)))),
        };
        Run("interpolate", Write("in.sgy", full), At("once.sgy"), "--method", "linear", "--history", "--truth", Write("truth.sgy", Line));
        Run("mask", At("once.sgy"), At("masked.sgy"));
        Run("interpolate", At("masked.sgy"), At("twice.sgy"), "--method", "cubic", "--history");
        Assert.Equal(full.Text, File.ReadAllBytes(At("twice.sgy"))[..3200]);
        var read = Processes.Python(
            "segyio",
            """
            with segyio.open(args[0], ignore_geometry=True) as file:
                result = [file.ext_headers, file.tracecount, bytes(file.text[1]).decode().split()]
            """,
            At("twice.sgy")
        );
        Assert.Equal((1, Line.Traces.Count), ((int)read[0]!, (int)read[1]!));
        Assert.Equal(["linear,", "cubic,"], read[2]!.AsArray().Select(word => (string)word!).Where(word => word is "linear," or "cubic,"));
    }

    [Fact]
    public void A_pipelines_keys_steer_a_batch_and_a_changed_one_makes_it_anew()
    {
        Directory.CreateDirectory(At("lines"));
        Write("lines/a.sgy", Noisy);
        string yaml =
            $"version: 1\nstrength: 0.5\ngathers: [102, 104:105]\nremoved: {At("removed")}\nstages: [normalize, generator: {{model: denoise}}, restore]";
        string[] command = ["run", Write("p.yaml", yaml), "--input", At("lines"), "--output", At("out"), "--json"];
        Run(command);
        int[] chosen = [.. Enumerable.Range(12, 12), .. Enumerable.Range(36, 24)];
        var sum = Load(At("out/a.sgy")).Combine(1, Load(At("removed/a.sgy")), 1);
        Assert.InRange(Recovery.Of(Noisy.Traces.Take(chosen).Values, sum.Values).SnrDb, 100, double.PositiveInfinity);
        Assert.Equal(1, (int)Run(command).Json["upToDate"]!);
        Assert.Equal(1, (int)Run([.. command, "--strength", "1"]).Json["done"]!);
        Assert.Equal(1, (int)Run([.. command, "--strength", "1", "--history"]).Json["done"]!);
    }

    private static Panel WithNoise(Panel traces)
    {
        var random = new SeededRandom(1);
        return new(1, traces.Count, traces.Samples, [.. traces.Values.Select(value => (float)(value + 0.1 * random.Normal()))]);
    }
}
