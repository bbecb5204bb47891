using System.Numerics.Tensors;
using SeisOnnx.Cleaning;
using SeisOnnx.Tests.Harness;
using static SeisOnnx.Tests.Cleaning.Shots;

namespace SeisOnnx.Tests.Cleaning;

/// <summary>The guards around the network, under the worst network that there can be: one that takes everything for noise.</summary>
public sealed class CleanerTests
{
    private static readonly double[] Offsets = Spread();

    [Theory]
    [InlineData(8)]
    [InlineData(14)]
    [InlineData(30)]
    public void Reflections_of_any_band_come_back_as_they_were(double peakHz)
    {
        var shot = Reflections(Offsets, peakHz);
        var (cleaned, notes) = new Cleaner(NoiseKinds.All, new()).Clean(Gather(shot, Offsets), Everything, Work.Serial);
        Assert.Equal(shot.Values, cleaned.Values);
        Assert.All(notes.Kinds, kinds => Assert.Equal(NoiseKinds.None, kinds));
    }

    [Fact]
    public void Coherent_energy_stays_even_where_swell_is_forced_and_its_share_is_told()
    {
        var shot = Reflections(Offsets, 12);
        var (cleaned, notes) = new Cleaner(NoiseKinds.Swell, new()) { ForcesSwell = true }.Clean(
            Gather(shot, null),
            Everything,
            Work.Serial
        );
        Assert.InRange(SnrDb(shot, cleaned), 40, double.PositiveInfinity);
        Assert.InRange(notes.CoherentShare, 0.7, 1.01);
    }

    [Fact]
    public void Swell_goes_only_at_its_bursts()
    {
        var truth = Reflections(Offsets);
        var noisy = truth.Plus(Swell(48, 20, 21));
        var (cleaned, notes) = new Cleaner(NoiseKinds.Swell, new()).Clean(
            Gather(noisy, null),
            task => LowBand.Of(truth, 2).Combine(ScaleOf(task, noisy), task.Gather.Band, 0),
            Work.Serial
        );
        Assert.Equal([20, 21], Enumerable.Range(0, 48).Where(trace => notes.Kinds[trace] == NoiseKinds.Swell));
        Assert.InRange(SnrDb(truth, cleaned) - SnrDb(truth, noisy), 15, 200);
    }

    [Theory]
    [InlineData(0)]
    [InlineData(0.8)]
    [InlineData(1.6)]
    public void Swell_that_several_channels_share_goes_wherever_it_lies_in_the_record(double loudestSeconds)
    {
        var truth = Reflections(Offsets);
        var noisy = truth.Plus(SharedSwell(48, 30, loudestSeconds));
        var (cleaned, _) = new Cleaner(NoiseKinds.Swell, new()).Clean(
            Gather(noisy, Offsets),
            task => LowBand.Of(truth, 2).Combine(ScaleOf(task, noisy), task.Gather.Band, 0),
            Work.Serial
        );
        Assert.InRange(SnrDb(truth, cleaned) - SnrDb(truth, noisy), 25, 200);
    }

    [Theory]
    [InlineData(14)]
    [InlineData(30)]
    public void Reflections_beside_ambient_swell_stay(double peakHz)
    {
        var truth = Reflections(Offsets, peakHz);
        var noisy = truth.Plus(SharedSwell(48, 36, 0.8));
        var (cleaned, notes) = new Cleaner(NoiseKinds.Swell, new() { HasSwell = true }).Clean(
            Gather(noisy, Offsets),
            Everything,
            Work.Serial
        );
        int[] beside = [.. Enumerable.Range(0, 26)];
        Assert.Equal(NoiseKinds.Swell, notes.Kinds[36]);
        Assert.InRange(cleaned.Take(beside).ShareOf(truth.Take(beside)), 0.9, 1);
    }

    [Fact]
    public void A_weak_channel_is_not_given_the_swell_of_its_neighbours()
    {
        var noisy = Reflections(Offsets).Plus(SharedSwell(48, 30, 0.8));
        TensorPrimitives.Multiply(noisy[30], 0.01f, noisy[30]);
        static Panel Borrowing(NetworkTask task) => task.Gather.Band.Minus(Cells.Moved(task.Gather.Band, 1));
        var (cleaned, _) = new Cleaner(NoiseKinds.Swell, new() { HasSwell = true }).Clean(Gather(noisy, Offsets), Borrowing, Work.Serial);
        Assert.InRange(TensorPrimitives.Norm(cleaned[30]) / TensorPrimitives.Norm(noisy[30]), 0, 2.5);
    }

