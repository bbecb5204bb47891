using SeisOnnx.Multiples;
using SeisOnnx.Tests.Harness;

namespace SeisOnnx.Tests.Multiples;

public sealed class CorrectionLimiterTests
{
    [Fact]
    public void A_correction_as_large_as_the_leftover_is_taken_and_one_that_removes_a_primary_is_not()
    {
        bool[] live = [.. Enumerable.Repeat(true, 32)];
        var multiples = Events.Of(1, 32, 400, (_, _, t) => Math.Sin(0.7 * t));
        var primary = Events.Of(1, 32, 400, (_, _, t) => 5 * Math.Sin(0.7 * t) * Math.Exp(-Math.Pow((t - 200) / 10.0, 2)));
        // SRME misses a sixth of the multiples, and the network returns nothing at all.
        var data = primary.Copy().Combine(1, multiples, 1.2f);
        var result = new CorrectionLimiter(data, multiples, live, wholeAt: 0.15).Apply(data.Blank());
        Assert.InRange(result[16][..100].ToArray().Max(Math.Abs), 0, 0.01);
        Assert.InRange(result[16][198] / primary[16][198], 0.9, 1.1);
    }

    [Fact]
    public void There_is_no_correction_before_the_first_multiple_nor_where_too_much_is_left()
    {
        bool[] live = [.. Enumerable.Repeat(true, 32)];
        var multiples = Events.Of(1, 32, 400, (_, _, t) => t < 100 ? 0 : Math.Sin(0.7 * t));
        CorrectionLimiter Leaving(double share) =>
            new(Events.Of(1, 32, 400, (_, x, t) => multiples[x][t] + share * Math.Sin(0.7 * t)), multiples, live, 0.15, 0.3);
        Assert.False(Leaving(0.35).IsWanted);
        var limiter = Leaving(0.2);
        var result = limiter.Apply(multiples.Blank());
        Assert.Equal(limiter.Primaries[16][..100].ToArray(), result[16][..100].ToArray());
        Assert.InRange(result[16][150..].ToArray().Max(Math.Abs), 0, 0.01);
    }
}
