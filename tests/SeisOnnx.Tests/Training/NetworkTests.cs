using SeisOnnx.NetworkInputs;
using SeisOnnx.Tests.Harness;
using SeisOnnx.Training.Export;
using SeisOnnx.Training.Networks;
using SeisOnnx.Training.Optimisation;
using SeisOnnx.Training.Recipes;
using SeisOnnx.Training.Runtime;
using SeisOnnx.Yaml;
using TorchSharp;

namespace SeisOnnx.Tests.Training;

[Collection("Torch")]
public sealed class NetworkTests : FolderTest
{
    private static readonly Dictionary<string, (NetworkGraph Graph, InputScheme Inputs)> Networks = new[]
    {
        "kind: dncnn, inputs: zero-filled, depth: 4, channels: 12",
        "kind: dncnn, inputs: zero-filled, depth: 4, channels: 64",
        "kind: unet, channels: [32, 20], blocks: [1, 1]",
        "kind: unet, inputs: slice, channels: [16, 32, 16], blocks: [1, 1, 1]",
        "kind: gated-unet, inputs: low-bands, channels: [12, 16], blocks: [1, 1]",
        "kind: two-look-unet, inputs: local-level, channels: [16, 24], blocks: [1, 1]",
        "kind: odd-unet, inputs: paired, channels: [16, 24], blocks: [1, 1]",
        "kind: odd-unet, inputs: paired, channels: [16, 16], blocks: [0, 1]",
        "kind: resnet, inputs: slice, channels: [6, 12], depth: 1, norm: instance",
        "kind: resnet, inputs: slice, channels: [16, 32, 48], depth: 1, norm: none",
        "kind: pix2pix, inputs: unit-peak, channels: [6, 16, 12], kernel: 3",
        "kind: pix2pix, inputs: unit-peak, channels: [6, 12], kernel: 4, norm: none",
        "kind: pix2pix, inputs: unit-peak, channels: [6, 12], kernel: 5, norm: instance",
        "kind: pix2pix, inputs: unit-peak, channels: [32, 12], kernel: 6, norm: none",
        "kind: encoder-decoder, inputs: shot, channels: [6, 12]",
        "kind: encoder-decoder, inputs: shot-and-prediction, channels: [16, 32], norm: none",
    }
        .Concat(
            from dimensions in (int[])[2, 3]
            from place in (string[])["early", "mid", "late"]
            from kind in (string[])["concat", "dot"]
            select $"kind: srgan, inputs: image-{(place == "mid" ? "salt" : "classes")}, channels: 6, depth: 1, dimensions: {dimensions}, fusion: {{place: {place}, kind: {kind}}}, norm: {(kind == "dot" ? "none" : "batch")}"
        )
        .ToDictionary(
            text => text,
            text =>
            {
                var settings = YamlBinder.Bind<NetworkSettings>(YamlReader.Parse($"{{{text}}}", _ => text), 1, []);
                return (settings.Build(InputScheme.All[settings.Inputs]), InputScheme.All[settings.Inputs]);
            }
        );

    public static TheoryData<string> Generators => [.. Networks.Keys];

    [Theory]
    [MemberData(nameof(Generators))]
    public void Onnx_runtime_and_torch_agree_with_every_weight_in_play(string kind)
    {
        var (graph, inputs) = Networks[kind];
        var random = new SeededRandom(1);
        var weights = TorchNetwork
            .InitialWeights(graph, 1)
            .ToDictionary(weight => weight.Key, weight => Array.ConvertAll(weight.Value, value => value + 0.05f * random.Normal()));
        Assert.InRange(Exporter.Export("model", graph, weights, inputs, 64).Disagreement, 1e-9, Exporter.Tolerance);
    }

