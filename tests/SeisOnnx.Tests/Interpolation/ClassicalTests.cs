using SeisOnnx.Interpolation;
using SeisOnnx.Masks;
using SeisOnnx.Tests.Harness;

namespace SeisOnnx.Tests.Interpolation;

public sealed class ClassicalTests : FolderTest
{
    [SkippableTheory]
    [InlineData("linear", "scipy.interpolate.interp1d(known, data[known], axis=0)")]
    [InlineData("cubic", "scipy.interpolate.CubicSpline(known, data[known], bc_type='natural')")]
    public void The_simple_methods_match_scipy(string method, string curve)
    {
        var line = Events.Layers(30, 20);
        var restored = Interpolate(line.Keep(line.Without(0, 3, 4, 5, 11, 13, 28, 29)), "--method", method);
        double[] expected = Processes
            .Python(
                "numpy, scipy.interpolate",
                $"""
                data = numpy.load(args[0])
                known = numpy.flatnonzero(data.any(1))
                result = {curve}(numpy.arange(len(data)).clip(known[0], known[-1])).ravel().tolist()
                """,
                At("holed.npy")
            )
            .Numbers();
        Assert.All(expected.Zip(restored.Values), pair => Assert.Equal(pair.First, pair.Second, 1e-5));
    }

    [Theory]
    [InlineData("wiener", 1, 25)]
    [InlineData("wiener", 12, 25)]
    [InlineData("pocs", 1, 14)]
    [InlineData("pocs", 12, 14)]
    public void Plane_events_come_back(string method, int lines, double leastDb)
    {
        var truth = Events.Planes(64, 130, lines);
        bool[] live = TraceMask.Random(0.4, 3).Keeps(truth);
        Assert.InRange(Events.Snr(truth, Interpolate(truth.Keep(live), "--method", method), live), leastDb, 100);
    }

    [Fact]
    public void Dip_focus_undoes_aliasing_that_defeats_a_plain_pass()
    {
        var truth = Events.Of(1, 48, 260, (_, x, t) => Events.Ricker(t - 30 - 2.6 * x, 0.12) - Events.Ricker(t - 90 - 2.6 * x, 0.12));
        bool[] live = TraceMask.Regular(2).Keeps(truth);
        var plain = WienerInterpolation.Fill(truth.Keep(live), live, 3, Work.Serial);
        var focused = WienerInterpolation.Pass(
            truth.Keep(live),
            live,
            new WienerOptions
            {
                Traces = 32,
                DipFocus = 3,
                Noise = 0.05f,
            },
            Work.Serial
        );
        Assert.InRange(Events.Snr(truth, focused, live), Events.Snr(truth, plain, live) + 8, 100);
    }

    [Fact]
    public void The_leave_one_out_error_singles_out_a_noisy_trace()
    {
        Panel line = Events.Layers(48, 128),
            leftOut = line.Blank();
        var random = new SeededRandom(1);
        float[] noise = [.. Enumerable.Range(0, 128).Select(_ => 0.2f * random.Normal())];
        System.Numerics.Tensors.TensorPrimitives.Add(line[20], noise, line[20]);
        WienerInterpolation.Pass(line, line.Without(40), new WienerOptions(), Work.Serial, leftOut);
        Assert.InRange(SeisOnnx.Metrics.Recovery.Of(noise, leftOut[20]).SnrDb, 10, 100);
    }
}
