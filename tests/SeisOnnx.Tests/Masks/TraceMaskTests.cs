using SeisOnnx.Masks;

namespace SeisOnnx.Tests.Masks;

public sealed class TraceMaskTests
{
    private static readonly Panel Line = new(1, 12_000, 0);

    [Theory]
    [InlineData("gruzinov:1", 0.25)]
    [InlineData("gruzinov:2", 1 / 3.0)]
    [InlineData("gruzinov:3", 0.5)]
    [InlineData("gruzinov:4", 0.2)]
    [InlineData("gruzinov:5", 0.3)]
    [InlineData("gruzinov:6", 0.4)]
    [InlineData("random:0.9", 0.9)]
    [InlineData("decimate:4", 0.75)]
    [InlineData("gaps:8:40", 0.2)]
    public void A_mask_removes_its_share_and_follows_its_seed(string text, double share)
    {
        bool[] kept = TraceMask.Parse(text, 1).Keeps(Line);
        Assert.Equal(share, kept.Average(keep => keep ? 0.0 : 1), 0.015);
        Assert.Equal(kept, TraceMask.Parse(TraceMask.Parse(text).ToString(), 1).Keeps(Line));
        Assert.NotEqual(kept, TraceMask.Parse(text, 2).Keeps(Line));
    }

    [Fact]
    public void Gaps_have_exactly_their_width() =>
        Assert.All(
            string.Concat(TraceMask.Gaps(8, 10).Keeps(Line).Select(keep => keep ? ' ' : 'x'))
                .Split(' ', StringSplitOptions.RemoveEmptyEntries),
            gap => Assert.Equal(8, gap.Length)
        );

    [Fact]
    public void A_regular_mask_takes_whole_inlines_from_a_cube() =>
        Assert.Equal([true, true, false, false, true, true], TraceMask.Regular(2).Keeps(new Panel(3, 2, 0)));

    [Theory]
    [InlineData("random:50", "above 0 and below 1")]
    [InlineData("random:0,5", "random:0.5")]
    [InlineData("regular:2.5", "regular:2")]
    [InlineData("gaps:8", "gaps:8:40")]
    [InlineData("randon:0.5", "Did you mean 'random'?")]
    public void A_wrong_mask_shows_a_right_one(string text, string hint) =>
        Assert.Contains(hint, Assert.Throws<InputException>(() => TraceMask.Parse(text)).Message, StringComparison.Ordinal);
}
