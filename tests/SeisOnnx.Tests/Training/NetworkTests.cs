using SeisOnnx.Models;
using SeisOnnx.Tests.Harness;
using SeisOnnx.Training.Export;
using SeisOnnx.Training.Networks;
using SeisOnnx.Training.Optimisation;
using SeisOnnx.Training.Recipes;
using TorchSharp;

namespace SeisOnnx.Tests.Training;

[Collection("Torch")]
public sealed class NetworkTests : FolderTest
{
    [Theory]
    [InlineData("dncnn")]
    [InlineData("unet")]
    public void Onnx_runtime_and_torch_agree_with_every_weight_in_play(string kind)
    {
        var (graph, inputs) =
            kind == "unet"
                ? (Architectures.UNet(8, [16, 32, 16], [1, 1, 1]), InputScheme.WienerGuided)
                : (Architectures.DnCnn(1, 5, 16), InputScheme.ZeroFilled);
        var random = new SeededRandom(1);
        var weights = TorchNetwork
            .InitialWeights(graph, 1)
            .ToDictionary(weight => weight.Key, weight => Array.ConvertAll(weight.Value, value => value + 0.05f * random.Normal()));
        Assert.InRange(Exporter.Export("model", graph, weights, inputs, 64).Disagreement, 1e-9, Exporter.Tolerance);
    }

    // Doubles take Torch's plain convolution, which shares no kernel with the fast ones.
    [Theory]
    [InlineData("dncnn", 12)]
    [InlineData("dncnn", 64)]
    [InlineData("unet", 32)]
    public void Gradients_in_the_fast_precisions_match_those_in_doubles(string kind, int channels)
    {
        var graph = kind == "unet" ? Architectures.UNet(8, [channels, 20], [1, 1]) : Architectures.DnCnn(1, 4, channels);
        var random = new SeededRandom(1);
        using var network = new TorchNetwork(
            graph,
            TorchNetwork
                .InitialWeights(graph, 1)
                .ToDictionary(weight => weight.Key, weight => Array.ConvertAll(weight.Value, value => value + 0.02f * random.Normal())),
            torch.CPU
        );
        using var scope = torch.NewDisposeScope();
        var input = torch.tensor(
            Enumerable.Range(0, 3 * graph.InputChannels * 24 * 32).Select(_ => random.Normal()).ToArray(),
            [3, graph.InputChannels, 24, 32]
        );
        IList<torch.Tensor> Gradients(torch.ScalarType precision) =>
            torch.autograd.grad(
                [(network.Forward(input, true, precision) - input.narrow(1, 0, 1)).square().mean()],
                [.. network.Trained.Select(spec => network.Weights[spec.Name])]
            );
        var exact = Gradients(torch.ScalarType.Float64);
        foreach (
            var (precision, tolerance) in (ReadOnlySpan<(torch.ScalarType, double)>)
                [(torch.ScalarType.Float32, 0.01), (torch.ScalarType.BFloat16, 0.15)]
        )
        {
            Assert.All(Gradients(precision).Zip(exact), pair =>
                Assert.InRange(((pair.First - pair.Second).norm() / pair.Second.norm()).item<float>(), 0, tolerance)
            );
        }
    }

    [Fact]
    public void Dncnn_has_the_papers_layers()
    {
        var graph = Architectures.DnCnn(1, 17, 64);
        Assert.Equal(48, graph.Layers.Count);
        Assert.Equal(
            64 * 9 + 64 + 15 * (64 * 64 * 9 + 2 * 64) + 64 * 9,
            graph.Weights().Where(weight => weight.Trained).Sum(weight => weight.Count)
        );
        Assert.Equal([17, 17], graph.Measure().Reach);
    }

    [Fact]
    public void Nothing_beyond_the_stated_halo_reaches_an_output()
    {
        var graph = Architectures.UNet(1, [4, 4, 4], [1, 1, 2]);
        var weights = graph
            .Weights()
            .ToDictionary(
                weight => weight.Name,
                weight => Enumerable.Repeat(weight.Shape.Length > 1 ? 0.1f : 0, (int)weight.Count).ToArray()
            );
        SeisOnnx.Training.Runtime.TorchRuntime.Load();
        using var network = new TorchNetwork(graph, weights, torch.CPU);
        using var scope = torch.NewDisposeScope();
        int[] reach = graph.Measure().Reach;
        for (int phase = 0; phase < 8; phase++)
        {
            float[] spike = new float[96 * 192];
            spike[(48 + phase) * 192 + 96 + phase] = 1;
            int[] touched =
            [
                .. TorchNetwork
                    .ToArray(network.Forward(torch.tensor(spike, [1, 1, 96, 192]), false, torch.ScalarType.Float32))
                    .Index()
                    .Where(value => value.Item != 0)
                    .Select(value => value.Index),
            ];
            Assert.InRange(touched.Max(i => Math.Abs(i / 192 - 48 - phase)), reach[0] - 4, reach[0]);
            Assert.InRange(touched.Max(i => Math.Abs(i % 192 - 96 - phase)), reach[1] - 10, reach[1]);
        }
    }

    [Fact]
    public void Adam_matches_torchs_own()
    {
        var graph = Architectures.DnCnn(1, 2, 3);
        var weights = TorchNetwork.InitialWeights(graph, 1);
        using var network = new TorchNetwork(graph, weights, torch.CPU);
        using var ours = new Optimiser(network, new OptimiserSettings(), torch.ScalarType.Float32, null);
        using var scope = torch.NewDisposeScope();
        var copies = network.Trained.Select(spec => torch.nn.Parameter(torch.tensor(weights[spec.Name], spec.Shape).clone())).ToArray();
        using var theirs = torch.optim.Adam(copies, 0.01);
        for (int step = 0; step < 5; step++)
        {
            theirs.zero_grad();
            copies.Select(copy => (copy - step).pow(4).sum()).Aggregate((a, b) => a + b).backward();
            ours.Step([.. copies.Select(copy => copy.grad!)], step, 0.01, Work.Serial);
            theirs.step();
        }
        Assert.All(network.Trained.Zip(copies), pair => Assert.True(network.Weights[pair.First.Name].allclose(pair.Second, atol: 1e-6)));
    }

    [SkippableTheory]
    [InlineData("interpolate")]
    [InlineData("dncnn")]
    public void The_onnx_checker_accepts_a_shipped_model_with_free_sizes(string name)
    {
        var sizes = Processes.Python(
            "onnx",
            """
            model = onnx.load(args[0])
            onnx.checker.check_model(model, full_check=True)
            result = [size.dim_param for size in model.graph.input[0].type.tensor_type.shape.dim]
            """,
            Path.Combine(Repository, "onnx-models", $"{name}.onnx")
        );
        Assert.Equal(["batch", "", "traces", "samples"], sizes.AsArray().Select(size => (string)size!));
    }
}
