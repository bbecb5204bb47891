using SeisOnnx.Tests.Harness;
using static SeisOnnx.Tests.Harness.SegyBuilder;

namespace SeisOnnx.Tests.Geometry;

/// <summary>What in a field file is data, and at what time and scale.</summary>
public sealed class DataTests : FieldFileTest
{
    private static readonly Panel Truth = EventsAt(40, trace => trace);

    [Fact]
    public void A_plain_file_has_no_finding_and_no_warning()
    {
        var info = Run("info", Write("in.sgy", Holed(Truth, 7, 20)), "--json").Json;
        Assert.Empty(info["findings"]!.AsArray());
        Assert.Empty(info["warnings"]!.AsArray());
    }

    [Theory]
    [InlineData(1e30)]
    [InlineData(-999.25)]
    [InlineData(float.MinValue)]
    public void Null_traces_and_null_samples_are_restored_and_spoil_no_neighbour(double value)
    {
        var stored = Changed((trace, t, sample) => trace == 10 || (trace == 21 && t is > 25 and < 40) ? value : sample);
        AssertRestored(Truth, Restore(Holed(stored, 11, 22)), 10, 11, 21, 22);
        AssertWarned("null value");
    }

    [Fact]
    public void A_null_value_can_be_named_or_declared_to_be_data()
    {
        var odd = Changed((trace, t, sample) => trace == 21 && t == 33 ? 4321.5 : sample);
        AssertRestored(Truth, Restore(new(odd), "--null-value", "4321.5"), 21);
        var nines = Changed((trace, _, sample) => trace == 10 ? -999.25 : sample);
        Assert.Equal(nines.Values, Restore(new(nines), "--null-value", "0").Values);
    }

    [Fact]
    public void A_constant_trace_is_dead()
    {
        AssertRestored(Truth, Restore(new(Changed((trace, _, sample) => trace == 10 ? 0.5 : sample))), 10);
        AssertWarned("constant traces");
    }

    [Theory]
    [InlineData("interpolate")]
    [InlineData("enhance")]
    public void Auxiliary_traces_are_copied_and_reach_no_channel(string verb)
    {
        var stored = Changed((trace, t, sample) => trace == 1 ? 1e6 * Math.Sin(t) : sample).Keep(Truth.Without(0, 3));
        var output = Process(verb, new SegyBuilder(stored).With(Code, i => i < 2 ? 4 + 2 * i : 1));
        Assert.Equal(stored.Take([0, 1]).Values, output.Take([0, 1]).Values);
        Assert.All(output.Take([2, 3]).Values, sample => Assert.InRange(sample, -3e4, 3e4));
        AssertFound("2 traces are auxiliary");
    }

    [Fact]
    public void Padding_outside_a_cube_stays_empty_unless_asked_for()
    {
        var truth = EventsAt(120, i => i / 12 + i % 12);
        var file = Holed(truth, [79, .. Enumerable.Range(0, 120).Where(i => i / 12 + i % 12 < 6)]).AsCube(12);
        var output = Restore(file);
        AssertRestored(truth, output, 79);
        Assert.All(output[0].ToArray(), sample => Assert.Equal(0, sample));
        AssertWarned("padding");
        Assert.Contains(Restore(file, "--extrapolate")[5].ToArray(), sample => sample != 0);
    }

    [Theory]
    [InlineData(0)]
    [InlineData(double.NaN)]
    public void A_sloping_top_mute_carries_on_across_a_gap(double blank)
    {
        var layers = Events.Layers(40, 120);
        var muted = Events.Of(1, 40, 120, (_, trace, t) => t < 10 + 2 * trace ? blank : layers[trace][t]);
        var output = Restore(Holed(muted, 20, 21, 22, 23, 24));
        Assert.All(output[24][..55].ToArray(), sample => Assert.Equal(0, sample));
        Assert.All(output[10][..30].ToArray(), sample => Assert.False(Math.Abs(sample) > 0));
        Assert.NotEqual(0, output[24][62]);
    }

    [Theory]
    [InlineData("interpolate")]
    [InlineData("enhance")]
    public void An_inner_mute_stays_muted(string verb)
    {
        var layers = Events.Layers(40, 120);
        var muted = Events.Of(1, 40, 120, (_, trace, t) => Math.Abs(t - 40 - trace) < 12 ? 0 : layers[trace][t]);
        var output = Process(verb, verb == "enhance" ? new(muted) : Holed(muted, 20));
        Assert.All(output[20][52..69].ToArray(), sample => Assert.Equal(0, sample));
        Assert.NotEqual(0, output[20][80]);
    }

    [Fact]
    public void A_large_mean_is_set_aside_and_put_back()
    {
        var plain = Process("enhance", new(Truth));
        var raised = Process("enhance", new(Changed((_, _, sample) => sample + 50_000)));
        var lowered = Events.Of(1, 40, 120, (_, trace, t) => raised[trace][t] - 50_000);
        AssertRestored(plain, lowered, [.. Enumerable.Range(0, 40)]);
        AssertFound("large mean");
    }

    [Fact]
    public void Envelopes_stay_positive()
    {
        var envelopes = Changed((trace, t, _) => 0.01 + Math.Exp(-Math.Pow((t - 30 - trace) / 3.0, 2)));
        Assert.InRange(Process("enhance", new(envelopes)).Values.Min(), 0, 0.1);
        AssertFound("never negative");
    }

    [Fact]
    public void Traces_with_different_delays_are_restored_at_their_true_times()
    {
        static int Shift(int trace) => trace < 20 ? 0 : 10;
        var stored = Changed((trace, t, _) => Value(trace, t + Shift(trace)));
        AssertRestored(stored, Restore(Holed(stored, 19, 20).With(Delay, i => 100 + 4 * Shift(i))), 19, 20);
        AssertFound("at their true times");
    }

    [Fact]
    public void Weighting_factors_are_applied_unless_they_were_already()
    {
        var stored = Changed((trace, _, sample) => sample * (1 << trace % 3));
        AssertRestored(stored, Restore(Holed(stored, 10, 21).With(Weighting, i => i % 3)), 10, 21);
        AssertFound("in true amplitudes");
        AssertRestored(Truth, Restore(Holed(Truth, 10, 21).With(Weighting, i => i % 3)), 10, 21);
        AssertFound("they are ignored");
    }

    private static Panel Changed(Func<int, int, double, double> change) =>
        Events.Of(1, 40, 120, (_, trace, t) => change(trace, t, Truth[trace][t]));
}
