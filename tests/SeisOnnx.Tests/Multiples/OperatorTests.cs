using SeisOnnx.Metrics;
using SeisOnnx.ML.Onnx;
using SeisOnnx.Multiples;
using SeisOnnx.Signal;
using SeisOnnx.Tests.Harness;

namespace SeisOnnx.Tests.Multiples;

public sealed class OperatorTests
{
    [Theory]
    [InlineData(5, 21)]
    [InlineData(37, 12)]
    public void The_convolution_is_the_sum_over_bounce_points_without_wrap_around(int stations, int samples)
    {
        Panel x = Noise(1, stations, samples),
            p = Noise(2, stations, samples);
        using Spread left = Spread(x),
            data = Spread(p),
            result = new(stations, samples);
        using var convolution = new DataConvolution(data, new Work());
        foreach (int block in convolution.Blocks)
        {
            convolution.Apply(block, adjoint: false, (i, line) => left[i].CopyTo(line), (i, line) => line[..samples].CopyTo(result[i]));
        }
        var expected = Events.Of(stations, stations, samples, (s, r, t) =>
            Enumerable
                .Range(0, stations)
                .Sum(k => Enumerable.Range(0, t + 1).Sum(lag => x[s * stations + k][lag] * p[k * stations + r][t - lag]))
        );
        Assert.InRange(Recovery.Of(expected.Values, Values(result)).SnrDb, 100, 200);
    }

    [Theory]
    [InlineData(7, 30, 0)]
    [InlineData(35, 18, -1)]
    [InlineData(20, 18, 1)]
    public void The_epsi_operator_passes_the_adjoint_test(int stations, int samples, int obliquity)
    {
        using Spread data = Spread(Noise(1, stations, samples)),
            x = Spread(Noise(2, stations, samples)),
            y = Spread(Noise(3, stations, samples)),
            forward = new(stations, samples),
            adjoint = new(stations, samples);
        using var convolution = new DataConvolution(data, new Work());
        convolution.Weigh(obliquity, 2);
        var (model, wavelet) = (new EpsiOperator(convolution, samples), new ShortFilter(-2, [3, -20, 9, 14, 0.5f, -7]));
        foreach (int block in convolution.Blocks)
        {
            model.Forward(block, wavelet, i => x[i], (i, values) => values.CopyTo(forward[i]));
            model.Adjoint(block, wavelet, i => y[i], (i, values) => values.CopyTo(adjoint[i]));
        }
        static double Dot(Spread a, Spread b) => Values(a).Zip(Values(b), (u, v) => (double)u * v).Sum();
        Assert.Equal(1, Dot(forward, y) / Dot(x, adjoint), 1e-4);
    }

    [Fact]
    public void A_fit_finds_the_filter_that_made_its_target()
    {
        using Spread input = Spread(Noise(1, 9, 150)),
            target = new(9, 150),
            weights = Spread(Events.Of(9, 9, 150, (_, _, t) => 1 + t % 7));
        var (filter, fit) = (new ShortFilter(-2, [1, -2, 3, 0.5f]), new FilterFit(-3, 2));
        for (int bundle = 0; bundle < input.Bundles; bundle++)
        {
            filter.AddTo(input[bundle], 1, target[bundle]);
            fit.Add(input[bundle], target[bundle], weights[bundle]);
        }
        Assert.Equal([0, 1, -2, 3, 0.5, 0], fit.Solve().Taps.Select(tap => Math.Round(tap, 3) + 0.0));
    }

    private static Panel Noise(int seed, int stations, int samples)
    {
        var random = new SeededRandom(seed);
        return Events.Of(stations, stations, samples, (_, _, _) => random.Normal());
    }

    private static Spread Spread(Panel shots)
    {
        var spread = new Spread(shots.Lines, shots.Samples);
        Enumerable.Range(0, shots.Lines).ToList().ForEach(shot => spread.SetShot(shot, shots.Line(shot)));
        return spread;
    }

    private static float[] Values(Spread spread) =>
        [.. Enumerable.Range(0, spread.Stations).SelectMany(shot => spread.GetShot(shot).Values)];
}
