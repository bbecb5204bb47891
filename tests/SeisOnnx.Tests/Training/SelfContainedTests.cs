using System.Numerics.Tensors;
using Microsoft.ML.OnnxRuntime;
using SeisOnnx.Masks;
using SeisOnnx.ML.Onnx;
using SeisOnnx.Tests.Harness;

namespace SeisOnnx.Tests.Training;

/// <summary>Models that take a raw section, run in bare ONNX Runtime.</summary>
[Collection("Torch")]
public sealed class SelfContainedTests : FolderTest
{
    private static readonly byte[] Fast = ModelFile.Load("interpolate-fast").Bytes().ToArray();

    [Theory]
    [InlineData("linear-guided")]
    [InlineData("zero-filled")]
    [InlineData("zero-filled-and-mask")]
    [InlineData("unit-peak")]
    public void An_export_gives_alone_what_the_tool_makes_of_its_network(string inputs)
    {
        string recipe = Write(
            "recipe.yaml",
            $"data: {{batch: 2, traces: 24, samples: 32, validationExamples: 2}}\nnetwork: {{inputs: {inputs}, channels: [8], blocks: [1]}}"
        );
        Run("train", recipe, "--steps", "3", "--output", At("run"));
        Run("export", At("run"), At("alone.onnx"), "--self-contained");
        var truth = Events.Layers(61, 99);
        var holed = truth.Keep(TraceMask.Random(0.4).Keeps(truth));
        string input = Write("in.npy", holed);
        Run("run", "dncnn", "--input", input, "--output", At("bare.npy"), "--set", $"stages.generator.model={At("run/model.onnx")}");
        Run("run", "dncnn", "--input", input, "--output", At("whole.npy"), "--set", $"stages.generator.model={At("alone.onnx")}");

        Assert.Equal(File.ReadAllBytes(At("bare.npy")), File.ReadAllBytes(At("whole.npy")));
        var (tool, alone) = (Load(At("bare.npy")).Minus(holed), Alone(File.ReadAllBytes(At("alone.onnx")), holed).Minus(holed));
        Assert.InRange(Events.Snr(tool, alone, new bool[61]), 50, 400);
    }

    [Theory]
    [InlineData("image")]
    [InlineData("shot")]
    public void Networks_that_remake_every_sample_are_exported_too(string inputs)
    {
        var scheme = SeisOnnx.NetworkInputs.InputScheme.All[inputs];
        var graph = SeisOnnx.Training.Networks.Architectures.DnCnn(1, 3, 8);
        var weights = SeisOnnx.Training.Networks.TorchNetwork.InitialWeights(graph, 1);
        var (model, disagreement) = SeisOnnx.Training.Export.Exporter.ExportSelfContained("m", graph, weights, scheme);
        Assert.InRange(disagreement, 0, 1e-4);
        var line = Events.Layers(20, 40);
        line[7].Clear();
        var result = Alone(model.Bytes().ToArray(), line);
        Assert.False(result[7].ContainsAnyExcept(0));
        Assert.False(result[8].SequenceEqual(line[8]));
    }

    [Fact]
    public void A_guided_network_is_refused_with_the_schemes_that_would_do()
    {
        Run(
            "train",
            Write("recipe.yaml", "data: {batch: 1, traces: 24, samples: 32, validationExamples: 1}\nnetwork: {channels: [8], blocks: [1]}"),
            "--steps",
            "1",
            "--output",
            At("run")
        );
        Refused("train a 2D network on one of: linear-guided", "export", At("run"), At("no.onnx"), "--self-contained");
        Assert.False(File.Exists(At("no.onnx")));
    }

    [Theory]
    [InlineData(1)]
    [InlineData(3e-30)]
    [InlineData(7e30)]
    public void The_shipped_model_restores_data_of_any_scale_and_keeps_recorded_traces(double unit)
    {
        var truth = Events.Layers(75, 131);
        truth.Combine((float)unit, truth, 0);
        bool[] live = TraceMask.Random(0.5).Keeps(truth);
        var result = Alone(Fast, truth.Keep(live));
        Assert.Equal(truth.Keep(live).Values, result.Keep(live).Values);
        Assert.InRange(
            Events.Snr(truth, result, live) - Events.Snr(truth, SeisOnnx.Interpolation.LinearInterpolation.Fill(truth, live), live),
            3,
            100
        );
    }

    [Theory]
    [InlineData(1, 1)]
    [InlineData(2, 3)]
    [InlineData(3, 500)]
    [InlineData(300, 2)]
    public void The_shipped_model_takes_any_size_and_even_silence(int traces, int samples)
    {
        Assert.False(Alone(Fast, new Panel(1, traces, samples)).Values.AsSpan().ContainsAnyExcept(0));
        var level = Events.Of(1, traces, samples, (_, trace, _) => trace % 2 == 0 ? 5 : 0);
        Assert.All(Alone(Fast, level).Values, value => Assert.InRange(value, 1, 9));
    }

    [Fact]
    public void The_shipped_model_keeps_a_mute_and_restores_a_trace_that_is_not_finite()
    {
        var line = Events.Layers(40, 96);
        Enumerable.Range(0, 40).ToList().ForEach(trace => line[trace][..30].Clear());
        float[] truth = [.. line[9]];
        line[9][50] = float.NaN;
        var result = Alone(Fast, line);
        Assert.False(result[9][..30].ContainsAnyExcept(0));
        Assert.InRange(TensorPrimitives.CosineSimilarity(truth, result[9]), 0.95, 1);
    }

    private static Panel Alone(byte[] model, Panel line)
    {
        using var session = new InferenceSession(model);
        using var input = OrtValue.CreateTensorValueFromMemory(line.Values, [1, 1, line.Traces, line.Samples]);
        using var options = new RunOptions();
        using var outputs = session.Run(options, ["input"], [input], ["output"]);
        return new(1, line.Traces, line.Samples, outputs[0].GetTensorDataAsSpan<float>().ToArray());
    }
}
