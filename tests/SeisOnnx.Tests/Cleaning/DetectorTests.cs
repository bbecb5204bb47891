using SeisOnnx.Cleaning;
using SeisOnnx.Signal;
using SeisOnnx.Tests.Harness;
using static SeisOnnx.Tests.Cleaning.Shots;

namespace SeisOnnx.Tests.Cleaning;

/// <summary>Each piece of cleaning alone, against a known answer.</summary>
public sealed class DetectorTests
{
    private static readonly double[] Offsets = Spread();

    [Fact]
    public void Levinson_recovers_an_autoregressive_process()
    {
        var random = new SeededRandom(1);
        var process = new Panel(1, 8, 4000);
        for (int i = 2; i < process.Values.Length; i++)
        {
            process.Values[i] = 1.2f * process.Values[i - 1] - 0.6f * process.Values[i - 2] + random.Normal();
        }
        float[] taps = PredictionErrorFilter.Fit(process, order: 4).Taps;
        Assert.All(taps.Zip([1, -1.2, 0.6, 0, 0]), pair => Assert.Equal(pair.Second, pair.First, 0.025));
    }

    [Fact]
    public void A_tone_is_fitted_where_it_has_weight()
    {
        float[] trace = [.. Enumerable.Range(0, 200).Select(t => (float)(3 * Math.Cos(Math.Tau * 0.21 * t + 1) + (t < 50 ? 100 : 0)))];
        new Tone(200, 0.21).Subtract(trace, [.. Enumerable.Range(0, 200).Select(t => t < 50 ? 0f : 1)]);
        Assert.All(trace.Index(), sample => Assert.Equal(sample.Index < 50 ? 100 : 0, sample.Item, 1e-3));
    }

    [Theory]
    [InlineData(50.2, "Mains")]
    [InlineData(83.1, "StrongTone")]
    public void The_search_gives_a_tone_and_its_rule(double hertz, string rule)
    {
        var shot = Reflections(Offsets).Plus(Of(Offsets, (offset, time) => 0.3 * Math.Sin(Math.Tau * hertz * time + offset)));
        var found = HumSearch.Find(shot, [.. Enumerable.Range(0, 48)], Interval, [])!.Value;
        Assert.Equal(hertz, found.Cycles / Interval, 0.02);
        Assert.Equal(rule, found.Rule.ToString());
    }

    [Fact]
    public void A_spike_is_replaced_by_the_sample_that_was_there()
    {
        var truth = Reflections(Offsets);
        var shot = truth.Copy();
        shot[7][150] += 5;
        var rules = Spikes.Remove(shot, shot.Without());
        Assert.Equal([(7, SpikeRule.Unpredicted)], rules.Index().Where(rule => rule.Item != SpikeRule.None));
        Assert.Equal(truth[7][150], shot[7][150], 0.05);
    }

    [Fact]
    public void Each_bad_channel_names_its_rule()
    {
        var random = new SeededRandom(2);
        var shot = Reflections(Offsets).Reversed(6, 20, 21, 22);
        Events.Of(1, 1, 400, (_, _, _) => 0.3 * random.Normal())[0].CopyTo(shot[35]);
        Assert.Equal(
            [
                (6, ChannelRule.Opposed),
                (20, ChannelRule.OpposedRun),
                (21, ChannelRule.OpposedRun),
                (22, ChannelRule.OpposedRun),
                (35, ChannelRule.Unrelated),
            ],
            ChannelJudge.Judge(Gather(shot, Offsets), null).Index().Where(rule => rule.Item != ChannelRule.None)
        );
    }

    [Fact]
    public void Traces_that_heave_are_neither_replaced_nor_reversed()
    {
        var random = new SeededRandom(5);
        var white = Events.Of(1, 1, 500, (_, _, _) => random.Normal());
        var ringing = TraceFilter.Apply(white, frequency => Math.Exp(-Math.Pow((frequency - 0.09) / 0.025, 2)));
        var pings = new Panel(1, 80, 400);
        for (int ping = 0; ping < 80; ping++)
        {
            Resampling.Read(ringing[0], 50 + 5 * Math.Sin(1.3 * ping) + random.Normal(), 1, pings[ping]);
        }
        Assert.All(ChannelJudge.Judge(Gather(pings, null), null), rule => Assert.Equal(NoiseKinds.None, rule.Kind()));
    }

