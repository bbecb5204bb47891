using System.Numerics;
using SeisOnnx.Geometry;
using SeisOnnx.Prestack;
using SeisOnnx.Tests.Harness;

namespace SeisOnnx.Tests.Prestack;

/// <summary>The balanced method, on a fixed spread of 24 receivers and 24 shots over flat layers, with known statics and gains.</summary>
public sealed class SurfaceTests
{
    private const int Count = 24;
    private const double Interval = 0.004;

    private static readonly Velocities[] Zones = [new(0, 0, new([0], [2000]), 2000)];
    private static readonly KrigingParameters Approach = new(MoveoutKind.Normal, 0.2, 64)
    {
        Statics = true,
        StationGains = true,
        SteadyDips = true,
    };

    private static readonly Stations[] Spread =
    [
        .. Enumerable.Range(0, Count * Count).Select(i => new Stations(new(12.5 + 25 * (i / Count), 0), new(25 * (i % Count), 0))),
    ];

    [Fact]
    public void A_tidy_survey_has_no_terms() => Assert.Equal(new SurfaceTerms(), Scan(Record(_ => 0, _ => 1)).Surface);

    [Fact]
    public void Residual_statics_and_gains_are_taken_out_and_put_back()
    {
        var set = Record(trace => 0.004 * Term(1, trace), trace => Math.Exp(0.4 * Term(2, trace)));
        var model = Scan(set);
        Assert.InRange(model.Surface!.ResidualDelays!.Spread(), 0.004, 0.007);
        Assert.InRange(model.Surface.LogGains!.Spread(), 0.4, 0.7);
        Assert.InRange(Snr(set, model, ..), Math.Max(14, Snr(set, model with { Surface = new() }, ..) + 8), 80);
    }

    [Theory]
    [InlineData("headers", -1)]
    [InlineData("headers", 1)]
    [InlineData("elevations", 0)]
    public void Large_statics_come_from_the_headers_whatever_their_sign(string source, int sign)
    {
        StationHeader Header(Complex station) => new(sign == 0 ? 2000 * 0.02 * Term(3, station) : 0, sign * 0.02 * Term(3, station));
        var set = Record(trace => 0.02 * Term(3, trace), _ => 1) with
        {
            Headers = i => (Header(Spread[i].Source), Header(Spread[i].Receiver)),
        };
        var model = Scan(set);
        Assert.Equal(source, model.Surface!.FieldSource);
        Assert.InRange(Snr(set, model, ..), 18, 80);
    }

    [Fact]
    public void Statics_that_the_traces_do_not_have_are_ignored()
    {
        StationHeader Header(Complex station) => new(30 * Term(3, station), 0.02 * Term(3, station));
        var set = Record(_ => 0, _ => 1) with { Headers = i => (Header(Spread[i].Source), Header(Spread[i].Receiver)) };
        Assert.False(Scan(set).Surface!.HasStatics());
    }

    [Fact]
    public void Noise_has_no_statics()
    {
        var random = new SeededRandom(4);
        Assert.False(Scan(SetOf(Events.Of(1, Spread.Length, 300, (_, _, _) => random.Normal()))).Surface!.HasStatics());
    }

    [Fact]
    public void A_sign_that_turns_at_the_source_is_found()
    {
        var set = Record(_ => 0, trace => Math.Sign(trace.Offset.Real));
        var model = Scan(set);
        Assert.NotNull(model.Surface!.PolarityAxis);
        Assert.InRange(Snr(set, model, ..), 22, 80);
    }

    [Fact]
    public void A_deep_reflection_is_restored_under_arrivals_that_are_a_thousand_times_louder()
    {
        var set = Record(_ => 0, _ => 1, decay: 0.13);
        Assert.InRange(Snr(set, Scan(set), 260..), 18, 80);
    }

    [Fact]
    public void A_cell_keeps_a_trace_that_could_not_be_predicted()
    {
        var set = Record(_ => 0, _ => 1);
        var (from, to) = (10 * Count + 20, 9 * Count + 21);
        float[] cell = new float[300];
        var recorded = set.Read([from]);
        new RecordedRest(Scan(set), Interval).AddTo(cell, Spread[to], recorded, recorded.Samples.Blank());
        Assert.InRange(Events.Snr(set.Read([to]).Samples, new(1, 1, 300, cell), [false]), 18, 80);
    }

    [Theory]
    [InlineData(0.02f, 0)]
    [InlineData(0.5f, 1)]
    public void Only_a_faint_rest_of_a_good_prediction_is_dropped(float rest, double kept)
    {
        var set = Record(_ => 0, _ => 1);
        var recorded = set.Read([10 * Count + 20]);
        var centre = Spread[11 * Count + 21];
        float[] cell = new float[300];
        new RecordedRest(Scan(set), Interval).AddTo(cell, centre, recorded, recorded.Samples.Copy().Combine(1 - rest, recorded.Samples, 0));
        Assert.Equal(kept, cell.Max() / (rest * recorded.Samples.Values.Max()), 0.05);
    }

    private static double Term(int seed, Complex station) => new SeededRandom(seed, (int)(2 * station.Real)).Normal();

    private static double Term(int seed, Stations trace) => Term(seed, trace.Source) + Term(seed, trace.Receiver);

    private static TraceSet Record(Func<Stations, double> delay, Func<Stations, double> gain, double decay = double.PositiveInfinity)
    {
        double[] times = [0.22, 0.37, 0.49, 0.66, 0.81, 0.95, 1.1];
        double[] delays = Array.ConvertAll(Spread, delay.Invoke);
        double[] gains = Array.ConvertAll(Spread, gain.Invoke);
        double Arrival(int i, double time) => (double.Hypot(time, Spread[i].Offset.Magnitude / 2000) + delays[i]) / Interval;
        return SetOf(
            Events.Of(1, Spread.Length, 300, (_, i, t) =>
                gains[i] * times.Sum(time => Math.Exp(-time / decay) * Events.Ricker(t - Arrival(i, time), 0.1))
            )
        );
    }

    private static TraceSet SetOf(Panel traces)
    {
        var byLife = Enumerable.Range(0, Spread.Length).ToLookup(trace => new SeededRandom(5, trace).Chance(0.15));
        return new(Spread, [.. byLife[false]], [.. byLife[true]], Interval, new PlacedTraces(Spread, traces, 0).Take);
    }

    private static KrigingModel Scan(TraceSet set) =>
        SurveyScan.Of(set, Zones, balanced: true, Work.Serial) with
        {
            Shares = [new(Approach, 1, 1)],
        };

    // Of some missing traces about the middle of the line.
    private static double Snr(TraceSet set, KrigingModel model, Range times)
    {
        var windows = new KrigingWindows(set, model, set.Missing, trace => Spread[trace]);
        var (targets, positions, live) = windows[windows.Count / 2];
        var truth = set.Read(targets).Samples;
        var error = model.Restore(set.Read(live), positions, Interval).Minus(truth);
        return 10 * Math.Log10(TrialTruth.Energy(truth, times) / TrialTruth.Energy(error, times));
    }
}
