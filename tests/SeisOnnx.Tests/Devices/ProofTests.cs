using SeisOnnx.ML.Devices;
using SeisOnnx.ML.Onnx;
using SeisOnnx.Tests.Harness;
using SeisOnnx.Training;
using SeisOnnx.Training.Proof;

namespace SeisOnnx.Tests.Devices;

/// <summary>That each kind of check can fail. <c>.ci/gpu</c> runs whole proofs.</summary>
[Collection("Torch")]
public sealed class ProofTests : FolderTest
{
    [Fact]
    public void A_model_fails_if_the_device_mixes_up_the_operands_of_one_node()
    {
        var model = ModelFile.Load("interpolate");
        Assert.True(ModelProof.Run(model, Device.Cpu, tiny: true, Work.Serial).Passed);

        var faulty = model.Proto.Clone();
        var sum = faulty.Graph.Node.First(node => node.OpType == "Add");
        sum.Input[0] = sum.Input[1];
        var check = ModelProof.Run(model, Device.Cpu, tiny: true, Work.Serial, TileLoop.Wrap(faulty));
        Assert.False(check.Passed);
        Assert.Contains("agrees with the CPU to only", check.Reason, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData(float.NaN)]
    [InlineData(float.PositiveInfinity)]
    [InlineData(0)]
    public void A_wrong_result_fails_and_has_no_rate(float value)
    {
        var check = ProofCheck.Comparing("verb", "any", "2", ([1, 2], [1, value]), leastDb: 60, perSecond: 5);
        Assert.False(check.Passed);
        Assert.Null(check.PerSecond);
        Assert.True(check.AgreementDb is null or (> 0 and < 60));
    }

    [Fact]
    public void A_device_that_is_absent_fails() =>
        Assert.Equal([false], DeviceProof.Run("webgpu:99", Work.Serial).Select(check => check.Passed));

    [Fact]
    public void A_libtorch_goes_only_with_the_proof() => Refused("only --prove trains", "devices", "--force-libtorch");

    [Fact]
    [Trait("Tier", "slow")]
    public void Training_passes_with_sums_in_another_order_and_fails_with_other_gradients()
    {
        static TrainingProof.Outcome Train(int threads, params string[] changes) =>
            TrainingProof.Train(Device.Cpu, new Work { Threads = threads }, ["precision=float32", "data.batch=2", .. changes]);
        var expected = Train(1);
        var reordered = TrainingProof.Compare(expected, Train(2));
        Assert.True(reordered.Passed, reordered.Reason);
        Assert.InRange(reordered.AgreementDb!.Value, 40, 139);
        Assert.True(reordered.PerSecond > 0);
        Assert.False(TrainingProof.Compare(expected, Train(1, "objective.loss=mse")).Passed);
    }
}