    [Fact]
    public void A_station_that_most_shots_find_reversed_is_reversed_beside_the_source_too()
    {
        RawGather Shot(int number)
        {
            double[] offsets = Spread(32, first: -100 * number);
            return Gather(Reflections(offsets).Reversed(13), offsets, sourceX: 100 * number);
        }
        var stations = new LineSample(8, Shot, Work.Serial).FindStations(8);
        Assert.DoesNotContain(ChannelRule.Opposed, ChannelJudge.Judge(Shot(3), null));
        Assert.Equal(
            [(13, ChannelRule.ReversedStation)],
            ChannelJudge.Judge(Shot(3), stations).Index().Where(rule => rule.Item != ChannelRule.None)
        );
    }

    [Fact]
    public void Short_spectra_add_up_to_the_traces_again()
    {
        var band = LowBand.Of(Reflections(Offsets), 2);
        Assert.InRange(SnrDb(band, BandSpectra.Of(band).ToBand(band.Samples)), 100, double.PositiveInfinity);
    }

    [Fact]
    public void Neighbours_share_all_of_a_dipping_event_and_none_of_noise()
    {
        var random = new SeededRandom(6);
        static double Share(Panel band) => SharedEnergy.AlongAnyDip(BandSpectra.Of(band), band.Without()).Share;
        Assert.InRange(Share(Events.Of(1, 40, 200, (_, trace, t) => Events.Ricker(t - 40 - 2.0 * trace))), 0.85, 1.01);
        Assert.InRange(Share(Events.Of(1, 40, 200, (_, _, _) => random.Normal())), -0.04, 0.04);
    }

    [Theory]
    [InlineData(400)]
    [InlineData(750)]
    public void The_cone_holds_the_ground_roll(double velocity)
    {
        var (rule, cone) = ConeOf(Reflections(Offsets).Plus(GroundRoll(Offsets, velocity)), Offsets);
        Assert.Equal(ConeRule.GroundRoll, rule);
        Assert.InRange(cone!.FastestMetresPerSecond, velocity, 1400);
        Assert.InRange(cone.SlowestMetresPerSecond, 1, velocity / 1.4);
        // A Ricker wavelet of 11 Hz has fallen by 40 dB at 30 Hz.
        Assert.InRange(cone.HighestHz, 30, LowBand.TopHz - 1);
    }

    [Fact]
    public void Loud_low_waves_in_water_and_swell_make_no_cone()
    {
        var water = Of(Offsets, (offset, time) => 10 * Events.Ricker(time - double.Hypot(0.4, offset / 1500), 9));
        Assert.Equal(ConeRule.None, ConeOf(Reflections(Offsets).Plus(water), Offsets).Rule);
        Assert.Equal(ConeRule.None, ConeOf(Reflections(Offsets).Plus(Swell(48, 5, 6, 20, 40, 41)), Offsets).Rule);
    }

    [Theory]
    [InlineData(2)]
    [InlineData(5)]
    public void Shear_reflections_are_not_ground_roll(double spacing)
    {
        double[] offsets = Spread(48, spacing, spacing);
        Assert.NotEqual(ConeRule.GroundRoll, ConeOf(Reflections(offsets, 20, velocity: 220), offsets).Rule);
    }

    [Fact]
    public void Swell_is_proved_with_every_third_trace_dead()
    {
        var noisy = Reflections(Offsets).Plus(Swell(48, 9, 10, 22, 36, 37));
        var holed = noisy.Keep([.. Enumerable.Range(0, 48).Select(trace => trace % 3 != 2)]);
        Assert.InRange(new LineSample(1, _ => Gather(holed, null), Work.Serial).FindSwellHz(null) ?? 0, 10, 40);
    }

    private static ConeVerdict ConeOf(Panel shot, double[] offsets) =>
        new LineSample(1, _ => Gather(shot, offsets), Work.Serial).FindCone();
}
