using Google.Protobuf;
using Onnx;
using SeisOnnx.ML.Models;
using SeisOnnx.Models;
using SeisOnnx.Training.Networks;
using static Onnx.TensorProto.Types;

namespace SeisOnnx.Training.Export;

/// <summary>Writes a <see cref="NetworkGraph"/> and its weights as an ONNX model with free batch, height and width.</summary>
internal static class OnnxWriter
{
    public static byte[] Write(NetworkGraph network, IReadOnlyDictionary<string, float[]> weights, InputScheme inputs)
    {
        var graph = new GraphProto
        {
            Name = "generator",
            Input = { OnnxNodes.Value(NetworkGraph.Input, DataType.Float, "batch", network.InputChannels, "traces", "samples") },
            Output = { OnnxNodes.Value("output", DataType.Float, "batch", 1, "traces", "samples") },
        };
        foreach (var weight in network.Weights())
        {
            graph.Constant(weight.Name, weights[weight.Name], weight.Shape);
        }
        var owned = network.Weights().ToLookup(weight => weight.Layer.Name, weight => weight.Name);
        foreach (var layer in network.Layers)
        {
            Add(graph, layer, [.. layer.Inputs, .. owned[layer.Name]]);
        }
        graph.Add("Identity", "output", [network.Layers[^1].Name]);

        var (multiple, reach, _) = network.Measure();
        var info = new ModelInfo(ModelInfo.Interpolation, inputs, multiple[0], multiple[1], reach[0], reach[1], network.ToJson());
        return new ModelProto
        {
            IrVersion = 8,
            ProducerName = "SeisOnnx",
            OpsetImport = { new OperatorSetIdProto { Version = 17 } },
            Graph = graph,
            MetadataProps = { info.ToMetadata().Select(entry => new StringStringEntryProto { Key = entry.Key, Value = entry.Value }) },
        }.ToByteArray();
    }

    private static string Add(GraphProto graph, Layer layer, string[] inputs) =>
        layer.Operation switch
        {
            Operation.Convolution => graph.Add(
                "Conv",
                layer.Name,
                inputs,
                ("kernel_shape", Longs(layer.Kernel!)),
                ("strides", Longs(layer.Stride!)),
                ("pads", (long[])[.. layer.Padding, .. layer.Padding])
            ),
            Operation.BatchNorm => graph.Add("BatchNormalization", layer.Name, inputs, ("epsilon", (float)layer.Epsilon)),
            Operation.Relu => graph.Add("Relu", layer.Name, inputs),
            Operation.Add => graph.Add("Add", layer.Name, inputs),
            Operation.Upsample => graph.Add(
                "Resize",
                layer.Name,
                [inputs[0], "", graph.Constant($"{layer.Name}/scales", [1f, 1, 2, 2], 4)],
                ("mode", "nearest"),
                ("coordinate_transformation_mode", "asymmetric"),
                ("nearest_mode", "floor")
            ),
            _ => Interleave(graph, layer.Name, inputs[0]),
        };

    private static string Interleave(GraphProto graph, string name, string input)
    {
        string channelsLast = graph.Add("Transpose", $"{name}/last", [input], ("perm", (long[])[0, 2, 3, 1]));
        string merged = graph.Add("Reshape", $"{name}/merged", [channelsLast, graph.Constant($"{name}/shape", [0L, 0, -1], 3)]);
        return graph.Add("Unsqueeze", name, [merged, graph.Constant($"{name}/axis", [1L], 1)]);
    }

    private static long[] Longs(int[] values) => Array.ConvertAll(values, value => (long)value);
}
