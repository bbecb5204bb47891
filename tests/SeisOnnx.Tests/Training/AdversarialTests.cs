using SeisOnnx.ML.Onnx;
using SeisOnnx.Tests.Harness;
using SeisOnnx.Training.Checkpoints;
using SeisOnnx.Training.Optimisation;
using SeisOnnx.Training.Recipes;
using SeisOnnx.Training.Runtime;
using TorchSharp;

namespace SeisOnnx.Tests.Training;

[Collection("Torch")]
public sealed class AdversarialTests : FolderTest
{
    internal const string Tiny = """
        network: {kind: pix2pix, inputs: unit-peak, channels: [4, 4, 4, 4, 4, 4], norm: none}
        discriminator: {channels: 4, depth: 2, norm: instance, rate: 0.004}
        data: {batch: 2, traces: 32, samples: 64, masks: regular:2, validationExamples: 2}
        objective: {loss: l1, adversarial: cross-entropy, lambda: 100}
        optimiser: {rate: 0.002, beta1: 0.5}
        """;

    public AdversarialTests() => TorchRuntime.Load();

    [Fact]
    public void The_losses_have_the_values_worked_out_by_hand()
    {
        using var scope = torch.NewDisposeScope();
        // The sigmoids of 0 and ln 3 are 1/2 and 3/4.
        var verdicts = torch.tensor(new[] { 0, MathF.Log(3) }, [1, 1, 2]);
        double Verdict(Adversary kind, bool real) => Objectives.Verdict(kind, verdicts, real).item<float>();
        Assert.Equal(-(Math.Log(0.5) + Math.Log(0.75)) / 2, Verdict(Adversary.CrossEntropy, true), 1e-6);
        Assert.Equal(-(Math.Log(0.5) + Math.Log(0.25)) / 2, Verdict(Adversary.CrossEntropy, false), 1e-6);
        Assert.Equal((1 + 0.0986123 * 0.0986123) / 2, Verdict(Adversary.LeastSquares, true), 1e-6);
        Assert.Equal(1.0986123 * 1.0986123 / 2, Verdict(Adversary.LeastSquares, false), 1e-6);

        torch.Tensor Row(params float[] values) => torch.tensor(values, [1, 1, 3]);
        double Content(Loss loss) => Objectives.Content(loss, Row(1, -2, 9), Row(0, 1, 0), Row(0.5f, 0.5f, 0)).item<float>();
        Assert.Equal([2, 5], [Content(Loss.L1), Content(Loss.Mse)]);
    }

    // Adam's first step moves every weight by its rate, whatever the gradient's size.
    [Fact]
    public void Each_network_moves_at_its_own_rate_and_the_discriminator_waits_for_pretraining()
    {
        var start = InitialWeights.Of(Recipe.Load(Write("recipe.yaml", Tiny), []));
        double Moved(Checkpoint end, string weight) =>
            Math.Round(start.Tensors[weight].Zip(end.Tensors[weight], (a, b) => Math.Abs(a - b)).Max(), 5);
        Checkpoint both = Train("both", "--steps", "1"),
            alone = Train("alone", "--steps", "1", "--set", "objective.pretrain=1");
        Assert.Equal([0.002, 0.004], [Moved(both, "head.weight"), Moved(both, "discriminator.head.weight")]);
        Assert.Equal([0.002, 0], [Moved(alone, "head.weight"), Moved(alone, "discriminator.head.weight")]);
    }

