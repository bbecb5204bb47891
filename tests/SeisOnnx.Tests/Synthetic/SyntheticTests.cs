using SeisOnnx.Interpolation;
using SeisOnnx.Masks;
using SeisOnnx.Synthetic;
using SeisOnnx.Tests.Harness;

namespace SeisOnnx.Tests.Synthetic;

public sealed class SyntheticTests
{
    [Theory]
    [InlineData("section")]
    [InlineData("cube")]
    [InlineData("gather")]
    public void Data_follows_its_seed_and_is_coherent_from_trace_to_trace(string kind)
    {
        Panel Create(int seed) =>
            kind == "gather"
                ? SyntheticGather.Create(new SeededRandom(seed), 48, 200, 200)
                : SyntheticImage.Create(new SeededRandom(seed), kind == "cube" ? 6 : 1, 48, 100);
        Assert.Equal(Create(1).Values, Create(1).Values);
        Assert.NotEqual(Create(1).Values, Create(2).Values);
        Assert.True(
            Enumerable
                .Range(0, 8)
                .Select(Create)
                .Average(data =>
                {
                    bool[] live = TraceMask.Random(0.15).Keeps(data);
                    return Events.Snr(data, WienerInterpolation.Fill(data.Keep(live), live, 3, Work.Serial), live);
                }) > 10
        );
    }

    [Fact]
    public void Noise_has_the_level_asked_for()
    {
        Panel clean = Events.Layers(50, 100),
            noisy = clean.Copy();
        Imperfections.AddNoise(new SeededRandom(3), noisy, 0.1);
        Assert.Equal(20, SeisOnnx.Metrics.Recovery.Of(clean.Values, noisy.Values).SnrDb, 0.01);
    }
}
