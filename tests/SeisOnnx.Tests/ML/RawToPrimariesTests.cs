using SeisOnnx.Metrics;
using SeisOnnx.Tests.Harness;

namespace SeisOnnx.Tests.ML;

public sealed class RawToPrimariesTests : FolderTest
{
    [Fact]
    [Trait("Tier", "slow")]
    public void The_shipped_pipeline_takes_a_line_with_spikes_dead_traces_and_multiples_to_its_primaries()
    {
        const int Shots = 12;
        var line = MarineLines.Towed(multiples: true, Shots);
        var primaries = MarineLines.Towed(multiples: false, Shots).Traces;
        bool[] live = [.. Enumerable.Range(0, primaries.Count).Select(trace => trace / 30 != 5 && trace % 17 != 8)];
        var raw = line.Traces.Copy();
        float peak = raw.Values.Max();
        for (int trace = 3; trace < raw.Count; trace += 23)
        {
            raw[trace][trace % 150 + 20] += 10 * peak;
        }
        string input = Write("raw.sgy", line with { Traces = raw.Keep(live) });

        Run("run", "raw-to-primaries", "--input", input, "--output", At("out.sgy"));

        // Without its spikes and holes, the line would still have its multiples. So each of the three steps is needed to beat that.
        var result = Load(At("out.sgy"));
        double complete = Recovery.Of(primaries.Values, line.Traces.Values).SnrDb;
        Assert.InRange(Recovery.Of(primaries.Values, result.Values).SnrDb - complete, 5, 60);
        Assert.InRange(Events.Snr(primaries, result, live) - complete, 5, 60);
    }
}
