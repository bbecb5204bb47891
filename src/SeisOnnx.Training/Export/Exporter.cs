using System.Numerics.Tensors;
using Microsoft.ML.OnnxRuntime;
using SeisOnnx.ML.Models;
using SeisOnnx.Models;
using SeisOnnx.Training.Networks;
using SeisOnnx.Training.Runtime;
using static TorchSharp.torch;

namespace SeisOnnx.Training.Export;

/// <summary>Exports a network, and proves that ONNX Runtime computes what Torch does.</summary>
internal static class Exporter
{
    public const double Tolerance = 1e-4;

    /// <summary>The model, and the largest difference between the two runtimes as a share of the output's RMS.</summary>
    public static (ModelFile Model, double Disagreement) Export(
        string name,
        NetworkGraph graph,
        IReadOnlyDictionary<string, float[]> weights,
        InputScheme inputs,
        int trainedSamples
    )
    {
        var model = new ModelFile(name, OnnxWriter.Write(graph, weights, inputs));
        // Odd multiples, two of them in a batch, and never the length that was trained on.
        int traces = 11 * Math.Max(model.Info.TraceMultiple, 4),
            samples = 13 * Math.Max(model.Info.SampleMultiple, 4);
        samples += Math.Abs(samples - trainedSamples) < model.Info.SampleMultiple ? 2 * model.Info.SampleMultiple : 0;
        long[] shape = [2, graph.InputChannels, traces, samples];
        var random = new SeededRandom(0);
        float[] input = [.. Enumerable.Range(0, 2 * graph.InputChannels * traces * samples).Select(_ => 0.3f * random.Normal())];

        float[] expected = RunTorch(graph, weights, input, shape),
            difference = RunOnnxRuntime(model, input, shape);
        TensorPrimitives.Subtract(difference, expected, difference);
        double disagreement =
            Math.Abs(TensorPrimitives.MaxMagnitude(difference)) / (TensorPrimitives.Norm(expected) / Math.Sqrt(expected.Length) + 1e-30);
        return disagreement <= Tolerance
            ? (model, disagreement)
            : throw new InvalidOperationException(
                $"{name} was not written: ONNX Runtime and Torch differ by {disagreement:G2} of the output's RMS, and {Tolerance} is allowed. The weights may have diverged."
            );
    }

    private static float[] RunTorch(NetworkGraph graph, IReadOnlyDictionary<string, float[]> weights, float[] input, long[] shape)
    {
        TorchRuntime.Load();
        using var network = new TorchNetwork(graph, weights, CPU);
        using var scope = NewDisposeScope();
        using var untracked = no_grad();
        return TorchNetwork.ToArray(network.Forward(tensor(input, shape), training: false, ScalarType.Float32));
    }

    private static float[] RunOnnxRuntime(ModelFile model, float[] input, long[] shape)
    {
        using var session = new InferenceSession(model.Bytes().ToArray());
        using var value = OrtValue.CreateTensorValueFromMemory(input, shape);
        using var options = new RunOptions();
        using var outputs = session.Run(options, session.InputNames, [value], session.OutputNames);
        return outputs[0].GetTensorDataAsSpan<float>().ToArray();
    }
}
