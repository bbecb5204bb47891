using System.Runtime.InteropServices;
using Onnx;
using static Onnx.TensorProto.Types;

namespace SeisOnnx.ML.Onnx;

/// <summary>
/// Rewrites a U-Net to compute in 8-bit integers, in which a CPU convolves several times as fast. Every tensor up to the last convolution
/// becomes bytes with its channels last. The ranges are fixed, so the result still does not depend on where tiles are cut.
/// </summary>
internal sealed class IntegerGraph
{
    private const string Domain = "com.microsoft";

    // ONNX Runtime's fast kernel takes only whole groups of this many filters.
    private const int FilterGroup = 16;

    // The network's output is a correction, which is mostly small and at times huge, so 256 steps are too few for it. Each of its filters
    // is therefore run this many times, in places of the group that would lie idle, with the steps of each copy shifted. Their mean has finer steps.
    private const int Copies = 4;

    private readonly ModelFile _model;
    private readonly Dictionary<string, ValueRange> _ranges;
    private readonly GraphProto _graph;
    private readonly Dictionary<string, Bytes> _tensors = [];

    private IntegerGraph(ModelFile model)
    {
        var (source, input) = (model.Proto.Graph, model.Proto.Graph.Input[0].Clone());
        (_model, _ranges) = (model, ValueRanges.Of(model));
        input.Type.TensorType.ElemType = (int)DataType.Uint8;
        _graph = new GraphProto
        {
            Name = source.Name,
            Input = { input },
            Output = { source.Output },
        };
    }

    /// <summary>
    /// The step to which each channel of the input is rounded, or null if the model has no ranges. The channels differ greatly in size,
    /// so each has its own, which the filters that read it take over.
    /// </summary>
    public static float[]? InputSteps(ModelFile model)
    {
        var ranges = ValueRanges.Of(model);
        float Step(int channel) => ByteRounding.StepFor(ranges[ValueRanges.NameOf(model.Proto.Graph.Input[0].Name, channel)]);
        return ranges.Count == 0 ? null : Checked(model, () => Enumerable.Range(0, model.Info.Inputs.Channels).Select(Step).ToArray());
    }

    /// <summary>The network of a model that has ranges. It takes bytes, and gives floats.</summary>
    public static ModelProto Of(ModelFile model)
    {
        var result = OnnxNodes.Model(Checked(model, new IntegerGraph(model).Write));
        result.OpsetImport.Add(new OperatorSetIdProto { Domain = Domain, Version = 1 });
        return result;
    }

    /// <summary>The nodes that would become integers: those up to the last convolution. Null if one has no such form.</summary>
    public static NodeProto[]? Body(ModelFile model)
    {
        NodeProto[] nodes = [.. model.Proto.Graph.Node];
        var body = nodes[..(Array.FindLastIndex(nodes, node => node.OpType == "Conv") + 1)];
        bool Fits(NodeProto node, int place) =>
            node.OpType is "Conv" or "Add" or "Mul" or "Sigmoid" or "Resize"
            || (node.OpType == "Relu" && place > 0 && Rectifies(node, body[place - 1]));
        return model.Info.Dimensions == 2 && body.Length > 0 && body.Select(Fits).All(fits => fits) ? body : null;
    }

    private static T Checked<T>(ModelFile model, Func<T> rewrite)
    {
        try
        {
            return rewrite();
        }
        catch (Exception error) when (error is KeyNotFoundException or InvalidOperationException)
        {
            throw new InputException(
                $"{model.Name} has a graph that its '{ValueRanges.Key}' do not fit, as if it was edited. Remove that metadata, or export the model again.",
                error
            );
        }
    }

    private static bool Rectifies(NodeProto node, NodeProto last) =>
        node.OpType == "Relu" && last.OpType == "Conv" && node.Input[0] == last.Output[0];

    private GraphProto Write()
    {
        var (source, body) = (_model.Proto.Graph, Body(_model) ?? throw new InvalidOperationException());
        string input = source.Input[0].Name;
        _tensors[input] = Declare(input, 1, ByteRounding.Zero) with { Steps = InputSteps(_model) };
        _graph.Add("Transpose", _tensors[input].Name, [input], ("perm", (long[])[0, 2, 3, 1]));
        foreach (var (place, node) in body.Index())
        {
            switch (node.OpType)
            {
                case "Conv":
                    // A range that starts at zero does what a ReLU does.
                    Convolve(
                        node,
                        place + 1 < body.Length && Rectifies(body[place + 1], node) ? body[place + 1].Output[0] : node.Output[0],
                        node == body[^1]
                    );
                    break;
                case "Resize":
                    Repeat(_tensors[node.Input[0]], node.Output[0]);
                    break;
                case not "Relu":
                    var result = Declare(node.Output[0]);
                    AddOwn(
                        $"QLinear{node.OpType}",
                        result.Name,
                        [.. node.Input.SelectMany(name => _tensors[name].WithScaling), .. result.Scaling]
                    );
                    break;
            }
        }
        Restore(body[^1]);
        _graph.Node.Add(source.Node.Skip(body.Length));
        var used = _graph.Node.SelectMany(node => node.Input).ToHashSet();
        _graph.Initializer.Add(source.Initializer.Where(tensor => used.Contains(tensor.Name)));
        return _graph;
    }

