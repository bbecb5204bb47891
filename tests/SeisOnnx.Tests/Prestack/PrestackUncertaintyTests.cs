using SeisOnnx.Synthetic;
using SeisOnnx.Tests.Harness;
using SeisOnnx.Tests.Interpolation;
using SeisOnnx.Tests.Jobs;

namespace SeisOnnx.Tests.Prestack;

/// <summary>The standard deviations of traces that are predicted across gathers.</summary>
public sealed class PrestackUncertaintyTests : FolderTest
{
    private const int Channels = 16;

    private static readonly SegyBuilder Line = Noisy(DippingEarth.Line(shots: 16, Channels));

    private string[] Known => ["--analysis", Write("analysis.yaml", AnalysisTests.OfDippingEarth)];

    [Fact]
    public void About_nine_in_ten_true_samples_lie_within_the_interval_in_shards_too()
    {
        bool[] live = [.. Enumerable.Range(0, Line.Traces.Count).Select(trace => !new SeededRandom(1, trace).Chance(0.3))];
        string[] command = ["interpolate", Write("in.sgy", Line.Dead(trace => !live[trace])), .. Known];
        var deviations = SameWhenSplit(command);
        Assert.InRange(UncertaintyTests.Cover(Line.Traces, Load(At("whole.sgy")), deviations, live), 0.85, 0.97);
        Assert.DoesNotContain(deviations.Keep(live).Values, value => value != 0);
    }

    [Fact]
    public void The_kriging_variance_is_larger_amid_dead_shots_than_in_a_lone_trace()
    {
        const int Lone = 2 * Channels + 8;
        string input = Write("in.sgy", Line.Dead(trace => trace == Lone || trace / Channels is >= 7 and <= 11));
        string variance = Write("variance.yaml", AnalysisTests.OfDippingEarth + "\n      varianceWeights: [1, 0, 0, 0]");
        Run("interpolate", input, At("out.sgy"), "--analysis", variance, "--uncertainty", At("sigma.npy"));
        var deviations = Load(At("sigma.npy"));
        Assert.InRange(deviations[9 * Channels + 8].ToArray().Max() / deviations[Lone].ToArray().Max(), 1.3, 30);
    }

    [Fact]
    public void A_regular_grid_has_none_where_a_trace_was_recorded_on_a_cell_and_honest_ones_elsewhere()
    {
        var thinned = Line.Only(Enumerable.Range(0, Line.Traces.Count).Where(trace => !new SeededRandom(1, trace).Chance(0.3)));
        var deviations = SameWhenSplit(["regularise", Write("in.sgy", thinned), "--bin", "12.5", "--offset-step", "25", .. Known]);
        bool[] dead = Array.ConvertAll(Line.Column(At("whole.sgy"), SegyBuilder.Code), code => code == 2);
        bool[] sure = [.. Enumerable.Range(0, deviations.Count).Select(trace => !deviations[trace].ContainsAnyExcept(0))];
        Assert.Equal(thinned.Traces.Count + dead.Count(flag => flag), sure.Count(flag => flag));
        var truth = Noisy(Line with { Traces = DippingEarth.At(Line, At("whole.sgy")) }).Traces;
        Assert.InRange(UncertaintyTests.Cover(truth, Load(At("whole.sgy")), deviations, sure), 0.8, 0.98);
    }

    [Fact]
    public void A_trace_that_only_its_own_gather_could_restore_is_marked_as_unknown()
    {
        const int Lost = 100;
        var holed = Line.Dead(trace => trace is 40 or Lost);
        string plain = Write("plain.sgy", holed);
        foreach (int field in (int[])[DippingEarth.SourceX, DippingEarth.SourceY, SegyBuilder.GroupX, DippingEarth.GroupY])
        {
            var values = Line.Column(plain, field);
            holed = holed.With(field, trace => trace == Lost ? 0 : values[trace]);
        }
        var done = Run(["interpolate", Write("in.sgy", holed), At("out.sgy"), "--uncertainty", At("sigma.npy"), .. Known]);
        Assert.Contains("has NaN for 1 traces, from trace 101", done.Error, StringComparison.Ordinal);
        var stored = System.Runtime.InteropServices.MemoryMarshal.Cast<byte, float>(
            File.ReadAllBytes(At("sigma.npy")).AsSpan()[^(4 * Line.Traces.Values.Length)..]
        );
        Assert.Equal(DippingEarth.Samples, stored.ToArray().Count(float.IsNaN));
    }

    private static SegyBuilder Noisy(SegyBuilder segy)
    {
        Imperfections.AddNoise(new SeededRandom(3), segy.Traces, 0.1);
        return segy;
    }

    // Also holds the result to that of a job without the uncertainty.
    private Panel SameWhenSplit(string[] command)
    {
        AssertSameWhenSplit(2, output => [.. command, output, "--uncertainty", output + ".sigma.sgy"]);
        Assert.Equal(File.ReadAllBytes(At("whole.sgy.sigma.sgy")), File.ReadAllBytes(At("split.sgy.sigma.sgy")));
        Run([.. command, At("plain.sgy")]);
        Assert.Equal(File.ReadAllBytes(At("plain.sgy")), File.ReadAllBytes(At("whole.sgy")));
        return Load(At("whole.sgy.sigma.sgy"));
    }
}
