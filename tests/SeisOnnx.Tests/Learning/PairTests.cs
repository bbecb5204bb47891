using SeisOnnx.Metrics;
using SeisOnnx.NetworkInputs;
using SeisOnnx.Numerics;
using SeisOnnx.Pairs;
using SeisOnnx.Signal;
using SeisOnnx.Tests.Harness;
using SeisOnnx.Training;
using SeisOnnx.Training.Data;
using SeisOnnx.Training.Recipes;
using static SeisOnnx.Tests.Harness.SegyBuilder;
using static SeisOnnx.Tests.Learning.Shots;

namespace SeisOnnx.Tests.Learning;

/// <summary>Matching a target to its input, and all that is chosen before a network is trained.</summary>
public sealed class PairTests : FolderTest
{
    [Fact]
    public void A_target_that_is_sorted_otherwise_is_matched_by_its_headers()
    {
        int[] order = [.. Taught.OrderBy(trace => trace % Channels)];
        using var files = Open(AsFile(Raw).Only(order));
        Assert.StartsWith("shot and channel", files.Target!.Match.By, StringComparison.Ordinal);
        Assert.Equal(Enumerable.Range(0, Raw.Count).Select(trace => Array.IndexOf(order, trace)), files.Target.Match.Partners);
    }

    [Fact]
    public void Shots_that_were_numbered_anew_do_not_match_the_wrong_traces()
    {
        using var files = Open(AsFile(Raw).With(Shot, trace => 1 + trace / Channels / 2).Only(Taught));
        Assert.StartsWith("CDP and offset", files.Target!.Match.By, StringComparison.Ordinal);
        Assert.Equal(Taught, Enumerable.Range(0, Raw.Count).Where(trace => files.Target.Match.Partners[trace] >= 0));
    }

    [Fact]
    public void Arrays_are_matched_by_position_and_blank_traces_teach_nothing()
    {
        var target = Raw.Keep([.. Enumerable.Range(0, Raw.Count).Select(Taught.Contains)]);
        using var files = PairFiles.Open(new() { Input = Write("in.npy", Raw), Target = Write("target.npy", target) }, Work.Serial);
        Assert.Equal(("position", Taught.Length), (files.Target!.Match.By, files.Target.Match.Count));
    }

    [Theory]
    [InlineData(2000, 0, "resampled from 2 to 4 ms")]
    [InlineData(4000, 60, "starts 60 ms later")]
    [InlineData(3000, -18, "starts 18 ms earlier")]
    public void A_target_on_another_time_axis_is_read_on_the_inputs(int microseconds, int delayMs, string remark)
    {
        var stored = Of(Length * 4000 / microseconds, (x, t) => Value(x, (1000.0 * delayMs + t * microseconds) / 4000));
        var segy = AsFile(stored).With(Interval, _ => microseconds).With(109, _ => delayMs) with { Binary = [(3217, 2, microseconds)] };
        using var files = Open(segy.Only(Taught));
        Assert.Contains(remark, files.Target!.TimeRemark, StringComparison.Ordinal);
        var read = files.Target.Read(files.Input.Whole(1), areWaves: true);
        Assert.Equal(delayMs > 0, float.IsNaN(read[5][3]));
        Assert.InRange(Recovery.Of(Raw[Channels + 5][25..^12], read[5][25..^12]).SnrDb, 35, double.PositiveInfinity);
    }

    [Theory]
    [InlineData("is 120 ms later than", "shift")]
    [InlineData("by another time on each trace", "statics")]
    [InlineData("does not resemble", "other")]
    public void A_target_whose_events_lie_elsewhere_is_refused_with_the_cause(string cause, string change)
    {
        var target = Of(Length, (x, t) => change switch
            {
                "shift" => Value(x, t - 30),
                "statics" => Value(x, t - x * 37 % 61 + 30),
                _ => new SeededRandom(x, t).Normal(),
            });
        Refused(cause, "learn", Write("in.sgy", AsFile(Raw)), Write("target.sgy", AsFile(target).Only(Taught)), At("model.onnx"));
    }

    [Fact]
    public void What_cannot_be_matched_is_refused()
    {
        string input = Write("in.sgy", AsFile(Raw));
        Refused("cannot be matched", "learn", input, Write("blank.sgy", new SegyBuilder(Raw.Take(Taught)).With(Cdp, _ => 0)), At("m.onnx"));
        Refused("cut or resampled", "learn", input, Write("short.npy", Of(100, (x, t) => Value(x, t))), At("m.onnx"));
        string target = Write("target.sgy", AsFile(Raw).Only(Taught));
        Refused("A guide needs one for each", "learn", input, target, At("m.onnx"), "--guide", target);
        Refused("same file", "learn", input, target, target);
        Refused("No model is named", "learn", input, target);
        Refused("two must be complete and one decimated", "learn", input, At("m.onnx"));
    }

