using MathNet.Numerics.Distributions;
using SeisOnnx.Numerics;

namespace SeisOnnx.Tests.Numerics;

public sealed class SubsampleTests
{
    [Fact]
    public void An_even_sample_has_one_item_of_each_stretch_and_no_rhythm_with_the_channels()
    {
        const int Channels = 120;
        int[] chosen = Subsample.Evenly([.. Enumerable.Range(0, 60 * Channels)], 60);
        Assert.Equal(Enumerable.Range(0, 60), chosen.Select(trace => trace / Channels));
        Assert.All(chosen.CountBy(trace => trace % Channels / 20), sixth => Assert.InRange(sixth.Value, 9, 11));
        Assert.Empty(chosen.Intersect(Subsample.Evenly([.. Enumerable.Range(0, 60 * Channels)], 60, phase: 0.1)));
    }

    [Fact]
    public void A_short_list_is_taken_whole()
    {
        Assert.Equal([3, 1, 2], Subsample.Evenly([3, 1, 2], 3));
        Assert.Equal([3, 1, 2], Subsample.Randomly([3, 1, 2], 5, new SeededRandom(0)));
    }

    [Fact]
    public void A_reservoir_holds_each_item_equally_often()
    {
        var samples = Enumerable.Range(0, 4000).Select(seed => Subsample.Randomly(Enumerable.Range(0, 20), 5, new(seed))).ToList();
        Assert.All(samples, sample => Assert.Equal(5, sample.Distinct().Count()));
        var counts = samples.SelectMany(sample => sample).CountBy(item => item).ToList();
        Assert.Equal(20, counts.Count);
        Assert.InRange(counts.Sum(count => Math.Pow(count.Value - 1000, 2) / 1000), 0, ChiSquared.InvCDF(19, 0.999));
    }
}
