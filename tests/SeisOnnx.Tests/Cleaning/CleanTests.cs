using System.Text.Json.Nodes;
using SeisOnnx.Numerics;
using SeisOnnx.Synthetic;
using SeisOnnx.Tests.Harness;
using static SeisOnnx.Tests.Harness.SegyBuilder;

namespace SeisOnnx.Tests.Cleaning;

/// <summary>A shot of exact hyperbolas, under noises that are written here and share nothing with the training's.</summary>
public sealed class CleanTests : FolderTest
{
    private const int Channels = 64;
    private const int Length = 400;

    private static readonly Panel Truth = Reflections(0.004);

    private static readonly Dictionary<string, Func<int, double, double>> Noises = new()
    {
        ["hum"] = (trace, time) =>
            trace % 4 == 1 ? Math.Sin(Math.Tau * 59.87 * time + trace) + 0.3 * Math.Sin(Math.Tau * 119.74 * time) : 0,
        ["spikes"] = (trace, time) => (trace, Math.Round(time / 0.004, 2)) is (5, 1) or (20, 150) or (20, 153) or (41, 398) ? 9 - trace : 0,
        ["swell"] = (trace, time) =>
            trace is (>= 10 and < 13) or (>= 40 and < 44)
                ? 2
                    * Math.Exp(-Math.Pow((time - 0.8) / 0.5, 2))
                    * (Math.Sin(Math.Tau * 4.3 * time + 2 * trace) + Math.Sin(Math.Tau * 7.1 * time + trace * trace))
                : 0,
        ["ground-roll"] = (trace, time) => 5 * Events.Ricker(time - 0.08 - OffsetOf(trace) / 520, peak: 11),
    };

    [Theory]
    [InlineData("hum", 35, 0.004)]
    [InlineData("hum", 35, 0.001)]
    [InlineData("spikes", 35, 0.004)]
    [InlineData("swell", 14, 0.004)]
    [InlineData("swell", 14, 0.002)]
    [InlineData("ground-roll", 9, 0.004)]
    [InlineData("ground-roll", 9, 0.003)]
    public void Each_noise_is_found_and_removed(string kind, double least, double interval)
    {
        var truth = Reflections(interval);
        var json = Clean(Add(truth, kind, interval), interval, "--noise", At("noise.sgy"));
        Assert.InRange(Snr(truth), least, 200);
        Assert.Equal([kind], json["noiseTraces"]!.AsObject().Where(found => found.Value!.AsArray().Count > 0).Select(found => found.Key));
        Assert.InRange(
            Events.Snr(Load(At("in.sgy")), Load(At("out.sgy")).Combine(1, Load(At("noise.sgy")), 1), new bool[Channels]),
            120,
            double.PositiveInfinity
        );
    }

    [Fact]
    public void The_summary_gives_the_fall_of_the_traces_that_changed()
    {
        var noisy = Add(Truth, "ground-roll");
        var json = Clean(noisy);
        var cleaned = Load(At("out.sgy"));
        double Fall(int trace) => 20 * Math.Log10(Statistics.Rms(noisy[trace - 1]) / Statistics.Rms(cleaned[trace - 1]));
        Assert.Equal(Traces(json, "ground-roll").Average(Fall), (double)json["removedDb"]!["ground-roll"]!, 0.02);
        Assert.InRange(520, (double)json["coneVelocities"]![0]!, (double)json["coneVelocities"]![1]!);
    }

    [Theory]
    [InlineData("--cone-slowest 100 --cone-fastest 200")]
    [InlineData("--ground-roll-highest 2")]
    public void Ground_roll_beyond_the_given_limits_stays(string options)
    {
        var noisy = Add(Truth, "ground-roll");
        Clean(noisy, 0.004, ["--only", "ground-roll", .. options.Split(' ')]);
        int[] far = [.. Enumerable.Range(20, Channels - 20)];
        Assert.InRange(Shots.SnrDb(noisy.Take(far), Load(At("out.sgy")).Take(far)), 25, double.PositiveInfinity);
    }

