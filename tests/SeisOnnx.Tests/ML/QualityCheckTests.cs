using SeisOnnx.Masks;
using SeisOnnx.Synthetic;
using SeisOnnx.Tests.Harness;

namespace SeisOnnx.Tests.ML;

public sealed class QualityCheckTests : FolderTest
{
    [Theory]
    [Trait("Tier", "slow")]
    [InlineData("random:0.5", 1, false)]
    [InlineData("random:0.03", 1, false)]
    [InlineData("gaps:6:40", 1, false)]
    [InlineData("regular:2", 1, true)]
    [InlineData("random:0.4", 16, false)]
    [InlineData("regular:2", 16, true)]
    public void The_expected_snr_is_near_the_true_one_or_a_lower_bound(string mask, int lines, bool lowerBound)
    {
        var truth = lines > 1 ? Events.Planes(20, 64, lines) : Events.Layers(240, 96);
        Imperfections.AddNoise(new SeededRandom(4), truth, 0.25);
        var result = Run(
            "interpolate",
            Write("in.npy", truth.Keep(TraceMask.Parse(mask, 1).Keeps(truth))),
            At("out.npy"),
            "--method",
            "wiener",
            "--check",
            "--truth",
            Write("truth.npy", truth),
            "--json"
        ).Json;
        Assert.Equal(lowerBound, (bool)result["expectedSnrIsLowerBound"]!);
        Assert.InRange((double)result["expectedSnrDb"]! - (double)result["removedSnrDb"]!, lowerBound ? -15 : -2, lowerBound ? 0.2 : 2);
        Assert.Equal((double)result["expectedSnrDb"]!, (double)result["classicalSnrDb"]!["wiener"]!);
    }

    [Theory]
    [InlineData("network", 1e20)]
    [InlineData("network", 1e-20)]
    [InlineData("linear", 1)]
    public void On_decimated_data_the_likely_snr_is_far_nearer_than_the_lower_bound(string method, double unit)
    {
        var truth = SyntheticImage.Create(new SeededRandom(3), 1, 160, 128);
        Imperfections.AddNoise(new SeededRandom(4), truth, 0.1);
        truth.Combine((float)unit, truth, 0);
        string holed = Write("in.npy", truth.Keep(TraceMask.Regular(2).Keeps(truth)));
        var result = Run(
            "interpolate",
            holed,
            At("out.npy"),
            "--method",
            method,
            "--check",
            "--truth",
            Write("truth.npy", truth),
            "--json"
        ).Json;
        double Miss(string field) => (double)result[field]! - (double)result["removedSnrDb"]!;
        Assert.InRange(Miss("expectedSnrDb"), -20, -3);
        Assert.InRange(Math.Abs(Miss("likelySnrDb") / Miss("expectedSnrDb")), 0, 0.75);
    }

    [Fact]
    public void A_noisy_gather_is_told_from_a_clean_one()
    {
        Panel clean = Events.Layers(60, 96),
            noisy = clean.Copy();
        Imperfections.AddNoise(new SeededRandom(1), noisy, 1, erratic: true);
        var both = new Panel(1, 120, 96, [.. clean.Values, .. noisy.Values]);
        var shots = new SegyBuilder(both.Keep(TraceMask.Random(0.2).Keeps(both))).With(SegyBuilder.Shot, i => 7 + i / 60);
        var regions = Run("interpolate", Write("in.sgy", shots), At("out.sgy"), "--check", "--json").Json["regions"]!;
        Assert.Equal("shot 8, traces 61 to 120", (string)regions[1]!["name"]!);
        Assert.InRange((double)regions[0]!["expectedSnrDb"]!, (double)regions[1]!["expectedSnrDb"]! + 15, 100);
    }
}
