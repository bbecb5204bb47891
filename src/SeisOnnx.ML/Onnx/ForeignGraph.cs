using Onnx;
using SeisOnnx.NetworkInputs;

namespace SeisOnnx.ML.Onnx;

/// <summary>Brings another trainer's graph into the form that ours have: one input and one output, with their channels first.</summary>
internal static class ForeignGraph
{
    // The loop over tiles needs this operator set.
    private const int LeastOpset = 13;

    /// <summary>Changes the graph in place, and returns what cannot be mended, or null.</summary>
    public static string? Mend(ModelProto proto, ModelInfo info)
    {
        var graph = proto.Graph;
        // Some exporters list the weights as inputs too.
        foreach (var weight in graph.Input.Where(input => graph.Initializer.Any(tensor => tensor.Name == input.Name)).ToList())
        {
            graph.Input.Remove(weight);
        }
        if (proto.OpsetImport.FirstOrDefault(set => set.Domain is "" or "ai.onnx")?.Version is not >= LeastOpset)
        {
            return $"its operator set is older than {LeastOpset}. Export it with opset_version=17.";
        }
        if (graph.Input is not [{ Type.TensorType: { ElemType: (int)TensorProto.Types.DataType.Float } input }])
        {
            return "it does not take exactly one float32 tensor. Export it so, with its inputs as channels.";
        }
        var sizes = input.Shape?.Dim ?? [];
        int channels = info.Inputs.Channels;
        if (sizes.Count != 2 + info.Dimensions || (sizes[1].DimValue != channels && sizes[^1].DimValue != channels))
        {
            string shape = string.Join(" x ", sizes.Select(size => size.DimValue > 0 ? $"{size.DimValue}" : "any"));
            return $"'{info.Inputs.Name}' gives it a batch of tiles with {channels} channels and {info.Dimensions} sizes, which is not its input's shape ({shape}). Correct 'inputs' or 'dimensions'.";
        }
        if (sizes[1].DimValue != channels)
        {
            PutChannelsFirst(graph, info.Dimensions);
        }
        return FaultOfFixedSizes(graph.Input[0].Type.TensorType.Shape, info);
    }

    // Keras and TensorFlow keep the channels last.
    private static void PutChannelsFirst(GraphProto graph, int dimensions)
    {
        long[] toLast = [0, .. Enumerable.Range(2, dimensions), 1],
            toFirst = [0, dimensions + 1, .. Enumerable.Range(1, dimensions)];
        var (input, output) = (graph.Input[0], graph.Output[0]);
        var nodes = graph.Node.ToArray();
        graph.Node.Clear();
        graph.Add("Transpose", input.Name, ["seisonnx/input"], ("perm", toLast));
        graph.Node.Add(nodes);
        input.Name = "seisonnx/input";
        Permute(input, toFirst);
        // A single channel may have been squeezed away.
        if (output.Type?.TensorType?.Shape?.Dim.Count != 1 + dimensions)
        {
            output.Name = graph.Add("Transpose", "seisonnx/output", [output.Name], ("perm", toFirst));
            Permute(output, toFirst);
        }
    }

    private static void Permute(ValueInfoProto value, long[] order)
    {
        if (value.Type?.TensorType?.Shape?.Dim is { } sizes && sizes.Count == order.Length)
        {
            var permuted = Array.ConvertAll(order, axis => sizes[(int)axis]);
            sizes.Clear();
            sizes.Add(permuted);
        }
    }

    private static string? FaultOfFixedSizes(TensorShapeProto shape, ModelInfo info)
    {
        const long MostValues = 1 << 26;
        if (shape.Dim.Aggregate(1.0, (values, size) => values * Math.Max(1, size.DimValue)) > MostValues)
        {
            return $"its fixed input has more than {MostValues:N0} values. Export it with a smaller batch and tile, or with dynamic axes.";
        }
        for (int axis = 2; axis < shape.Dim.Count; axis++)
        {
            var (key, multiple) =
                axis == shape.Dim.Count - 1 ? ("sampleMultiple", info.SampleMultiple) : ("traceMultiple", info.TraceMultiple);
            if (shape.Dim[axis].DimValue is > 0 and var size && size % multiple != 0)
            {
                return $"it takes tiles of the fixed size {size}, which '{key}' does not divide. Remove that key.";
            }
        }
        return null;
    }
}