    [Fact]
    public void Slow_waves_on_a_short_spread_stay_with_a_warning_until_they_are_forced()
    {
        var slow = Events.Of(1, Channels, Length, (_, trace, t) => 20 * Events.Ricker(0.004 * t - 0.08 - (6 + 3 * trace) / 200.0, 11));
        string input = Write("in.sgy", Shot(slow.Plus(Truth), 0.004).With(Offset, trace => 6 + 3 * trace));
        Assert.Contains("--force-on ground-roll", Run("clean", input, At("out.sgy")).Error, StringComparison.Ordinal);
        Assert.Equal(File.ReadAllBytes(input), File.ReadAllBytes(At("out.sgy")));
        Run("clean", input, At("out.sgy"), "--force-on", "ground-roll");
        Assert.InRange(Load(At("out.sgy")).ShareOf(slow), -0.2, 0.2);
    }

    [Fact]
    public void Hum_is_taken_only_from_the_traces_that_have_it_and_its_frequency_is_told()
    {
        var json = Clean(Add(Truth, "hum"));
        Assert.Equal(59.87, (double)json["humHertz"]!, 0.011);
        int[] struck = [.. Enumerable.Range(0, Channels / 4).Select(i => 4 * i + 2)];
        Assert.Empty(struck.Except(Traces(json, "hum")));
        // A trace's own signal passes the test now and then, and then loses next to nothing.
        Assert.InRange(Traces(json, "hum").Except(struck).Count(), 0, 2);
        Assert.Equal(Truth[0].ToArray(), Load(At("out.sgy"))[0].ToArray());
    }

    [Fact]
    public void A_disconnected_channel_is_zeroed_and_one_that_is_only_weak_is_kept()
    {
        var random = new SeededRandom(4);
        var shot = Events.Of(1, Truth.Traces, Truth.Samples, (_, trace, t) =>
            trace == 12 ? 1e-5 * random.Normal() : Truth[trace][t] * (trace == 40 ? 1e-4 : 1)
        );
        Assert.Equal([13], Clean(shot)["channelRules"]!["silent"]!.Numbers());
        Assert.Equal(shot.Keep(shot.Without(12)).Values, Load(At("out.sgy")).Values);
        Assert.Equal(1, (int)Run("interpolate", At("out.sgy"), At("restored.sgy"), "--json").Json["restoredTraces"]!);
    }

    [Fact]
    public void Bad_channels_are_restored_or_reversed()
    {
        var random = new SeededRandom(1);
        int[] reversed = [7, 20, 22, 30, 31, 32, 63];
        var noisy = Events.Of(1, Channels, Length, (_, trace, t) => trace is 13 or 50 ? 0.02 * trace * random.Normal()
            : reversed.Contains(trace) ? -Truth[trace][t]
            : Truth[trace][t]);
        var json = Clean(noisy);
        Assert.Equal([14, 51], Traces(json, "noisy-channels"));
        Assert.Equal(reversed.Select(trace => trace + 1), Traces(json, "reversed-channels"));
        Assert.Equal(Truth.Take(reversed).Values, Load(At("out.sgy")).Take(reversed).Values);
        Assert.InRange(Snr(Truth), 28, 200);
    }

    [Fact]
    public void A_static_shift_or_a_weak_channel_is_no_fault()
    {
        var uneven = Events.Of(1, Channels, Length, (_, trace, t) =>
            trace == 20 ? Truth[trace][Math.Max(0, t - 4)] : (trace == 40 ? 0.3 : 1) * Truth[trace][t]
        );
        Clean(uneven, 0.004, "--only", "channels");
        Assert.Equal(File.ReadAllBytes(At("in.sgy")), File.ReadAllBytes(At("out.sgy")));
    }