    private void Convolve(NodeProto node, string output, bool last)
    {
        long[] shape = ShapeOf(node);
        (int count, int taps) = ((int)shape[0], (int)(shape[2] * shape[3]));
        float[] weights = _model.Weight(node.Input[1], count * shape[1] * taps);
        Bytes input = _tensors[node.Input[0]],
            result = Declare(output);
        for (int i = 0; input.Steps is { } steps && i < weights.Length; i++)
        {
            weights[i] *= steps[i / taps % steps.Length];
        }
        float[] given = node.Input.Count > 2 ? _model.Weight(node.Input[2], count) : new float[count];
        if (last)
        {
            weights = [.. Enumerable.Repeat(weights, Copies).SelectMany(copy => copy)];
            given =
            [
                .. from copy in Enumerable.Range(0, Copies) from own in given select own + result.Scale * ((copy + 0.5f) / Copies - 0.5f),
            ];
            count *= Copies;
        }
        int padded = last ? Geometry.Extent.RoundUp(count, FilterGroup) : count;
        var filters = IntegerFilters.Of(weights, count, taps, padded);
        int[] bias = new int[padded];
        for (int i = 0; i < given.Length; i++)
        {
            bias[i] = (int)Math.Clamp(Math.Round(given[i] / filters.Scales[i] / input.Scale), -1e9, 1e9);
        }
        string[] inputs =
        [
            .. input.WithScaling,
            _graph.Constant($"{output}/filters", DataType.Int8, MemoryMarshal.AsBytes(filters.Values.AsSpan()), [padded, .. shape[1..]]),
            _graph.Constant($"{output}/filterScales", filters.Scales, padded),
            _graph.Constant($"{output}/filterZeros", DataType.Int8, new byte[padded], [padded]),
            .. result.Scaling,
            _graph.Constant($"{output}/bias", DataType.Int32, MemoryMarshal.AsBytes(bias.AsSpan()), [padded]),
        ];
        AddOwn("QLinearConv", result.Name, inputs, ("channels_last", 1L)).Attribute.Add(node.Attribute);
    }

    // Doubles both axes. With the channels last, that is each value twice and then each row twice, which is far quicker than Resize.
    private void Repeat(Bytes input, string output)
    {
        string name = (_tensors[output] = input with { Name = $"{output}/bytes" }).Name,
            values = _graph.Add("Concat", $"{output}/values", [input.Name, input.Name], ("axis", 3L)),
            rows = _graph.Add("Concat", $"{output}/rows", [values, values], ("axis", 2L)),
            before = _graph.Add("Shape", $"{output}/before", [input.Name]);
        _graph.Add(
            "Reshape",
            name,
            [rows, _graph.Add("Mul", $"{output}/shape", [before, _graph.Constant($"{output}/factors", [1L, 2, 2, 1], 4)])]
        );
    }

    private void Restore(NodeProto head)
    {
        string output = head.Output[0];
        string Whole(string part, long value) => _graph.Constant($"{output}/{part}", [value], 1);
        var result = _tensors[output];
        long count = ShapeOf(head)[0];
        string planes = _graph.Add("Transpose", $"{output}/planes", [result.Name], ("perm", (long[])[0, 3, 1, 2]));
        string axis = Whole("axis", 1);
        string Copy(int copy)
        {
            string wanted = _graph.Add(
                "Slice",
                $"{output}/wanted{copy}",
                [planes, Whole($"start{copy}", copy * count), Whole($"end{copy}", (copy + 1) * count), axis]
            );
            return _graph.Add("DequantizeLinear", $"{output}/copy{copy}", [wanted, .. result.Scaling]);
        }
        _graph.Add("Mean", output, [.. Enumerable.Range(0, Copies).Select(Copy)]);
    }

    private long[] ShapeOf(NodeProto convolution) =>
        [.. _model.Proto.Graph.Initializer.First(tensor => tensor.Name == convolution.Input[1] && tensor.Dims.Count == 4).Dims];

    private Bytes Declare(string tensor)
    {
        var (low, high) = _ranges[tensor];
        float scale = (high - low) / byte.MaxValue;
        return _tensors[tensor] = Declare(tensor, scale, (byte)MathF.Round(-low / scale));
    }

    private Bytes Declare(string tensor, float scale, byte zero) =>
        new(
            $"{tensor}/bytes",
            scale,
            [_graph.Constant($"{tensor}/scale", [scale]), _graph.Constant($"{tensor}/zero", DataType.Uint8, [zero], [])]
        );

    private NodeProto AddOwn(string operation, string output, string[] inputs, params (string, object)[] attributes)
    {
        _graph.Add(operation, output, inputs, attributes);
        _graph.Node[^1].Domain = Domain;
        return _graph.Node[^1];
    }

    /// <summary>A tensor of bytes, and the constants that hold its scale and the byte that stands for zero.</summary>
    private sealed record Bytes(string Name, float Scale, string[] Scaling)
    {
        /// <summary>For the network's input, a further factor for each channel.</summary>
        public float[]? Steps { get; init; }

        public string[] WithScaling => [Name, .. Scaling];
    }
}