    [Fact]
    public void A_mute_and_its_taper_are_not_learnt_from()
    {
        using var files = Open(AsFile(Of(Length, (x, t) => t < 30 ? 0 : Value(x, t))).Only(Taught));
        var line = files.Read(files.Split!.Training[0], 0);
        Assert.Equal(42, line.Known[3].IndexOf(1));
        Assert.Equal(42.0 / Length, line.Muted, 3);
    }

    [Fact]
    public void Whole_gathers_are_held_out()
    {
        using var files = Open(AsFile(Raw).Only(Taught));
        Assert.Equal("1 of 3 gathers", files.Split!.Description);
        Assert.Equal(Channels, Assert.Single(Taught.Where(files.Split.IsHeldOut).CountBy(trace => trace / Channels)).Value);
    }

    [Theory]
    [InlineData("filter", nameof(TargetGain.Constant), 50)]
    [InlineData("time gain", nameof(TargetGain.ByTime), 20)]
    [InlineData("agc", nameof(TargetGain.Levelled), 20)]
    public void The_scaling_follows_the_targets_gain(string process, string gain, double leastDb)
    {
        var raw = Of(Length, (x, t) => Value(x, t) * Math.Exp(-t / 60.0) * (1 + x * 7 % 5));
        var target = process switch
        {
            "filter" => Of(Length, (x, t) => 1e3 * (raw[x][t] - (t > 2 ? 0.6 * raw[x][t - 3] : 0))),
            "time gain" => Of(Length, (x, t) => raw[x][t] * Math.Pow(t + 20, 2)),
            _ => ModelInput.Over(raw.Copy(), Envelope.Rms([raw], null, 0, 32)),
        };
        using var files = Open(AsFile(target).Only(Taught), raw);
        var sample = new PairSample(files, Work.Serial);
        var pairs = RecipeChoice.Of(new(), files, sample, new(), Work.Serial).Data.Pairs!;
        Assert.Equal(gain, pairs.Gain.ToString());
        var score = MatchingFit.Score(sample.Inputs(pairs), sample.HeldOut, line => line.Truth, Work.Serial)[0];
        Assert.InRange(score.SnrDb, leastDb, double.PositiveInfinity);
    }

    [Theory]
    [InlineData(true, false)]
    [InlineData(false, true)]
    [InlineData(false, false)]
    public void Time_and_offset_are_inputs_only_where_the_process_depends_on_them(bool byTime, bool byOffset)
    {
        double Echo(int x, int t) => (byTime && t > Length / 2) || (byOffset && x % Channels >= Channels / 2) ? 0.6 : -0.6;
        var target = Of(Length, (x, t) => Value(x, t) + Echo(x, t) * Value(x, t - 2) + 0.05 * new SeededRandom(x, t).Normal());
        using var files = Open(AsFile(target).Only(Taught));
        var pairs = RecipeChoice.Of(new(), files, new PairSample(files, Work.Serial), new(), Work.Serial).Data.Pairs!;
        Assert.Equal((byTime, byOffset), (pairs.Time, pairs.Offset));
    }

    [Fact]
    public void A_trace_a_million_times_weaker_than_its_neighbours_is_shown_at_their_level()
    {
        var line = Of(Length, (x, t) => Value(x, t) * (x == 7 ? 1e-6 : 1));
        var shown = new PairedInputs { OwnSamples = 32 }
            .Prepare(new(line, line.Without()))
            .Channels[0];
        Assert.InRange(Statistics.Rms(shown[7]), 0.8, 1.1);
    }

    [Fact]
    public void A_profile_has_a_sines_frequency_and_level()
    {
        var sine = Events.Of(1, 8, 1000, (_, _, t) => Math.Sqrt(2) * Math.Sin(Math.Tau * 0.1 * t));
        var (frequency, coherence, levelDb) = DataProfile.Of(sine, sine.Without(), gainPower: 10)!.Value;
        Assert.Equal([0.1, 1, 60.2], [frequency, coherence, levelDb], (a, b) => Math.Abs(a / b - 1) < 0.01);
    }

    private PairFiles Open(SegyBuilder target, Panel? input = null) =>
        PairFiles.Open(new() { Input = Write("in.sgy", AsFile(input ?? Raw)), Target = Write("target.sgy", target) }, Work.Serial);
}
