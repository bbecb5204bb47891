using SeisOnnx.Tests.Harness;
using SeisOnnx.Tests.Jobs;

namespace SeisOnnx.Tests.Prestack;

/// <summary>The two passes of <c>interpolate</c>: the network within each gather, and the prediction across gathers that blends it in.</summary>
public sealed class BlendTests : FolderTest
{
    private const int Channels = 16;

    private static readonly SegyBuilder Line = DippingEarth.Line(shots: 10, Channels);

    [Fact]
    public void The_result_is_the_weighted_sum_of_both_and_a_dead_shot_has_only_the_prediction()
    {
        static bool InDeadShot(int trace) => trace / Channels == 4;
        string input = Write("in.sgy", Line.Dead(trace => InDeadShot(trace) || Scattered(trace)));
        string blend = AnalysisTests
            .OfDippingEarth.Replace("gatherWeight: 0", "gatherWeight: 0.25", StringComparison.Ordinal)
            .Replace("- moveout: normal", "- weightBesideGather: 0.6", StringComparison.Ordinal);

        var across = AcrossAlone(input);
        var within = Restored(input, "--method", "network");
        var outcome = Run("interpolate", input, At("blend.sgy"), "--analysis", Write("blend.yaml", blend), "--json");

        var blended = Load(At("blend.sgy"));
        Assert.Equal(0.25, (double)outcome.Json["gatherWeight"]!);
        Assert.InRange(Snr(across, blended, InDeadShot), 100, double.PositiveInfinity);
        var sum = across.Combine(0.6f, within, 0.25f);
        Assert.InRange(Snr(sum, blended, trace => Scattered(trace) && !InDeadShot(trace)), 60, double.PositiveInfinity);
    }

    [Fact]
    [Trait("Tier", "slow")]
    public void Where_every_shot_has_events_of_its_own_the_gathers_estimate_gets_the_weight()
    {
        var own = Events.Of(1, Line.Traces.Count, DippingEarth.Samples, (_, trace, t) =>
        {
            var shot = new SeededRandom(4, trace / Channels);
            return 2 * Events.Ricker(t - 20 - 80 * shot.Uniform() - 0.8 * shot.Normal() * (trace % Channels), 0.1);
        });
        var line = Line with { Traces = own.Combine(1, Line.Traces, 1) };
        string input = Write("in.sgy", line.Dead(Scattered));

        var outcome = Run("interpolate", input, At("blend.sgy"), "--json");

        Assert.InRange((double)outcome.Json["gatherWeight"]!, 0.5, 1.1);
        double blended = Snr(line.Traces, Load(At("blend.sgy")), Scattered);
        Assert.InRange(blended - Snr(line.Traces, AcrossAlone(input), Scattered), 3, 60);
        // The weights are fitted on a few hidden traces, so on so short a line the blend may trail the better of its parts.
        Assert.InRange(blended - Snr(line.Traces, Restored(input, "--method", "network"), Scattered), -2, 60);
    }

    private static bool Scattered(int trace) => trace % Channels is > 0 and < Channels - 1 && new SeededRandom(1, trace).Chance(0.25);

    private static double Snr(Panel truth, Panel result, Func<int, bool> scored) =>
        Events.Snr(truth, result, [.. Enumerable.Range(0, truth.Count).Select(trace => !scored(trace))]);

    private Panel AcrossAlone(string input) => Restored(input, "--analysis", Write("across.yaml", AnalysisTests.OfDippingEarth));

    private Panel Restored(string input, params string[] options)
    {
        Run(["interpolate", input, At("out.sgy"), .. options]);
        return Load(At("out.sgy"));
    }
}
