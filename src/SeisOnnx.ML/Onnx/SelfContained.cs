using Onnx;
using static Onnx.TensorProto.Types;

namespace SeisOnnx.ML.Onnx;

/// <summary>
/// The frame of a model that prepares its own inputs, which is format 2. Everything around the network is named with <see cref="Prefix"/>,
/// so that the network can be taken out again and run in tiles.
/// </summary>
internal static class SelfContained
{
    public const string Prefix = "whole/";

    /// <summary>The network's own input and output, within the whole.</summary>
    public const string Channels = Prefix + "channels",
        Generated = Prefix + "generated";

    /// <summary>The nodes of a network whose input and output have been given other names.</summary>
    public static IEnumerable<NodeProto> Renamed(
        IEnumerable<NodeProto> nodes,
        (string From, string To) input,
        (string From, string To) output
    )
    {
        foreach (var node in nodes)
        {
            var copy = node.Clone();
            copy.Input.Clear();
            copy.Input.Add(node.Input.Select(name => name == input.From ? input.To : name));
            copy.Output[0] = copy.Output[0] == output.From ? output.To : copy.Output[0];
            yield return copy;
        }
    }

    /// <summary>The model with nothing around its network.</summary>
    public static ModelProto Network(ModelProto whole, int channels)
    {
        static bool Inside(string name) => !name.StartsWith(Prefix, StringComparison.Ordinal);
        var network = whole.Clone();
        network.Graph = new GraphProto
        {
            Name = whole.Graph.Name,
            Input = { OnnxNodes.Value("input", DataType.Float, "batch", channels, "traces", "samples") },
            Output = { OnnxNodes.Value("output", DataType.Float, "batch", 1, "traces", "samples") },
            Initializer = { whole.Graph.Initializer.Where(tensor => Inside(tensor.Name)) },
            Node = { Renamed(whole.Graph.Node.Where(node => Inside(node.Name)), (Channels, "input"), (Generated, "output")) },
        };
        return network;
    }
}