    [Fact]
    public void Good_data_comes_back_byte_for_byte()
    {
        Clean(Truth);
        Assert.Equal(File.ReadAllBytes(At("in.sgy")), File.ReadAllBytes(At("out.sgy")));
    }

    [Fact]
    public void A_strong_low_reflection_at_the_speed_of_water_is_not_ground_roll()
    {
        var marine = Events.Of(1, Channels, Length, (_, trace, t) =>
            0.1 * Truth[trace][t] + 2 * Events.Ricker(0.004 * t - double.Hypot(0.12, OffsetOf(trace) / 1500), 16)
        );
        Clean(Add(marine, "swell"));
        Assert.InRange(Snr(marine), 16, 200);
    }

    [Fact]
    public void Mutes_dead_traces_and_auxiliary_traces_stay()
    {
        var noisy = Add(Add(Truth, "swell"), "hum");
        Enumerable.Range(0, Channels).ToList().ForEach(trace => noisy[trace][..(20 + trace)].Clear());
        noisy[30].Clear();
        noisy[0].Clear();
        noisy[0][3] = 1000;
        Run("clean", Write("in.sgy", Shot(noisy, 0.004).With(Code, trace => trace == 0 ? 4 : 1)), At("out.sgy"));
        var cleaned = Load(At("out.sgy"));
        Assert.Equal(noisy.Take([0, 30]).Values, cleaned.Take([0, 30]).Values);
        Assert.All(Enumerable.Range(1, Channels - 1), trace => Assert.False(cleaned[trace][..(20 + trace)].ContainsAnyExcept(0)));
        Assert.Equal(Shot(cleaned, 0.004).With(Code, trace => trace == 0 ? 4 : 1).ToBytes(), File.ReadAllBytes(At("out.sgy")));
        Assert.NotEqual(noisy[11].ToArray(), cleaned[11].ToArray());
    }

    [Theory]
    [InlineData("--only", "hum")]
    [InlineData("--skip", "swell,ground_roll")]
    public void Kinds_that_are_not_wanted_stay(params string[] options)
    {
        var withSwell = Add(Truth, "swell");
        Assert.Null(Clean(Add(withSwell, "hum"), 0.004, options)["noiseTraces"]!["swell"]);
        Assert.InRange(Snr(withSwell), 35, 200);
    }

    [Fact]
    public void An_array_without_an_interval_says_what_was_skipped()
    {
        var cube = Events.Planes(24, 96, lines: 3);
        var spiky = cube.Copy();
        spiky[30][50] += 1e5f;
        var outcome = Run("clean", Write("cube.npy", spiky), At("out.npy"), "--json", "--report", At("r.html"));
        Assert.Contains("--sample-interval", outcome.Error, StringComparison.Ordinal);
        Assert.Equal(["swell", "ground-roll"], outcome.Json["skipped"]!.AsArray().Select(word => (string?)word));
        Assert.Equal([31], Traces(outcome.Json, "spikes"));
        Assert.InRange(Events.Snr(cube, Load(At("out.npy")), new bool[cube.Count]), 40, 200);
        Assert.Contains("Where each noise was found", File.ReadAllText(At("r.html")), StringComparison.Ordinal);
    }

    [Theory]
    [InlineData(1, 1)]
    [InlineData(2, 500)]
    [InlineData(40, 7)]
    [InlineData(9, 50)]
    public void Tiny_files_are_no_trouble(int traces, int samples)
    {
        var random = new SeededRandom(2);
        Clean(Events.Of(1, traces, samples, (_, _, _) => random.Normal()));
        Assert.All(Load(At("out.sgy")).Values, value => Assert.InRange(value, -10, 10));
    }

