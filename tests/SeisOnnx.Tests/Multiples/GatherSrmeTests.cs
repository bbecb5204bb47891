using Microsoft.ML;
using Microsoft.ML.Data;
using SeisOnnx.ML;
using SeisOnnx.Multiples;
using SeisOnnx.Tests.Harness;
using static SeisOnnx.Tests.Multiples.Gathers;

namespace SeisOnnx.Tests.Multiples;

public sealed class GatherSrmeTests : FolderTest
{
    private static readonly SeaFloor Floor = new(0.173, 0.173, 0);

    [Fact]
    public void One_shot_over_flat_layers_gives_its_primaries_and_keeps_what_is_before_the_first_multiple()
    {
        var shot = Exact(multiples: true);
        var multiples = GatherSrme.Multiples(shot, Floor, gainPower: 0);
        Assert.InRange(Snr(Exact(multiples: false).Traces, shot.Traces.Minus(multiples)), 20, 60);
        Assert.All(Enumerable.Range(0, multiples.Count), trace => Assert.False(multiples[trace][..60].ContainsAnyExcept(0)));
    }

    [Fact]
    public void Finer_samples_are_worked_on_in_the_signal_s_band()
    {
        static Panel Fine(bool multiples) => SignalBand.Refine(Exact(multiples).Traces, 4, 4 * MarineLines.Samples);
        var shot = Of(Fine(multiples: true), Exact(multiples: true).Offsets, interval: 0.001);
        Assert.InRange(new WorkingGather(shot, shot.Outward()).Interval, 0.0029, 0.0041);
        Assert.InRange(Snr(Fine(multiples: false), shot.Traces.Minus(GatherSrme.Multiples(shot, Floor, gainPower: 0))), 20, 60);
        Assert.Equal(1, SignalBand.Decimation(Events.Of(1, 4, 800, (_, _, t) => Events.Ricker(t - 400, 0.15)), 0.001));
    }

    [Fact]
    public void A_gain_is_found_from_one_gather()
    {
        var shot = Exact(multiples: true);
        var gained = Events.Of(1, shot.Traces.Count, shot.Traces.Samples, (_, trace, t) =>
            shot.Traces[trace][t] * Math.Pow(t / 100.0, 1.5)
        );
        Assert.Equal(0, GatherSrme.FindGainPower([shot], Floor));
        Assert.Equal(1.5, GatherSrme.FindGainPower([shot with { Traces = gained }], Floor));
    }

    [Theory]
    [InlineData("a shot", "holds a single gather")]
    [InlineData("a CMP gather", "source positions")]
    [InlineData("a split spread", "holds a single gather")]
    [InlineData("shots far apart", "too far to predict each other")]
    [InlineData("two cables", "is a 3D survey")]
    public void Where_there_is_no_line_each_gather_is_predicted_alone_and_the_summary_says_why(string kind, string reason)
    {
        SegyBuilder File(bool multiples) =>
            kind switch
            {
                "a shot" => FileOf(Exact(multiples)),
                "a CMP gather" => FileOf(Exact(multiples), midpoint: true),
                "a split spread" => MarineLines.Segy(multiples, [0], _ => Enumerable.Range(-30, 61)),
                "shots far apart" => MarineLines.Segy(multiples, [0, 60, 120, 180], _ => Enumerable.Range(3, 30)),
                _ => TwoCables(multiples),
            };
        var outcome = Run("demultiple", Write("in.sgy", File(true)), At("out.sgy"), "--method", "srme", "--gain-power", "0");
        Assert.Matches($"as over flat layers, because the file .*{reason}", outcome.Output);
        Assert.InRange(Snr(File(false).Traces, Load(At("out.sgy"))), 18, 60);
    }

    [Fact]
    public void The_check_and_the_report_work_on_one_gather()
    {
        var json = Run(
            "demultiple",
            Write("in.sgy", FileOf(Exact(true))),
            At("out.sgy"),
            "--check",
            "--report",
            At("r.html"),
            "--json"
        ).Json;
        Assert.True((bool)json["withinGathers"]!);
        Assert.InRange((double)json["autocorrelationAfter"]! / (double)json["autocorrelationBefore"]!, 0, 0.3);
        Assert.InRange((double)json["primarySurvival"]!, 0.9, 1.1);
        Assert.Contains("A gather: shot 1", System.IO.File.ReadAllText(At("r.html")), StringComparison.Ordinal);
    }

    [Theory]
    [InlineData(3.7e12f, 1)]
    [InlineData(3e38f, 6)]
    public void A_wild_sample_is_named_and_does_not_spread(float height, int shots)
    {
        var segy = MarineLines.Towed(true, shots);
        string ready = Write("ready.yaml", MarineLines.Analysis);
        Run("demultiple", Write("in.sgy", segy), At("tidy.sgy"), "--method", "srme", "--analysis", ready);
        segy.Traces[20][190] = height;
        var outcome = Run("demultiple", Write("in.sgy", segy), At("out.sgy"), "--method", "srme", "--analysis", ready);
        Assert.Contains("has a spike in trace 21,", outcome.Error, StringComparison.Ordinal);
        int[] others = [.. Enumerable.Range(0, segy.Traces.Count).Where(trace => trace != 20)];
        Assert.InRange(Snr(Load(At("tidy.sgy")).Take(others), Load(At("out.sgy")).Take(others)), 30, double.PositiveInfinity);
    }

    [Fact]
    public void Its_chain_is_saved_and_finds_what_it_needs_from_each_row()
    {
        var ml = new MLContext();
        using var survey = Survey.Open(Write("in.sgy", FileOf(Exact(true))));
        var rows = ml.Data.LoadWithGeometry(survey);
        ml.Model.Save(ml.Transforms.RemoveMultiplesWithinGathers().Fit(rows), rows.Schema, At("chain.zip"));
        float[] served = new MLContext().Model.Load(At("chain.zip"), out _).Transform(rows).GetColumn<float[]>("Samples").Single();
        Assert.InRange(Snr(Exact(false).Traces, new(1, 40, MarineLines.Samples, served)), 20, 60);
        Assert.Throws<InputException>(() => ml.Transforms.RemoveMultiplesWithinGathers(seaFloorMs: -1));
    }

    // Four shots, each with one cable behind it and one at an angle. Over flat layers, only the distance counts.
    private static SegyBuilder TwoCables(bool multiples) =>
        MarineLines
            .Segy(multiples, [0, 1, 2, 3], _ => [.. Enumerable.Range(3, 30), .. Enumerable.Range(3, 30)])
            .With(SegyBuilder.Channel, i => 1 + i % 60)
            .With(SegyBuilder.Cdp, _ => 0)
            .With(73, i => 4_000_000 + 250 * (i / 60))
            .With(77, _ => 60_000_000)
            .With(81, i => 4_000_000 + 250 * (i / 60) - (i % 60 < 30 ? 125 : 100) * (3 + i % 30))
            .With(85, i => 60_000_000 + (i % 60 < 30 ? 0 : 75 * (3 + i % 30)));
}