    // Each network learns while the other stands still, as a contest between them may end either way.
    // A discriminator that cannot tell scores at best 2 ln 2 = 1.39 or 0.5; one that has learnt, about 0.45 or 0.17.
    [Theory]
    [Trait("Tier", "slow")]
    [InlineData("cross-entropy", "float32", 0.9)]
    [InlineData("least-squares", "bfloat16", 0.35)]
    public void The_discriminator_learns_to_tell_and_the_generator_to_fool_it(string kind, string precision, double limit)
    {
        LossRecord[] End(string folder, params string[] changes)
        {
            string[] all = [$"objective.adversarial={kind}", $"precision={precision}", "objective.lambda=0", .. changes];
            return [.. Train(folder, [.. all.SelectMany(change => (string[])["--set", change])]).History.TakeLast(5)];
        }
        var told = End("told", "steps=160", "optimiser.rate=1e-9");
        Assert.InRange(told.Average(record => record.DiscriminatorLoss!.Value), 0, limit);

        // The generator's loss falls to about a tenth.
        var fooled = End("fooled", "steps=80", $"network.from={At("told")}", "optimiser.rate=0.01", "discriminator.rate=1e-9");
        double before = told.Average(record => record.AdversarialLoss!.Value);
        Assert.InRange(fooled.Average(record => record.AdversarialLoss!.Value), 0, 0.4 * before);
    }

    [Fact]
    public void A_resumed_run_ends_with_the_same_weights_and_exports_only_the_generator()
    {
        Train("parts", "--steps", "3");
        Assert.Equal(Train("whole", "--steps", "6").Tensors, Train("parts", "--steps", "6", "--resume").Tensors);
        Assert.DoesNotContain(ModelFile.Load(At("parts/model.onnx")).Proto.Graph.Initializer, weight =>
            weight.Name.Contains("discriminator", StringComparison.Ordinal)
        );
        var truth = Events.Layers(41, 67);
        Assert.Equal(truth[3].ToArray(), Interpolate(truth.Keep(truth.Without(5)), "--model", At("parts/model.onnx"))[3].ToArray());
    }

    [Fact]
    [Trait("Tier", "slow")]
    public async Task Collections_on_another_thread_change_no_weight()
    {
        string[] options = ["--steps", "4", "--set", "optimiser.kind=muon", "--set", "network.channels=[8, 8]"];
        var (calm, disturbed) = (Train("calm", options), Task.Run(() => Train("disturbed", options)));
        for (int collections = 0; collections < 2000 && !disturbed.IsCompleted; collections++)
        {
            GC.Collect(0);
            GC.WaitForPendingFinalizers();
        }
        Assert.Equal(calm.Tensors, (await disturbed).Tensors);
    }

    [Fact]
    public void Fine_tuning_takes_both_networks_from_a_checkpoint_and_the_generator_from_a_model()
    {
        var first = Train("first", "--steps", "3");
        Checkpoint From(string name) =>
            Train(
                $"from-{name}",
                "--steps",
                "1",
                "--set",
                $"network.from={At($"first/{name}")}",
                "--set",
                "optimiser.rate=0",
                "--set",
                "network.kind=dncnn"
            );
        Checkpoint checkpoint = From("checkpoint.ckpt"),
            model = From("model.onnx");
        Assert.All([checkpoint, model], tuned => Assert.Equal(first.Tensors["head.weight"], tuned.Tensors["head.weight"]));
        Assert.Equal(first.Tensors["discriminator.head.weight"], checkpoint.Tensors["discriminator.head.weight"]);
        Assert.NotEqual(first.Tensors["discriminator.head.weight"], model.Tensors["discriminator.head.weight"]);
    }

    [Theory]
    [InlineData(true, 2)]
    [InlineData(false, 1)]
    public void Only_a_conditional_discriminator_sees_the_input(bool conditional, int channels) =>
        Assert.Equal(
            channels,
            new DiscriminatorSettings { Conditional = conditional }
                .Build(NetworkInputs.InputScheme.UnitPeak, 2, new())
                .Weights()
                .First()
                .Shape[1]
        );

    private Checkpoint Train(string folder, params string[] options)
    {
        Run(["train", Write("recipe.yaml", Tiny), "--output", At(folder), .. options]);
        return Checkpoint.Load(At($"{folder}/checkpoint.ckpt"));
    }
}
