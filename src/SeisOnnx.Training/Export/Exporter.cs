using System.Numerics.Tensors;
using Microsoft.ML.OnnxRuntime;
using SeisOnnx.Geometry;
using SeisOnnx.ML.Onnx;
using SeisOnnx.NetworkInputs;
using SeisOnnx.Signal;
using SeisOnnx.Synthetic;
using SeisOnnx.Training.Data;
using SeisOnnx.Training.Networks;
using SeisOnnx.Training.Recipes;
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
        // A batch of two, with unequal sides, and never the length that was trained on.
        int[] multiple = graph.Measure().Multiple,
            least = multiple.Length == 3 ? [11, 13, 19] : [44, 52];
        long[] shape = [2, graph.InputChannels, .. least.Select((size, axis) => Extent.RoundUp(size, multiple[axis]))];
        shape[^1] += multiple[^1] * (shape[^1] + multiple[^1] == Extent.RoundUp(trainedSamples, multiple[^1]) ? 2 : 1);
        var random = new SeededRandom(0);
        float[] input = [.. Enumerable.Range(0, (int)shape.Aggregate((a, b) => a * b)).Select(_ => 0.3f * random.Normal())];

        return (
            model,
            Disagreement(name, RunTorch(graph, weights, input, shape), RunOnnxRuntime(model, (NetworkGraph.Input, input, shape)))
        );
    }

    /// <summary>The same for a self-contained model, which is held against the input scheme and Torch on a section with dead traces.</summary>
    public static (ModelFile Model, double Disagreement) ExportSelfContained(
        string name,
        NetworkGraph graph,
        IReadOnlyDictionary<string, float[]> weights,
        InputScheme inputs
    )
    {
        var model = new ModelFile(name, SelfContainedWriter.Write(new ModelFile(name, OnnxWriter.Write(graph, weights, inputs))));
        var random = new SeededRandom(0);
        var section = SyntheticImage.Create(random, 1, 45, 83);
        Imperfections.AddNoise(random, section, 0.2);
        bool[] live = [.. Enumerable.Range(0, section.Count).Select(trace => trace % 3 != 0 && trace is < 20 or > 25)];
        section = section.Keep(live);
        var paired = inputs.Paired ?? new();
        // A learnt process is shown data of the size that it knows.
        section.Combine(MathF.Pow(10, (paired.Familiar?.Low.LevelDb ?? 0) / 20), section, 0);
        var guide = SyntheticImage.Create(random, 1, section.Traces, section.Samples);
        float guideSize = paired.SecondSize * (paired.Second == SecondInput.Waves ? (float)Numerics.Statistics.Rms(section.Values) : 1);
        guide.Combine(guideSize, guide, 0, paired.SecondCentre);
        float[] offsets = [.. Enumerable.Range(0, section.Traces).Select(trace => trace * paired.FarthestOffset / 40)];
        float[] found = RunOnnxRuntime(
            model,
            (NetworkGraph.Input, section.Values, [1, 1, section.Traces, section.Samples]),
            (PairedFormulas.Guide, guide.Values, [1, 1, section.Traces, section.Samples]),
            (PairedFormulas.Offsets, offsets, [1, 1, section.Traces, 1])
        );

        var normalized = section.Copy();
        int power = Amplitudes.Normalize(normalized, live);
        var recording = new Recording(normalized, live);
        var prepared = inputs.Prepare(
            inputs.Paired is null ? recording : recording with { Guide = guide, Offsets = offsets, GainPower = power },
            Work.Serial
        );
        int[] shape = [.. section.Shape.Zip(graph.Measure().Multiple, (size, multiple) => Extent.RoundUp(size, multiple))];
        var example = new Example(prepared, [normalized], null, Loss.Mse, shape) { Seen = normalized };
        var expected = example.Estimate(RunTorch(graph, weights, example.Input, [1, inputs.Channels, .. shape]))[0];
        Amplitudes.Scale(expected.Values, power);
        expected.CopyFrom(section, inputs.Task == ModelTask.Interpolate ? live : [.. live.Select(known => !known)]);
        return (model, Disagreement(name, expected.Values, found));
    }

    private static double Disagreement(string name, float[] expected, float[] found)
    {
        TensorPrimitives.Subtract(found, expected, found);
        double rms = TensorPrimitives.Norm(expected) / Math.Sqrt(expected.Length),
            disagreement = Math.Abs(TensorPrimitives.MaxMagnitude(found)) / (rms + 1e-30);
        return disagreement <= Tolerance
            ? disagreement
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

    // Of the inputs, it is given those that it has.
    private static float[] RunOnnxRuntime(ModelFile model, params (string Name, float[] Values, long[] Shape)[] inputs)
    {
        using var session = new InferenceSession(model.Bytes().ToArray());
        OrtValue[] values =
        [
            .. session
                .InputNames.Select(name => inputs.First(input => input.Name == name))
                .Select(input => OrtValue.CreateTensorValueFromMemory(input.Values, input.Shape)),
        ];
        try
        {
            using var options = new RunOptions();
            using var outputs = session.Run(options, session.InputNames, values, session.OutputNames);
            return outputs[0].GetTensorDataAsSpan<float>().ToArray();
        }
        finally
        {
            Array.ForEach(values, value => value.Dispose());
        }
    }
}
