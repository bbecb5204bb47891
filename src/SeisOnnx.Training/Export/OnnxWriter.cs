using Google.Protobuf;
using Onnx;
using SeisOnnx.ML.Onnx;
using SeisOnnx.NetworkInputs;
using SeisOnnx.Training.Networks;
using static Onnx.TensorProto.Types;

namespace SeisOnnx.Training.Export;

/// <summary>Writes a <see cref="NetworkGraph"/> and its weights as an ONNX model with a free batch and free sizes.</summary>
internal static class OnnxWriter
{
    public static byte[] Write(NetworkGraph network, IReadOnlyDictionary<string, float[]> weights, InputScheme inputs)
    {
        object[] sizes = network.Dimensions == 3 ? ["lines", "traces", "samples"] : ["traces", "samples"];
        var graph = new GraphProto
        {
            Name = "generator",
            Input = { OnnxNodes.Value(NetworkGraph.Input, DataType.Float, ["batch", network.InputChannels, .. sizes]) },
            Output = { OnnxNodes.Value("output", DataType.Float, ["batch", inputs.Outputs, .. sizes]) },
        };
        foreach (var weight in network.Weights())
        {
            graph.Constant(weight.Name, weights[weight.Name], weight.Shape);
        }
        var owned = network.Weights().ToLookup(weight => weight.Layer.Name, weight => weight.Name);
        foreach (var layer in network.Layers)
        {
            Add(graph, layer, [.. layer.Inputs, .. owned[layer.Name]], network.Dimensions);
        }
        graph.Add("Identity", "output", [network.Layers[^1].Name]);

        var (multiple, reach, _) = network.Measure();
        var info = new ModelInfo(inputs, network.Dimensions, multiple[0], multiple[^1], reach[0], reach[^1], network.ToJson());
        return new ModelProto
        {
            IrVersion = 8,
            ProducerName = "SeisOnnx",
            OpsetImport = { new OperatorSetIdProto { Version = 17 } },
            Graph = graph,
            MetadataProps = { info.ToMetadata().Select(entry => new StringStringEntryProto { Key = entry.Key, Value = entry.Value }) },
        }.ToByteArray();
    }

    private static string Add(GraphProto graph, Layer layer, string[] inputs, int dimensions)
    {
        string Whole(string part, params long[] values) => graph.Constant($"{layer.Name}/{part}", values, values.Length);
        string Plain(string operation, params (string, object)[] attributes) => graph.Add(operation, layer.Name, inputs, attributes);
        return layer.Operation switch
        {
            Operation.Convolution or Operation.TransposedConvolution => Convolution(graph, layer, inputs),
            Operation.BatchNorm => Plain("BatchNormalization", ("epsilon", (float)layer.Epsilon)),
            Operation.InstanceNorm => Plain("InstanceNormalization", ("epsilon", (float)layer.Epsilon)),
            Operation.Relu => Plain("Relu"),
            Operation.LeakyRelu => Plain("LeakyRelu", ("alpha", (float)layer.Slope)),
            Operation.Prelu => graph.Add(
                "PRelu",
                layer.Name,
                [
                    inputs[0],
                    graph.Add("Unsqueeze", $"{layer.Name}/slopes", [inputs[1], Whole("axes", [.. Enumerable.Range(1, dimensions)])]),
                ]
            ),
            Operation.Tanh => Plain("Tanh"),
            Operation.Dropout => Plain("Identity"),
            Operation.Add => Plain("Add"),
            Operation.Modulate => graph.Add("Add", layer.Name, [graph.Add("Mul", $"{layer.Name}/product", inputs), inputs[0]]),
            Operation.Amplify => graph.Add("Mul", layer.Name, [inputs[0], graph.Add("Exp", $"{layer.Name}/factor", [inputs[1]])]),
            Operation.Gate => graph.Add("Mul", layer.Name, [inputs[0], graph.Add("Sigmoid", $"{layer.Name}/share", [inputs[1]])]),
            Operation.Magnitude => Plain("Abs"),
            Operation.Unfold => Plain("DepthToSpace", ("blocksize", 2L)),
            Operation.Sum => graph.Add("ReduceSum", layer.Name, [inputs[0], Whole("axis", 1)]),
            Operation.Concat => Plain("Concat", ("axis", 1L)),
            Operation.Slice => graph.Add(
                "Slice",
                layer.Name,
                [inputs[0], Whole("start", layer.First), Whole("end", layer.First + layer.Channels), Whole("axis", 1)]
            ),
            Operation.Pool => Plain("GlobalAveragePool"),
            Operation.Upsample => graph.Add(
                "Resize",
                layer.Name,
                [inputs[0], "", graph.Constant($"{layer.Name}/scales", [1f, 1, .. Enumerable.Repeat(2f, dimensions)], 2 + dimensions)],
                ("mode", "nearest"),
                ("coordinate_transformation_mode", "asymmetric"),
                ("nearest_mode", "floor")
            ),
            _ => Interleave(graph, layer, inputs[0]),
        };
    }

    private static string Convolution(GraphProto graph, Layer layer, string[] inputs)
    {
        long[] pads = [.. layer.Padding, .. layer.Padding];
        if (layer.Reflect)
        {
            string sides = graph.Constant($"{layer.Name}/pads", [0, 0, .. layer.Padding, 0, 0, .. layer.Padding], pads.Length + 4);
            (inputs[0], pads) = (graph.Add("Pad", $"{layer.Name}/padded", [inputs[0], sides], ("mode", "reflect")), new long[pads.Length]);
        }
        (string, object)[] attributes = [("kernel_shape", Longs(layer.Kernel!)), ("strides", Longs(layer.Stride!)), ("pads", pads)];
        return layer.Operation == Operation.Convolution
            ? graph.Add("Conv", layer.Name, inputs, attributes)
            : graph.Add("ConvTranspose", layer.Name, inputs, [.. attributes, ("output_padding", layer.OutputPadding)]);
    }

    private static string Interleave(GraphProto graph, Layer layer, string input)
    {
        string name = layer.Name,
            channelsLast = graph.Add("Transpose", $"{name}/last", [input], ("perm", (long[])[0, 2, 3, 1])),
            split = graph.Add(
                "Reshape",
                $"{name}/split",
                [channelsLast, graph.Constant($"{name}/parts", [0L, 0, 0, layer.Channels, -1], 5)]
            ),
            ordered = graph.Add("Transpose", $"{name}/ordered", [split], ("perm", (long[])[0, 3, 1, 2, 4]));
        return graph.Add("Reshape", name, [ordered, graph.Constant($"{name}/shape", [0L, 0, 0, -1], 4)]);
    }

    private static long[] Longs(int[] values) => Array.ConvertAll(values, value => (long)value);
}
