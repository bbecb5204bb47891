using SeisOnnx.Cleaning;
using SeisOnnx.Numerics;
using SeisOnnx.Signal;
using SeisOnnx.Synthetic;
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
        var found = HumSearch.Find(shot, [.. Enumerable.Range(0, 48)], Interval, [], HumThresholds.Default)!.Value;
        Assert.Equal(hertz, found.Cycles / Interval, 0.02);
        Assert.Equal(rule, found.Rule.ToString());
    }

    [Theory]
    [InlineData(16.7)]
    [InlineData(17.3)]
    [InlineData(58.7)]
    public void Evenly_spaced_beds_in_a_short_record_are_not_the_mains(double hertz)
    {
        const int Samples = 200;
        var random = new SeededRandom(3);
        var section = Events.Of(1, 48, Samples, (_, _, t) => random.Normal() + 0.5 * Math.Sin(Math.Tau * hertz * Interval * t));
        int[] traces = [.. Enumerable.Range(0, 48)];
        var lenient = HumThresholds.Default with { SlackSteps = 0.5, FewestPeriods = 0 };
        Assert.NotNull(HumSearch.Find(section, traces, Interval, [], lenient));
        Assert.Null(HumSearch.Find(section, traces, Interval, [], HumThresholds.Default));
    }

    [Fact]
    public void A_tone_is_the_hum_of_a_line_only_if_most_gathers_have_it()
    {
        Panel Tone(double hertz) => Of(Offsets, (offset, time) => 0.3 * Math.Sin(Math.Tau * hertz * time + offset));
        var humming = Reflections(Offsets).Plus(Tone(60));
        var line = new LineSample(6, shot => Gather(shot < 2 ? humming.Plus(Tone(83.1)) : humming, Offsets), Work.Serial);
        Assert.Equal(60, Assert.Single(line.FindHumHz()), 0.05);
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
    public void Traces_that_heave_are_neither_replaced_nor_reversed() =>
        Assert.All(ChannelJudge.Judge(Gather(Pings(80, bandwidth: 0.025), null), null), rule => Assert.Equal(NoiseKinds.None, rule.Kind()));

    [Fact]
    public void A_reversed_trace_is_found_although_others_heave()
    {
        var rules = ChannelJudge.Judge(Gather(Pings(60, bandwidth: 0.04).Reversed(72), null), null);
        Assert.InRange(rules.Count(ChannelRule.Shifted), ChannelThresholds.Default.Heaving * 80, 80);
        Assert.Equal([(72, ChannelRule.Opposed)], rules.Index().Where(rule => rule.Item.Kind() != NoiseKinds.None));
    }

    [Fact]
    public void A_mirrored_waveform_overrules_its_station_where_most_of_the_record_is_noise()
    {
        var random = new SeededRandom(9);
        var shot = Of(Offsets, (offset, time) => Events.Ricker(time - double.Hypot(0.4, offset / 4000), 30) + 0.02 * random.Normal(), 800);
        var gather = Gather(shot.Reversed(20), Offsets);
        Assert.InRange(ChannelJudge.Alone(gather)[20].Usual, 0, ChannelThresholds.Default.BeyondDoubt.Usual);
        Assert.Equal(
            [(20, ChannelRule.Opposed)],
            ChannelJudge.Judge(gather, new([], [])).Index().Where(rule => rule.Item != ChannelRule.None)
        );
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

    [Fact]
    public void Swell_that_outlasts_the_reflections_makes_no_cone()
    {
        double[] offsets = Spread(96, 100, 12.5);
        RawGather Shot(int number)
        {
            var random = new SeededRandom(number);
            var swell = SwellNoise.Create(random, 96, 800, Interval, typical: true);
            double Wave(double offset, double time) =>
                Enumerable.Range(0, 6).Sum(i => Events.Ricker(time - double.Hypot(0.2 + 0.08 * i, offset / 1900), 25));
            var shot = Of(offsets, (offset, time) => Wave(offset, time) + 0.01 * random.Normal(), 800);
            return Gather(shot.Combine(1, swell, (float)(Statistics.Rms(shot.Values) / Statistics.Rms(swell.Values))), offsets);
        }
        var line = new LineSample(6, Shot, Work.Serial);
        Assert.Equal(ConeRule.None, line.FindCone().Rule);
        Assert.NotNull(line.FindSwellHz(null));
    }

    [Fact]
    public void White_background_noise_is_no_swell()
    {
        var random = new SeededRandom(10);
        var shot = Of(Offsets, (offset, time) => Events.Ricker(time - double.Hypot(0.4, offset / 4000), 30) + 0.02 * random.Normal());
        Assert.Null(new LineSample(1, _ => Gather(shot, Offsets), Work.Serial).FindSwellHz(null));
    }

    [Fact]
    public void Ground_roll_without_offsets_is_not_the_swell_of_a_line()
    {
        var roll = Of(Offsets, (offset, time) =>
            4000 / offset * Math.Exp(-Math.Pow((time - offset / 500) / 0.25, 2)) * Math.Sin(50 * time + offset * offset)
        );
        Assert.Null(
            new LineSample(
                1,
                _ => Gather(Reflections(Offsets).Plus(roll.Keep([.. Offsets.Select(x => x < 200)])), null),
                Work.Serial
            ).FindSwellHz(null)
        );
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

    // Eighty copies of one ringing trace, of which the first ones heave.
    private static Panel Pings(int heaving, double bandwidth)
    {
        var random = new SeededRandom(5);
        var white = Events.Of(1, 1, 500, (_, _, _) => random.Normal());
        var ringing = TraceFilter.Apply(white, frequency => Math.Exp(-Math.Pow((frequency - 0.09) / bandwidth, 2)));
        var pings = new Panel(1, 80, 400);
        for (int ping = 0; ping < 80; ping++)
        {
            Resampling.Read(ringing[0], 50 + (ping < heaving ? 5 * Math.Sin(1.3 * ping) + random.Normal() : 0), 1, pings[ping]);
        }
        return pings;
    }

    private static ConeVerdict ConeOf(Panel shot, double[] offsets) =>
        new LineSample(1, _ => Gather(shot, offsets), Work.Serial).FindCone();
}
