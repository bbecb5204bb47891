using SeisOnnx.Masks;
using SeisOnnx.Metrics;
using SeisOnnx.Tests.Harness;
using static SeisOnnx.Tests.Harness.SegyBuilder;

namespace SeisOnnx.Tests.ML;

/// <summary>What the default chain promises about a user's file.</summary>
public sealed class InterpolateTests : FolderTest
{
    private static readonly Panel Truth = Events.Planes();
    private static readonly int[] Dead = [0, 10, 11, 30];
    private static readonly bool[] Live = Truth.Without(Dead);

    [Fact]
    public void Dead_flag_wins_over_nonzero_samples_and_only_those_traces_and_flags_change()
    {
        var noisy = Truth.Copy();
        Array.ForEach(Dead, trace => noisy[trace].Fill(trace == 30 ? float.NaN : 3e4f));
        var segy = new SegyBuilder(noisy).With(Code, i => i is 0 or 10 ? 2
            : i == 11 ? 3
            : 0);
        Run("interpolate", Write("in.sgy", segy), At("out.sgy"));

        var expected = Truth.Copy();
        expected.CopyFrom(Load(At("out.sgy")), [.. Live.Select(live => !live)]);
        Assert.Equal(
            (segy with { Traces = expected }).With(Code, i => i is 0 or 10 or 11 ? 1 : 0).ToBytes(),
            File.ReadAllBytes(At("out.sgy"))
        );
        Assert.InRange(Events.Snr(Truth, expected, Live), 22, 100);
    }

    [Fact]
    public void With_nothing_missing_the_output_equals_the_input()
    {
        Run("interpolate", Write("in.sgy", new SegyBuilder(Truth)), At("out.sgy"));
        Assert.Equal(File.ReadAllBytes(At("in.sgy")), File.ReadAllBytes(At("out.sgy")));
    }

    [Theory]
    [InlineData(1e-30f)]
    [InlineData(3.7e30f)]
    public void The_amplitude_scale_does_not_matter(float scale)
    {
        var holed = Truth.Keep(Live);
        var scaled = new Panel(1, holed.Traces, holed.Samples, Array.ConvertAll(holed.Values, value => value * scale));
        double Agreement(Func<Panel, Panel> restore) =>
            Recovery.Of(restore(holed).Values, Array.ConvertAll(restore(scaled).Values, value => value / scale)).SnrDb;
        Assert.InRange(Agreement(line => InterpolateInFloat32(line)), 90, double.PositiveInfinity);
        // In integers, a last bit in the inputs can move a byte by a whole step.
        Assert.InRange(Agreement(line => Interpolate(line)), 70, double.PositiveInfinity);
    }

    [Theory]
    [InlineData("network", 1, 1400)]
    [InlineData("network", 1, 100)]
    [InlineData("network", 12, 20)]
    [InlineData("wiener", 1, 100)]
    [InlineData("pocs", 1, 300)]
    public void The_thread_count_does_not_change_a_bit(string method, int lines, int traces)
    {
        var truth = lines > 1 ? Events.Planes(traces, 100, lines) : Events.Layers(traces, 150);
        var holed = truth.Keep(TraceMask.Random(0.4).Keeps(truth));
        Assert.Equal(
            Interpolate(holed, "--method", method, "--threads", "1").Values,
            Interpolate(holed, "--method", method, "--threads", "3").Values
        );
    }

    [Fact]
    public void Panels_leave_no_seams()
    {
        var truth = Events.Layers(700, 1100);
        bool[] live = TraceMask.Regular(3).Keeps(truth);
        var restored = Interpolate(truth.Keep(live));
        using var survey = Survey.Open(At("holed.npy"));
        var last = survey.Windows().Last();
        double Error(int trace, int traces, int sample, int samples) =>
            Recovery
                .Sum(
                    Enumerable
                        .Range(trace, traces)
                        .Select(i => Recovery.Of(truth[i].Slice(sample, samples), restored[i].Slice(sample, samples)))
                )
                .Rmse;
        (int across, int down) = (last.Traces.CoreStart, last.Samples.CoreStart);
        Assert.True(across > 0 && down > 0, "The line must be cut both ways.");
        Assert.InRange(Error(across - 3, 6, 50, 1000), 0, 1.5 * Error(across - 60, 120, 50, 1000));
        Assert.InRange(Error(20, 660, down - 4, 8), 0, 1.5 * Error(20, 660, down - 100, 200));
    }

    [Theory]
    [InlineData(1, 2, 1)]
    [InlineData(1, 3, 5)]
    [InlineData(1, 37, 9)]
    [InlineData(2, 2, 3)]
    [InlineData(3, 7, 33)]
    public void Any_size_works_with_every_method(int lines, int traces, int samples) =>
        Assert.All(["network", "wiener", "pocs", "cubic", "linear"], method =>
        {
            var flat = Events.Of(lines, traces, samples, (_, _, t) => 1 + Math.Cos(t));
            // One or two live traces have a flat wavenumber spectrum, from which POCS can draw nothing.
            Assert.InRange(
                Events.Snr(flat, Interpolate(flat.Keep(flat.Without(1)), "--method", method), flat.Without(1)),
                method == "pocs" ? 0 : 3,
                double.PositiveInfinity
            );
        });

