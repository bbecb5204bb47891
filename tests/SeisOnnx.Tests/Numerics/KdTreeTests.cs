using SeisOnnx.Numerics;

namespace SeisOnnx.Tests.Numerics;

public sealed class KdTreeTests
{
    [Theory]
    [InlineData(1, false)]
    [InlineData(17, false)]
    [InlineData(1000, false)]
    [InlineData(1000, true)]
    public void The_nearest_traces_are_those_that_brute_force_finds(int traces, bool onGrid)
    {
        var random = new SeededRandom(traces);
        float Draw(int size) => onGrid ? 25 * random.Below(size) : (float)random.Uniform(-25 * size, 25 * size);
        Place Anywhere() => new(new(Draw(20), Draw(3)), new(Draw(10), Draw(2), Draw(1)));
        Place[] places = [.. Enumerable.Range(0, traces).Select(_ => Anywhere())];
        var tree = new KdTree([.. Enumerable.Range(0, traces)], trace => places[trace]);
        Assert.Equal(Enumerable.Range(0, traces), tree.Traces.ToArray().Order());
        for (int count = 1; count < 60; count++)
        {
            var place = Anywhere();
            var found = tree.Nearest(place, count);
            // On a grid many traces are equally near, so it is the distances that must agree.
            Assert.Equal(
                places.Select(other => place.DistanceSquared(other)).Order().Take(count),
                found.Select(near => near.DistanceSquared)
            );
            Assert.All(found, near => Assert.Equal(place.DistanceSquared(places[near.Trace]), near.DistanceSquared));
            Assert.Distinct(found.Select(near => near.Trace));
        }
    }
}
