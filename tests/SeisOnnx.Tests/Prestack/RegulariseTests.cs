using SeisOnnx.Tests.Harness;
using SeisOnnx.Tests.Jobs;
using static SeisOnnx.Tests.Harness.SegyBuilder;

namespace SeisOnnx.Tests.Prestack;

public sealed class RegulariseTests : FolderTest
{
    private static readonly SegyBuilder Line = Thinned(DippingEarth.Line());

    [Fact]
    public void A_line_gets_true_traces_on_a_grid_along_its_own_azimuth()
    {
        var json = Run(
            "regularize",
            Write("in.sgy", Line),
            At("out.sgy"),
            "--bin",
            "12.5",
            "--offset-step",
            "50",
            "--analysis",
            Write("analysis.yaml", AnalysisTests.OfDippingEarth),
            "--report",
            At("r.html"),
            "--json"
        ).Json;
        Assert.Equal(Math.Atan2(0.8, 0.6) * 180 / Math.PI, (double)json["azimuthDegrees"]! % 180, 0.1);
        Assert.All(Line.Column(At("out.sgy"), Offset), offset => Assert.Equal(0, offset % 50));
        Assert.Equal((int)json["crosslines"]!, Line.Column(At("out.sgy"), Cdp).Distinct().Count());
        Assert.InRange(Snr(), 22, 80);
        Assert.Contains("<h2>Fold</h2>", File.ReadAllText(At("r.html")), StringComparison.Ordinal);
    }

    [Fact]
    [Trait("Tier", "slow")]
    public void A_3D_survey_gets_inlines_and_crosslines()
    {
        var json = Run(
            "regularise",
            Write("in.sgy", Thinned(DippingEarth.Patch())),
            At("out.sgy"),
            "--bin",
            "25",
            "--offset-step",
            "100",
            "--json"
        ).Json;
        Assert.Equal((int)json["inlines"]!, Line.Column(At("out.sgy"), Inline).Distinct().Count());
        Assert.Equal((int)json["crosslines"]!, Line.Column(At("out.sgy"), Crossline).Distinct().Count());
        Assert.InRange(Snr(), 12, 80);
    }

    [Fact]
    public void Shards_give_the_bytes_of_one_process()
    {
        string input = Write("in.sgy", Line);
        string analysis = Write("analysis.yaml", AnalysisTests.OfDippingEarth);
        AssertSameWhenSplit(2, output => ["regularise", input, output, "--analysis", analysis]);
    }

    [Theory]
    [InlineData("--bin 0.01 --offset-step 0.01", "Give a larger --bin")]
    [InlineData("--bin -5", "--bin is -5")]
    [InlineData("--azimuth 1000", "--azimuth is 1000")]
    public void A_grid_that_cannot_be_is_refused(string options, string message) =>
        Refused(message, ["regularise", Write("in.sgy", Line), At("out.sgy"), .. options.Split(' ')]);

    [Fact]
    public void A_stack_is_refused() =>
        Refused("cannot be regularised", "regularise", Write("in.sgy", new SegyBuilder(Events.Planes())), At("out.sgy"));

    private static SegyBuilder Thinned(SegyBuilder segy) =>
        segy.Only(Enumerable.Range(0, segy.Traces.Count).Where(trace => !new SeededRandom(1, trace).Chance(0.3)));

    // On the live traces. Those that are flagged dead must be empty.
    private double Snr()
    {
        bool[] dead = Array.ConvertAll(Line.Column(At("out.sgy"), Code), code => code == 2);
        var result = Load(At("out.sgy"));
        Assert.DoesNotContain(result.Keep(dead).Values, value => value != 0);
        Assert.InRange(dead.Count(flag => flag), 1, dead.Length * 3 / 4);
        return Events.Snr(DippingEarth.At(Line, At("out.sgy")), result, dead);
    }
}