    [Fact]
    public void A_dead_inline_and_a_dead_crossline_come_back_with_their_crossing()
    {
        var truth = Events.Planes(18, 100, lines: 16);
        bool[] live = [.. Enumerable.Range(0, truth.Count).Select(i => i / 18 != 7 && i % 18 != 9)];
        var restored = Interpolate(truth.Keep(live));
        Assert.InRange(Events.Snr(truth, restored, live), 25, 100);
        Assert.InRange(Events.Snr(truth, restored, truth.Without(7 * 18 + 9)), 20, 100);
    }

    [Fact]
    public void Gathers_do_not_leak_and_one_without_a_live_trace_is_left_and_reported()
    {
        var holed = Truth.Keep(Live);
        var shots = new SegyBuilder(
            new Panel(1, 48 + 20 + 30, 120, [.. holed.Values, .. new float[20 * 120], .. Events.Layers(30, 120).Values])
        )
            .With(Shot, i => i < 48 ? 1
                : i < 68 ? 2
                : 3)
            .With(Code, i => i is >= 48 and < 68 ? 2 : 1);
        var outcome = Run("interpolate", Write("in.sgy", shots), At("out.sgy"), "--json");
        Assert.Equal([.. Interpolate(holed).Values, .. shots.Traces.Values[(48 * 120)..]], Load(At("out.sgy")).Values);
        Assert.Equal(20, shots.Column(At("out.sgy"), Code).Count(code => code == 2));
        Assert.Equal((4, 20), ((int)outcome.Json["restoredTraces"]!, (int)outcome.Json["missingTraces"]!));
        Assert.Contains("no live trace in shot 2", outcome.Error, StringComparison.Ordinal);
    }

    [Fact]
    public void A_gap_too_wide_is_named()
    {
        var line = Events.Layers(120, 64);
        string input = Write("in.npy", line.Keep(line.Without([5, .. Enumerable.Range(50, 40)])));
        Assert.Contains(
            "too wide to restore: traces 51 to 90 (the section).",
            Run("interpolate", input, At("out.npy")).Error,
            StringComparison.Ordinal
        );
    }

    [Theory]
    [InlineData("network")]
    [InlineData("pocs")]
    public void Muted_zones_stay_silent(string method)
    {
        var layers = Events.Layers(48, 200);
        var muted = Events.Of(1, 48, 200, (_, x, t) => t < 20 + 2 * x || t >= 180 ? 0 : layers[x][t]);
        var restored = Interpolate(muted.Keep(Live), "--method", method);
        Assert.All(Dead, trace =>
            Assert.False(restored[trace][..(16 + 2 * trace)].ContainsAnyExcept(0) || restored[trace][180..].ContainsAnyExcept(0))
        );
        Assert.InRange(Events.Snr(muted, restored, Live), 8, 100);
    }

    [Fact]
    public void Stray_samples_are_filled_and_the_rest_of_their_trace_is_kept()
    {
        var truth = Events.Layers(30, 100);
        var damaged = truth.Copy();
        (damaged[5][40], damaged[9][0]) = (float.NaN, float.PositiveInfinity);
        damaged[20][30..60].Fill(float.NaN);
        Assert.All(Interpolate(damaged).Values.Index(), sample =>
            Assert.Equal(truth.Values[sample.Index], sample.Item, float.IsFinite(damaged.Values[sample.Index]) ? 0 : 0.1)
        );
    }

    [Fact]
    public void A_spike_does_not_spoil_distant_traces()
    {
        var truth = Events.Layers(200, 100);
        var spiked = truth.Keep(truth.Without(20, 170));
        spiked[18][50] = 1e30f;
        Assert.InRange(Events.Snr(truth, Interpolate(spiked), truth.Without(170)), 25, 100);
    }

    [Fact]
    public void The_network_beats_wiener_on_aliased_events()
    {
        var truth = Events.Of(1, 64, 320, (_, x, t) =>
            Enumerable.Range(0, 6).Sum(n => (n % 2 - 0.6) * Events.Ricker(t - double.Hypot(30 + 41 * n, 3.4 * (x + 25)) + 60, 0.13))
        );
        bool[] live = TraceMask.Regular(2).Keeps(truth);
        Assert.InRange(
            Events.Snr(truth, Interpolate(truth.Keep(live)), live),
            Events.Snr(truth, Interpolate(truth.Keep(live), "--method", "wiener"), live) + 5,
            100
        );
    }

    [Fact]
    public void The_shipped_dncnn_restores_traces()
    {
        var truth = Events.Layers(48, 100);
        bool[] live = TraceMask.Gruzinov(1).Keeps(truth);
        Assert.InRange(Events.Snr(truth, Interpolate(truth.Keep(live), "--model", "dncnn"), live), 10, 100);
    }
}