    [Fact]
    public void Loud_traces_beside_the_source_that_ring_in_the_band_of_the_reflections_stay()
    {
        var ringing = Events.Of(1, 48, 400, (_, trace, t) =>
            trace is >= 22 and < 26 ? 30 * Math.Exp(-t / 70.0) * Math.Sin(Math.Tau * 15 * t * Interval + trace * trace) : 0
        );
        var shot = Reflections(Offsets, 15).Plus(ringing);
        Assert.Equal(shot.Values, new Cleaner(NoiseKinds.Swell, new()).Clean(Gather(shot, null), Everything, Work.Serial).Traces.Values);
    }

    [Fact]
    public void Reflections_under_ground_roll_are_given_back()
    {
        var cleaner = new Cleaner(NoiseKinds.GroundRoll, new() { HasGroundRoll = true, Cone = new(100, 1400, 52) });
        Panel Cleaned(Panel shot) => cleaner.Clean(Gather(shot, Offsets), Everything, Work.Serial).Traces;
        var roll = GroundRoll(Offsets);
        var weak = Reflections(Offsets, velocity: 2000).Combine(0.2f, roll, 0);
        var alone = Cleaned(roll);
        Assert.InRange(Cleaned(roll.Plus(weak)).Minus(alone).ShareOf(weak), 0.9, 1.1);
        Assert.InRange(SnrDb(roll, roll.Minus(alone)), 15, 200);
    }

    [Fact]
    public void A_shot_in_no_order_is_cleaned_as_the_sorted_one_is()
    {
        var truth = Reflections(Offsets);
        var random = new SeededRandom(3);
        int[] order = [.. Enumerable.Range(0, 48).OrderBy(_ => random.Uniform())];
        var gather = Gather(truth.Reversed(9, 30).Take(order), Array.ConvertAll(order, trace => Offsets[trace]));
        var (cleaned, notes) = new Cleaner(NoiseKinds.All, new()).Clean(gather, Everything, Work.Serial);
        Assert.Equal(truth.Take(order).Values, cleaned.Values);
        Assert.Equal([9, 30], order.Where((_, place) => notes.Rules[place] == ChannelRule.Opposed).Order());
    }

    [Theory]
    [InlineData(1, 1)]
    [InlineData(2, 200)]
    [InlineData(3, 200)]
    [InlineData(7, 100)]
    [InlineData(12, 160)]
    public void Narrow_and_constant_gathers_give_numbers(int traces, int samples)
    {
        double[] offsets = Spread(traces);
        var line = new LineNoise
        {
            HasSwell = true,
            HasGroundRoll = true,
            Cone = Cone.Usual,
            HumHz = [50],
        };
        foreach (var shot in (Panel[])[Of(offsets, (_, _) => 5, samples), Of(offsets, (x, t) => 1 + Math.Sin(x + 900 * t * t), samples)])
        {
            var cleaned = new Cleaner(NoiseKinds.All, line).Clean(Gather(shot, offsets), task => task.Gather.Band, Work.Serial).Traces;
            Assert.All(cleaned.Values, value => Assert.InRange(value, -1.5, 6));
        }
    }

    [Fact]
    public void A_sharp_first_arrival_stays_and_a_later_spike_goes()
    {
        var random = new SeededRandom(4);
        var shot = Events.Of(1, 12, 256, (_, trace, t) => Events.Ricker(t - 10 - trace) + 1e-3 * random.Normal());
        shot[0][8] += 2;
        var spiky = shot.Copy();
        spiky[0][200] += 2;
        var (cleaned, _) = new Cleaner(NoiseKinds.Spikes, new()).Clean(Gather(spiky, null), Everything, Work.Serial);
        Assert.Equal(shot[0][8], cleaned[0][8]);
        Assert.Equal(0, cleaned[0][200], 0.01);
    }

    private static Panel Everything(NetworkTask task) => task.Gather.Band.Blank();

    // The network is shown normalised data.
    private static float ScaleOf(NetworkTask task, Panel shown) => (float)task.Gather.Band.ShareOf(LowBand.Of(shown, 2));
}
