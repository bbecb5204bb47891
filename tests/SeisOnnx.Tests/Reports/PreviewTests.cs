using System.Runtime.InteropServices;
using System.Text.Json.Nodes;
using SeisOnnx.Metrics;
using SeisOnnx.ML;
using SeisOnnx.Tests.Harness;

namespace SeisOnnx.Tests.Reports;

public sealed class PreviewTests : FolderTest
{
    private const int Channels = 12;

    private static readonly SegyBuilder Line = DippingEarth.Line(shots: 10, Channels);

    private string Page => At("page.html");

    private JsonNode Data => JsonNode.Parse(File.ReadAllText(Page).Split("id='data'>")[1].Split("</script>")[0])!;

    [Fact]
    [Trait("Tier", "slow")]
    public void Each_variant_shows_what_its_printed_command_gives_and_strengths_share_an_analysis()
    {
        var random = new SeededRandom(1);
        var noisy = Line with { Traces = Events.Of(1, 120, DippingEarth.Samples, (_, i, t) => Line.Traces[i][t] + 0.1 * random.Normal()) };
        string input = Write("it's.sgy", noisy);
        string[] options = ["--gathers", "104", "--vary", "corner=20,40", "--vary", "strength=0.5,1", "--report", Page, "--json"];
        var json = Run([
            "preview",
            .. options,
            "--",
            "enhance",
            input,
            At("out.sgy"),
            "--save-analysis",
            At("found.yaml"),
            "--strength=2",
        ]).Json;
        Assert.Equal(["found.yaml", "it's.sgy", "page.html"], Directory.GetFileSystemEntries(Folder).Select(Path.GetFileName).Order());
        Assert.Contains("20", File.ReadAllText(At("found.yaml")), StringComparison.Ordinal);
        Assert.Equal(2, (int)json["analyses"]!);

        var variants = json["variants"]!;
        Assert.Equal("corner=40, strength=1", (string?)variants[3]!["name"]);
        Assert.Equal($"seisonnx enhance '{At(@"it'\''s.sgy")}' {At("out.sgy")} --corner 40 --strength 1", (string?)variants[3]!["command"]);
        var whole = Run("enhance", input, At("out.sgy"), "--corner", "40", "--gathers", "104", "--check", "--json").Json;
        var before = noisy.Traces.Take([.. Enumerable.Range(3 * Channels, Channels)]);
        var after = Load(At("out.sgy"));
        AssertAlike(before, Shown(3, 0, "before"));
        AssertAlike(after, Shown(3, 0, "after"));
        double removedDb = -Recovery.Of(before.Values, after.Values).SnrDb;
        Assert.Equal(removedDb, (double)variants[3]!["removedDb"]!, 0.01);
        Assert.Equal(removedDb - 6.02, (double)variants[2]!["removedDb"]!, 0.01);
        Assert.Equal((double)whole["signalSurvival"]!, (double)variants[3]!["signalSurvival"]!, 1e-4);
        Assert.Equal(5, Data["panels"]!.AsArray().Count);
    }

    [Fact]
    public void Without_a_selection_it_shows_the_gathers_that_change_most()
    {
        // Each shot lacks a trace, but the third lacks five and the eighth three.
        var holed = Line.Dead(trace => trace % Channels == 5 || trace is 25 or 27 or 31 or 33 or 86 or 92);
        string[] command = ["--", "interpolate", Write("in.sgy", holed)];
        var json = Run(["preview", "--vary", "method=linear,cubic", "--report", Page, "--json", .. command]).Json;
        Assert.Equal(
            ["shot 103 (changed most)", "shot 108 (changed most)"],
            json["gathers"]!.AsArray().Skip(2).Select(name => (string?)name)
        );
        Assert.EndsWith("in.sgy in-interpolate.sgy --method cubic", (string?)json["variants"]![1]!["command"], StringComparison.Ordinal);
        Assert.Null(json["variants"]![1]!["removedDb"]);
        Run("interpolate", At("in.sgy"), At("out.sgy"), "--method", "cubic");
        AssertAlike(Load(At("out.sgy")).Take([.. Enumerable.Range(2 * Channels, Channels)]), Shown(1, 2, "after"));
    }

    [Theory]
    [InlineData(1, 900, null, "traces 1 to 300;traces 301 to 600;traces 601 to 900", "Trace")]
    [InlineData(1, 900, "11:40,500", "traces 11 to 40;trace 500", "Trace")]
    [InlineData(5, 20, "21:50", "inline 2;inline 3", "Crossline")]
    public void A_section_is_shown_in_stretches_and_a_cube_in_inlines(int lines, int width, string? traces, string names, string axis)
    {
        var planes = Events.Planes(width, 32, lines: lines);
        string input = Write("in.npy", planes.Keep([.. Enumerable.Range(0, planes.Count).Select(trace => trace % 7 != 3)]));
        new PreviewJob([new("linear", Pipeline.Load("linear"))], input, Page) { Traces = traces }.Run();
        var gathers = Data["variants"]![0]!["gathers"]!.AsArray();
        Assert.Equal(names.Split(';'), gathers.Select(gather => (string?)gather!["name"]));
        Assert.Equal(axis, (string?)gathers[0]!["across"]!["label"]);
    }

