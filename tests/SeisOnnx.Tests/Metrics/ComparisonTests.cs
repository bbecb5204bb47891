using SeisOnnx.Synthetic;
using SeisOnnx.Tests.Harness;

namespace SeisOnnx.Tests.Metrics;

public sealed class ComparisonTests : FolderTest
{
    [Fact]
    public void Scores_match_a_case_worked_out_on_paper()
    {
        var scores = Run(
            "compare",
            Write("truth.npy", new Panel(1, 3, 2, [3, 4, 6, 8, 0, 0])),
            Write("estimate.npy", new Panel(1, 3, 2, [3, 4, 6, 7, 5, 5])),
            "--masked",
            Write("masked.npy", new Panel(1, 3, 2, [3, 4, 0, 0, 0, 0])),
            "--json"
        ).Json;
        Assert.Equal(10 * Math.Log10(125), (double)scores["snrDb"]!, 1e-9);
        Assert.Equal(0.5, (double)scores["rmse"]!, 1e-9);
        Assert.Equal(20, (double)scores["removedSnrDb"]!, 1e-9);
        Assert.Equal(Math.Sqrt(0.5), (double)scores["removedRmse"]!, 1e-9);
    }

    [SkippableFact]
    public void Rmse_and_psnr_match_scikit_image()
    {
        Panel truth = Events.Layers(900, 200),
            noisy = truth.Copy();
        Imperfections.AddNoise(new SeededRandom(1), noisy, 0.3);
        var scores = Run("compare", Write("a.npy", truth), Write("b.npy", noisy), "--json").Json;
        double[] expected = Processes
            .Python(
                "numpy, skimage.metrics as m",
                """
                a, b = (numpy.load(path).astype(float) for path in args)
                result = [m.mean_squared_error(a, b) ** 0.5, m.peak_signal_noise_ratio(a, b, data_range=numpy.ptp(a))]
                """,
                At("a.npy"),
                At("b.npy")
            )
            .Numbers();
        Assert.Equal(expected[0], (double)scores["rmse"]!, 1e-9);
        Assert.Equal(expected[1], (double)scores["psnrDb"]!, 1e-6);
    }

    [Fact]
    public void A_perfect_estimate_still_gives_valid_json() =>
        Assert.Null(Run("compare", Write("a.npy", Events.Planes()), At("a.npy"), "--json").Json["snrDb"]);

    [Fact]
    public void Files_of_different_size_are_refused() =>
        Refused("b.npy has 47 traces", "compare", Write("a.npy", Events.Planes(48)), Write("b.npy", Events.Planes(47)));
}
