using SeisOnnx.Masks;
using SeisOnnx.Metrics;
using SeisOnnx.Tests.Harness;

namespace SeisOnnx.Tests.Training;

[Collection("Torch")]
public sealed class WeightTransferTests : FolderTest
{
    private const string Tiny = "steps: 1\noptimiser: {rate: 0}\ndata: {batch: 1, traces: [32], samples: 32, validationExamples: 1}\n";

    [Fact]
    [Trait("Tier", "slow")]
    public void A_network_that_only_gains_inputs_starts_with_its_lenders_results()
    {
        Run("train", Recipe("inputs: cube-guided, borrow: interpolate-v1"), "--output", At("run"), "--threads", "1");
        var truth = Events.Planes();
        bool[] live = TraceMask.Random(0.5, 1).Keeps(truth);
        Panel lent = Interpolate(truth.Keep(live), "--model", "interpolate-v1"),
            borrowed = Interpolate(truth.Keep(live), "--model", At("run/model.onnx"));
        Assert.InRange(Recovery.OnRemoved(lent, borrowed, live).SnrDb, 90, double.PositiveInfinity);
    }

    [Fact]
    public void A_lender_with_nothing_to_give_is_named()
    {
        string recipe = Recipe("kind: dncnn, inputs: zero-filled, depth: 3, borrow: interpolate-v1");
        Assert.Contains("nothing is borrowed", Run("train", recipe, "--output", At("run")).Error, StringComparison.Ordinal);
    }

    private string Recipe(string network) => Write("recipe.yaml", $"{Tiny}network: {{{network}}}");
}