    [Fact]
    public void Run_varies_keys_of_its_pipeline_with_commas_in_their_values()
    {
        string[] options = ["--vary", @"stages.contaminate.kinds=[hum\,spikes],", "--gathers", "101", "--report", Page, "--json"];
        var variants = Run(["preview", .. options, "--", "run", "contaminate", "--input", Write("in.sgy", Line)]).Json["variants"]!;
        Assert.EndsWith(
            "--output in-run.sgy --set 'stages.contaminate.kinds=[hum,spikes]'",
            (string?)variants[0]!["command"],
            StringComparison.Ordinal
        );
        Assert.EndsWith("--output in-run.sgy", (string?)variants[1]!["command"], StringComparison.Ordinal);
    }

    [Fact]
    [Trait("Tier", "slow")]
    public void Regularised_gathers_are_those_of_the_job_beside_the_nearest_recorded_traces()
    {
        string input = Write("in.sgy", Line);
        var json = Run("preview", "--vary", "offset-step=55,100", "--report", Page, "--json", "--", "regularise", input).Json;
        string middle = ((string)json["gathers"]![1]!).Split(' ')[1];
        Run("regularise", input, At("out.sgy"), "--offset-step", "55", "--gathers", middle);
        var made = Load(At("out.sgy"));
        AssertAlike(made, Shown(0, 1, "after"));
        var nearest = Shown(0, 1, "before");
        Assert.Equal(made.Count, nearest.Count);
        Assert.InRange(Recovery.Of(made.Values, nearest.Values).SnrDb, 0, 60);
    }

    [Theory]
    [InlineData("this one has 25", "--vary strength=1,2,3,4,5 --vary model=a,b,c,d,e -- clean IN")]
    [InlineData("Did you mean 'strength'", "--vary strenght=1 -- clean IN")]
    [InlineData("Write an option and its values", "--vary strength -- clean IN")]
    [InlineData("twice", "--vary strength=1 --vary strength=0 -- clean IN")]
    [InlineData("must stay the same", "--vary upsample=1,2 -- interpolate IN")]
    [InlineData("--strength is 3", "--vary strength=1,3 -- clean IN")]
    [InlineData("cannot be previewed", "-- info IN")]
    [InlineData("Adapt first", "-- interpolate IN --adapt 5")]
    [InlineData("Drop one", "--gathers 101 --traces 1 -- clean IN")]
    [InlineData("has no shot 7", "--gathers 7 -- clean IN")]
    [InlineData("at most 24", "--gathers 101:130 -- clean IN")]
    [InlineData("same file", "-- clean IN --save-analysis IN")]
    public void What_cannot_be_previewed_is_refused(string message, string arguments)
    {
        string input = Write("in.sgy", DippingEarth.Line(shots: 30, channels: 4));
        Refused(message, ["preview", "--report", Page, .. arguments.Split(' ').Select(word => word == "IN" ? input : word)]);
    }

    [Fact]
    public void More_samples_than_a_page_holds_are_refused()
    {
        string input = Write("in.npy", Events.Of(1, 1000, 1000, (_, trace, t) => Math.Sin(trace + t)));
        var job = new PreviewJob([.. Enumerable.Repeat(new PreviewVariant("same", Pipeline.Load("linear")), 20)], input, Page);
        var error = Assert.Throws<InputException>(() => (job with { Traces = "1:1000" }).Run());
        Assert.Contains("21,000,000 samples", error.Message, StringComparison.Ordinal);
        Assert.False(File.Exists(Page));
    }

    private static void AssertAlike(Panel expected, Panel shown) =>
        Assert.InRange(Recovery.Of(expected.Values, shown.Values).SnrDb, 66, double.PositiveInfinity);

    private Panel Shown(int variant, int gather, string side)
    {
        var data = Data;
        var shown = data["variants"]![variant]!["gathers"]![gather]!;
        int samples = (int)shown["samples"]!;
        short[] words = MemoryMarshal.Cast<byte, short>(Convert.FromBase64String((string)data["panels"]![(int)shown[side]!]!)).ToArray();
        double Sample(int first, int t) => Math.ScaleB((double)BitConverter.Int16BitsToHalf(words[first + 1 + t]), words[first]);
        return Events.Of(1, (int)shown["traces"]!, samples, (_, trace, t) => Sample(trace * (samples + 1), t));
    }
}