    [Theory]
    [InlineData("--only swel", "Did you mean 'swell'?")]
    [InlineData("--only hum --skip hum", "leave no kind")]
    [InlineData("--model interpolate", "is a model for the task 'interpolate', not 'clean'")]
    [InlineData("--force-on spikes", "only swell, ground-roll and hum can be forced")]
    [InlineData("--force-on swell --skip swell", "both asked for and skipped")]
    [InlineData("--cone-slowest 200", "Give both or neither")]
    [InlineData("--cone-slowest 900 --cone-fastest 300", "the slower first")]
    public void Wrong_options_are_refused(string options, string message) =>
        Refused(message, ["clean", Write("in.sgy", Shot(Truth, 0.004)), At("out.sgy"), .. options.Split(' ')]);

    [Fact]
    public void Shards_give_the_same_bytes_and_the_same_findings()
    {
        Run("run", "contaminate", "--input", Write("line.sgy", DippingEarth.Line(shots: 6, channels: 32)), "--output", At("in.sgy"));
        var (whole, merged) = AssertSameWhenSplit(3, output => ["clean", At("in.sgy"), output]);
        Assert.NotEmpty(Traces(whole.Json, "hum"));
        Assert.Equal($"{whole.Json["noiseTraces"]} {whole.Json["humHertz"]}", $"{merged.Json["noiseTraces"]} {merged.Json["humHertz"]}");
    }

    [Theory]
    [InlineData(5, 0)]
    [InlineData(20, 0)]
    [InlineData(30, 1)]
    public void Love_waves_meet_their_boundary_conditions(double hertz, int mode)
    {
        double c = Dispersion.Love(hertz, mode, thickness: 20, layer: 300, halfSpace: 700);
        double inLayer = Math.Tau * hertz * Math.Sqrt(1 / 300.0 / 300 - 1 / c / c);
        double below = Math.Tau * hertz * Math.Sqrt(1 / c / c - 1 / 700.0 / 700);
        // The displacement is cos(k z) in the layer and decays below it. The stress must be the same on both sides.
        Assert.Equal(1, 300 * 300 * inLayer * Math.Tan(20 * inLayer) / (700 * 700 * below), 0.001);
        Assert.Equal(mode, (int)(20 * inLayer / Math.PI));
    }

    private static double OffsetOf(int trace) => 30 + 10 * trace;

    // With a little background noise, as every recording has.
    private static Panel Reflections(double interval)
    {
        var random = new SeededRandom(0);
        double[] times = [.. Enumerable.Range(0, 24).Select(i => 0.1 + 0.06 * i + 0.04 * random.Uniform())];
        double Value(int trace, double time) =>
            times
                .Select(
                    (zero, i) => Math.Sin(2.4 * i + 1) * Events.Ricker(time - double.Hypot(zero, OffsetOf(trace) / (1900 + 700 * zero)), 30)
                )
                .Sum();
        return Events.Of(1, Channels, (int)(Length * 0.004 / interval), (_, trace, t) =>
            Value(trace, t * interval) + 0.003 * random.Normal()
        );
    }

    private static Panel Add(Panel data, string kind, double interval = 0.004) =>
        Events.Of(1, data.Traces, data.Samples, (_, trace, t) => data[trace][t] + Noises[kind](trace, t * interval));

    private static SegyBuilder Shot(Panel traces, double interval) =>
        new SegyBuilder(traces) { Binary = [(3217, 2, (long)Math.Round(1e6 * interval))] }
            .With(Interval, _ => (long)Math.Round(1e6 * interval))
            .With(SegyBuilder.Shot, _ => 1)
            .With(Channel, trace => trace + 1)
            .With(Cdp, _ => 0)
            .With(Offset, trace => (long)OffsetOf(trace));

    private static IEnumerable<int> Traces(JsonNode json, string kind) =>
        json["noiseTraces"]![kind]!.AsArray().Select(trace => (int)trace!);

    private JsonNode Clean(Panel noisy, double interval = 0.004, params string[] options) =>
        Run(["clean", Write("in.sgy", Shot(noisy, interval)), At("out.sgy"), "--json", .. options]).Json;

    private double Snr(Panel truth) => Events.Snr(truth, Load(At("out.sgy")), new bool[truth.Count]);
}
