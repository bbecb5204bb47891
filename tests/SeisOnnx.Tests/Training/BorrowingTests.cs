using SeisOnnx.Masks;
using SeisOnnx.Metrics;
using SeisOnnx.Tests.Harness;

namespace SeisOnnx.Tests.Training;

[Collection("Torch")]
public sealed class BorrowingTests : FolderTest
{
    private const string Tiny = "steps: 1\noptimiser: {rate: 0}\ndata: {batch: 1, traces: [32], samples: 32, validationExamples: 1}\n";

    [Fact]
    public void A_network_that_only_gains_inputs_starts_with_its_lenders_results()
    {
        Run("train", Recipe("inputs: cube-guided, borrow: interpolate-v1"), "--output", At("run"), "--threads", "1");
        var truth = Events.Planes();
        bool[] live = TraceMask.Random(0.5, 1).Keeps(truth);
        Panel lent = Interpolate(truth.Keep(live), "--model", "interpolate-v1"),
            borrowed = Interpolate(truth.Keep(live), "--model", At("run/model.onnx"));
        Assert.InRange(Recovery.OnRemoved(lent, borrowed, live).SnrDb, 90, double.PositiveInfinity);
    }

    [Theory]
    [InlineData("kind: dncnn, inputs: zero-filled, depth: 3, borrow: interpolate-v1", "no layer in common")]
    [InlineData("from: interpolate, borrow: interpolate-v1", "Remove one of them")]
    [InlineData("upBlocks: [1, 1, 1]", "one entry for each level but the last")]
    public void A_start_that_cannot_work_is_refused(string network, string message) =>
        Refused(message, "train", Recipe(network), "--output", At("run"));

    private string Recipe(string network) => Write("recipe.yaml", $"{Tiny}network: {{{network}}}");
}