    // Doubles take Torch's plain convolution, which shares no kernel with the fast ones.
    [Theory]
    [MemberData(nameof(Generators))]
    [InlineData("patch")]
    [InlineData("srgan")]
    public void Gradients_in_the_fast_precisions_match_those_in_doubles(string kind)
    {
        var graph = Networks.TryGetValue(kind, out var generator)
            ? generator.Graph
            : new DiscriminatorSettings
            {
                Kind = Enum.Parse<DiscriminatorKind>(kind, ignoreCase: true),
                Channels = 6,
                Depth = 2,
                Norm = Norm.Instance,
            }.Build(InputScheme.All["image-salt"], kind == "patch" ? 2 : 3, new());
        long[] shape = graph.Dimensions == 3 ? [3, graph.InputChannels, 7, 9, 12] : [3, graph.InputChannels, 24, 32];
        var random = new SeededRandom(1);
        using var network = new TorchNetwork(
            graph,
            TorchNetwork
                .InitialWeights(graph, 1)
                .ToDictionary(weight => weight.Key, weight => Array.ConvertAll(weight.Value, value => value + 0.02f * random.Normal())),
            torch.CPU
        );
        using var scope = torch.NewDisposeScope();
        var input = torch.tensor(Enumerable.Range(0, (int)shape.Aggregate((a, b) => a * b)).Select(_ => random.Normal()).ToArray(), shape);
        // A bias before a norm has no gradient, so each error is judged against the largest gradient too.
        IList<torch.Tensor> Gradients(torch.ScalarType precision)
        {
            var output = network.Forward(input, true, precision);
            return torch.autograd.grad(
                [
                    output
                        .Plus(torch.tensor(Enumerable.Range(0, (int)output.numel()).Select(i => MathF.Sin(i) - 1).ToArray(), output.shape))
                        .Squared()
                        .mean(),
                ],
                [.. network.Trained.Select(spec => network.Weights[spec.Name])]
            );
        }
        var exact = Gradients(torch.ScalarType.Float64);
        float floor = 0.05f * exact.Max(gradient => gradient.norm().item<float>());
        foreach (
            var (precision, tolerance) in (ReadOnlySpan<(torch.ScalarType, double)>)
                [(torch.ScalarType.Float32, 0.01), (torch.ScalarType.BFloat16, 0.2)]
        )
        {
            Assert.All(Gradients(precision).Zip(exact), pair =>
                Assert.InRange(
                    pair.First.Plus(pair.Second, -1).norm().item<float>() / (pair.Second.norm().item<float>() + floor),
                    0,
                    tolerance
                )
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
    public void Rounding_in_training_adds_an_error_that_falls_with_each_bit()
    {
        var graph = Architectures.DnCnn(1, 2, 8);
        using var network = new TorchNetwork(graph, TorchNetwork.InitialWeights(graph, 1), torch.CPU);
        using var scope = torch.NewDisposeScope();
        var input = torch.tensor(Events.Layers(32, 32).Values).reshape(1, 1, 32, 32);
        float[] Output(int bits) => TorchNetwork.ToArray(network.Forward(input, training: true, torch.ScalarType.Float32, bits: bits));
        double Snr(int bits) => SeisOnnx.Metrics.Recovery.Of(Output(0), Output(bits)).SnrDb;
        // A bit is 6.02 dB.
        Assert.Equal(4 * 6.02, Snr(12) - Snr(8), 2.0);
    }

    [Fact]
    public void Nothing_beyond_the_stated_halo_reaches_an_output()
    {
        var graph = Architectures.UNet(1, [4, 4, 4], ([1, 1, 2], [1, 1]));
        var weights = graph
            .Weights()
            .ToDictionary(
                weight => weight.Name,
                weight => Enumerable.Repeat(weight.Shape.Length > 1 ? 0.1f : 0, (int)weight.Count).ToArray()
            );
        TorchRuntime.Load();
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
            copies.Select(copy => copy.Plus(-step).Squared().Squared().sum()).Aggregate((a, b) => a.Plus(b)).backward();
            ours.Step([.. copies.Select(copy => copy.grad!)], step, 0.01, Work.Serial);
            theirs.step();
        }
        Assert.All(network.Trained.Zip(copies), pair => Assert.True(network.Weights[pair.First.Name].allclose(pair.Second, atol: 1e-6)));
    }

    [SkippableTheory]
    [InlineData("interpolate")]
    [InlineData("dncnn")]
    [InlineData("enhance")]
    [InlineData("denoise")]
    [InlineData("demultiple")]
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
