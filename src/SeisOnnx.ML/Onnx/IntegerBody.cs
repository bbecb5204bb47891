using System.Runtime.InteropServices;
using Onnx;
using SeisOnnx.Geometry;

namespace SeisOnnx.ML.Onnx;

/// <summary>The nodes of a network that can work on bytes: its convolutions, and what lies between them. It is left only through a head, which is a convolution.</summary>
internal sealed class IntegerBody
{
    private readonly GraphProto _graph;
    private readonly ILookup<string, NodeProto> _readers;
    private readonly HashSet<string> _bytes = [];

    private IntegerBody(ModelFile model)
    {
        _graph = model.Proto.Graph;
        _readers = _graph.Node.SelectMany(node => node.Input, (node, input) => (node, input)).ToLookup(use => use.input, use => use.node);
        string input = _graph.Input[0].Name;
        InputParts[input] = Extent.Whole(model.Info.Inputs.Channels);
        foreach (var node in _graph.Node)
        {
            if (node is { OpType: "Slice", Input: [var whole, var start, var end, var axis] } && whole == input && Number(axis) == 1)
            {
                InputParts[node.Output[0]] = Extent.Whole(Number(end) - Number(start)).Moved(Number(start));
            }
            else if (Suits(node))
            {
                _bytes.Add(node.Output[0]);
            }
        }
    }

    /// <summary>The input and its slices, with their channels.</summary>
    public Dictionary<string, Extent> InputParts { get; } = [];

    /// <summary>The tensors that need a range: those that the body makes, and those that it takes from float32.</summary>
    public string[] Tensors =>
        [
            .. _graph
                .Node.Select(node => node.Output[0])
                .Where(name => _bytes.Contains(name) || (!InputParts.ContainsKey(name) && _readers[name].Any(Holds))),
        ];

    /// <summary>Null if the network has no such form.</summary>
    public static IntegerBody? Of(ModelFile model) =>
        model.Info.Dimensions == 2 && new IntegerBody(model) is { _bytes.Count: > 0, IsClosed: true } body ? body : null;

    public bool Holds(NodeProto node) => _bytes.Contains(node.Output[0]);

    public bool IsReadAsFloats(string tensor) => !_readers[tensor].All(Holds);

    public bool OnlyOpensGates(string tensor) => _readers[tensor].ToArray() is [{ OpType: "Sigmoid" }];

    public NodeProto? RectifierOf(NodeProto convolution) =>
        _readers[convolution.Output[0]].ToArray() is [{ OpType: "Relu" } only] ? only : null;

    public long[] ShapeOf(NodeProto convolution) =>
        [.. _graph.Initializer.First(tensor => tensor.Name == convolution.Input[1] && tensor.Dims.Count == 4).Dims];

    // Floats come only from heads, which nothing else reads, and from single channels of the input.
    private bool IsClosed =>
        _graph
            .Node.Where(Holds)
            .All(node => !IsReadAsFloats(node.Output[0]) || (node.OpType == "Conv" && !_readers[node.Output[0]].Any(Holds)))
        && InputParts.All(part =>
            _readers[part.Key]
                .All(node =>
                    node.OpType == "Conv"
                    || InputParts.ContainsKey(node.Output[0])
                    || (part.Value.Count == 1 && part.Key != _graph.Input[0].Name)
                )
        );

    private bool Suits(NodeProto node) =>
        node.OpType switch
        {
            "Conv" => true,
            "Add" or "Mul" => node.Input.All(_bytes.Contains),
            "Sigmoid" or "Resize" => _bytes.Contains(node.Input[0]),
            "Relu" => _graph.Node.Any(last => last.OpType == "Conv" && ReferenceEquals(RectifierOf(last), node)),
            _ => false,
        };

    private int Number(string constant) =>
        _graph.Initializer.FirstOrDefault(tensor => tensor.Name == constant) is { RawData.Length: sizeof(long) } found
            ? (int)MemoryMarshal.Read<long>(found.RawData.Span)
            : -1;
}
