using SeisOnnx.Metrics;
using SeisOnnx.Tests.Harness;

namespace SeisOnnx.Tests.Metrics;

public sealed class SimilarityTests : FolderTest
{
    [SkippableTheory]
    [InlineData(1, 181, 203, 5)]
    [InlineData(1, 50, 97, 3)]
    [InlineData(23, 27, 45, 2)]
    public void The_scores_agree_with_scikit_image_and_a_direct_calculation(int lines, int traces, int samples, int scales)
    {
        var random = new SeededRandom(1);
        var truth = Events.Of(lines, traces, samples, (y, x, t) => 40 + 9 * Math.Sin(0.4 * t + 0.1 * x) + 5 * Math.Sin(0.07 * t - 0.2 * y));
        var estimate = Events.Of(lines, traces, samples, (y, x, t) => 0.8 * truth[y * traces + x][t] + 3 * random.Normal());
        var ours = Run("compare", Write("truth.npy", truth), Write("estimate.npy", estimate), "--json").Json;
        double[] theirs = Processes
            .Python(
                "numpy, scipy.ndimage, skimage.metrics, skimage.measure",
                """
                x, y = (numpy.load(path).astype(float) for path in args[:2])
                peak, weights = numpy.ptp(x), numpy.array([0.0448, 0.2856, 0.3001, 0.2363, 0.1333])[:int(args[2])]
                ssim = lambda x, y: skimage.metrics.structural_similarity(x, y, data_range=peak, gaussian_weights=True, sigma=1.5, use_sample_covariance=False)
                result, terms = [skimage.metrics.peak_signal_noise_ratio(x, y, data_range=peak), ssim(x, y)], []
                mean = lambda a: scipy.ndimage.gaussian_filter(a, 1.5, truncate=3.5)[(slice(5, -5),) * a.ndim]
                for _ in weights[1:]:
                    c = (0.03 * peak) ** 2
                    terms.append(((2 * (mean(x * y) - mean(x) * mean(y)) + c) / (mean(x * x + y * y) - mean(x) ** 2 - mean(y) ** 2 + c)).mean())
                    x, y = (skimage.measure.block_reduce(a[tuple(slice(n // 2 * 2) for n in a.shape)], 2, numpy.mean) for a in (x, y))
                result.append(numpy.prod(numpy.array(terms + [ssim(x, y)]) ** (weights / weights.sum())))
                """,
                At("truth.npy"),
                At("estimate.npy"),
                $"{scales}"
            )
            .Numbers();
        Assert.All(((string[])["psnrDb", "ssim", "msSsim"]).Zip(theirs), score =>
            Assert.Equal(score.Second, (double)ours[score.First]!, 1e-4)
        );
        Assert.Equal(scales, (int)ours["msSsimScales"]!);
    }

    [Fact]
    public void A_small_image_says_how_many_scales_it_has()
    {
        string small = Write("small.npy", Events.Planes()),
            narrow = Write("narrow.npy", Events.Planes(10));
        Assert.Contains("MS-SSIM 1.0000 over 3 of the 5 scales", Run("compare", small, small).Output, StringComparison.Ordinal);
        Assert.Null(Run("compare", narrow, narrow, "--json").Json["ssim"]);
    }

    [SkippableFact]
    public void The_interval_of_a_mean_is_students()
    {
        int[] counts = [2, 4, 7, 12, 40];
        double[] expected = Processes
            .Python(
                "numpy, scipy.stats",
                "result = [scipy.stats.t.ppf(0.975, n - 1) * scipy.stats.sem(numpy.arange(n) ** 2) for n in (2, 4, 7, 12, 40)]"
            )
            .Numbers();
        Assert.All(counts.Zip(expected), pair =>
            Assert.Equal(
                1,
                MeanInterval.Of([.. Enumerable.Range(0, pair.First).Select(i => (double)i * i)]).Margin!.Value / pair.Second,
                0.006
            )
        );
    }
}
