using System.Runtime.InteropServices;
using Onnx;
using SeisOnnx.Geometry;
using static Onnx.TensorProto.Types;

namespace SeisOnnx.ML.Onnx;

/// <summary>
/// Rewrites a U-Net to compute in 8-bit integers, in which a CPU convolves several times as fast. The nodes of its <see cref="IntegerBody"/> work
/// on bytes with their channels last, and the rest stay in float32. The ranges are fixed, so the result still does not depend on where tiles are cut.
/// </summary>
internal sealed class IntegerGraph
{
    private const string Domain = "com.microsoft";

    // ONNX Runtime's fast kernel takes only whole groups of this many filters.
    private const int FilterGroup = 16;

    // A head's output is a correction, which is mostly small and at times huge, so 256 steps are too few for it. Each of its filters
    // is therefore run this many times, in places of the group that would lie idle, with the steps of each copy shifted. Their mean has finer steps.
    private const int Copies = 4;

    private readonly ModelFile _model;
    private readonly IntegerBody _body;
    private readonly GraphProto _graph;
    private readonly ByteTensors _tensors;
    private readonly float[] _steps;

    private IntegerGraph(ModelFile model)
    {
        var (source, input) = (model.Proto.Graph, model.Proto.Graph.Input[0].Clone());
        input.Type.TensorType.ElemType = (int)DataType.Uint8;
        (_model, _body) = (model, IntegerBody.Of(model) ?? throw new InvalidOperationException());
        _graph = new GraphProto
        {
            Name = source.Name,
            Input = { input },
            Output = { source.Output },
        };
        _tensors = new(_graph, ValueRanges.Of(model));
        _steps = InputSteps(model)!;
    }

    private string Input => _graph.Input[0].Name;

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
        var result = OnnxNodes.Model(Checked(model, () => new IntegerGraph(model).Write()));
        result.OpsetImport.Add(new OperatorSetIdProto { Domain = Domain, Version = 1 });
        return result;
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

    private GraphProto Write()
    {
        _tensors.Enter(Input, Input, _tensors.Declare(Input, 1, ByteRounding.Zero), _steps.Length);
        foreach (var node in _model.Proto.Graph.Node)
        {
            if (_body.Holds(node))
            {
                Translate(node);
            }
            else if (!_body.InputParts.TryGetValue(node.Output[0], out var channels))
            {
                _graph.Node.Add(node);
            }
            else if (_body.IsReadAsFloats(node.Output[0]))
            {
                _tensors.RestoreChannel(Input, channels.Start, _steps.Length, _steps[channels.Start], node.Output[0]);
            }
        }
        var used = _graph.Node.SelectMany(node => node.Input).ToHashSet();
        _graph.Initializer.Add(_model.Proto.Graph.Initializer.Where(tensor => used.Contains(tensor.Name)));
        return _graph;
    }

    private void Translate(NodeProto node)
    {
        switch (node.OpType)
        {
            case "Conv":
                // A range that starts at zero does what a ReLU does.
                Convolve(node, _body.RectifierOf(node)?.Output[0] ?? node.Output[0]);
                break;
            case "Resize":
                Repeat(_tensors[node.Input[0]], node.Output[0]);
                break;
            case not "Relu":
                string[] inputs = [.. node.Input.SelectMany(name => _tensors[name].WithScaling)];
                var result = _tensors.Declare(node.Output[0]);
                AddOwn($"QLinear{node.OpType}", result.Name, [.. inputs, .. result.Scaling]);
                break;
        }
    }

    private void Convolve(NodeProto node, string output)
    {
        long[] shape = _body.ShapeOf(node);
        (int count, int taps) = ((int)shape[0], (int)(shape[2] * shape[3]));
        bool first = _body.InputParts.TryGetValue(node.Input[0], out var read),
            head = _body.IsReadAsFloats(output);
        ByteTensor input = first ? _tensors[Input] : _tensors.ForFilters(node.Input[0], (int)shape[1]),
            result = _tensors.Declare(output);
        float[] weights = _model.Weight(node.Input[1], count * shape[1] * taps);
        if (first || input.AddedChannels > 0)
        {
            float[] steps = [.. first ? _steps : Enumerable.Repeat(1f, (int)shape[1]), .. new float[input.AddedChannels]];
            (weights, shape[1]) = (OverAllChannels(weights, first ? read : Extent.Whole((int)shape[1]), steps, taps), steps.Length);
        }
        float[] given = node.Input.Count > 2 ? _model.Weight(node.Input[2], count) : new float[count];
        if (head)
        {
            weights = [.. Enumerable.Repeat(weights, Copies).SelectMany(copy => copy)];
            given =
            [
                .. from copy in Enumerable.Range(0, Copies) from own in given select own + result.Scale * ((copy + 0.5f) / Copies - 0.5f),
            ];
        }
        int padded = head ? Extent.RoundUp(given.Length, FilterGroup) : count;
        var filters = IntegerFilters.Of(weights, given.Length, taps, padded);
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
        if (head)
        {
            _tensors.Restore(output, count, Copies, padded);
        }
    }

    // Filters for some of a tensor's channels become filters for all its bytes, and take over each channel's step.
    private static float[] OverAllChannels(float[] weights, Extent read, float[] steps, int taps)
    {
        int length = read.Count * taps;
        float[] result = new float[weights.Length / read.Count * steps.Length];
        for (int i = 0; i < weights.Length; i++)
        {
            int place = read.Start * taps + i % length;
            result[i / length * steps.Length * taps + place] = weights[i] * steps[place / taps];
        }
        return result;
    }

    // Doubles both axes. With the channels last, that is each value twice and then each row twice, which is far quicker than Resize.
    private void Repeat(ByteTensor input, string output)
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

    private NodeProto AddOwn(string operation, string output, string[] inputs, params (string, object)[] attributes)
    {
        _graph.Add(operation, output, inputs, attributes);
        _graph.Node[^1].Domain = Domain;
        return _graph.Node[^1];
    }
}
