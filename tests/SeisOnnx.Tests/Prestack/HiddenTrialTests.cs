using SeisOnnx.Geometry;
using SeisOnnx.Prestack;

namespace SeisOnnx.Tests.Prestack;

public sealed class HiddenTrialTests
{
    private const int Channels = 48;

    [Fact]
    public void Missing_near_offsets_are_copied_with_no_nearer_trace_left_beside_them()
    {
        var trials = Trials(channel => channel < 4);
        Assert.All(trials, trial =>
        {
            int deepest = trial.Scored.Max(trace => trace % Channels);
            Assert.InRange(deepest, 7, 8);
            Assert.All(trial.Scored, trace => Assert.Contains(trace / Channels * Channels + 4, trial.Hidden));
        });
    }

    [Fact]
    public void A_dead_section_is_copied_with_live_traces_on_both_sides()
    {
        var trials = Trials(channel => channel is >= 22 and < 26);
        Assert.All(trials, trial => Assert.Equal(4, trial.Hidden.Select(trace => trace % Channels).Distinct().Count()));
    }

    private static HiddenTrial[] Trials(Func<int, bool> isDead)
    {
        int[] all = [.. Enumerable.Range(0, 40 * Channels)];
        var stations = Array.ConvertAll(all, trace => new Stations(
            25.0 * (trace / Channels),
            25.0 * (trace / Channels - trace % Channels - 4)
        ));
        float[] wave = [.. Enumerable.Range(0, 64).Select(t => MathF.Sin(0.5f * t))];
        PlacedTraces Read(int[] traces) =>
            new([.. traces.Select(trace => stations[trace])], new(1, traces.Length, 64, [.. traces.SelectMany(_ => wave)]), 0);
        var set = new TraceSet(
            stations,
            [.. all.Where(trace => !isDead(trace % Channels))],
            [.. all.Where(trace => isDead(trace % Channels))],
            0.004,
            Read
        );
        var trials = new HiddenTrials(set, SurveyScales.Measure(set), wholeGaps: true).Choose(4, seed: 1);
        Assert.Equal(4, trials.Length);
        return trials;
    }
}
