using System.Runtime.InteropServices;
using Google.Protobuf;
using Onnx;
using static Onnx.AttributeProto.Types;
using static Onnx.TensorProto.Types;

namespace SeisOnnx.ML.Onnx;

/// <summary>Short ways to write ONNX messages.</summary>
internal static class OnnxNodes
{
    /// <summary>A model of operator set 17.</summary>
    public static ModelProto Model(GraphProto graph) =>
        new()
        {
            IrVersion = 8,
            OpsetImport = { new OperatorSetIdProto { Version = 17 } },
            Graph = graph,
        };

    /// <summary>Adds a node, whose attributes are longs, floats, text, arrays of longs or graphs, and returns its output's name.</summary>
    public static string Add(
        this GraphProto graph,
        string operation,
        string output,
        string[] inputs,
        params (string Name, object Value)[] attributes
    )
    {
        graph.Node.Add(
            new NodeProto
            {
                Name = output,
                OpType = operation,
                Input = { inputs },
                Output = { output },
                Attribute = { attributes.Select(attribute => Attribute(attribute.Name, attribute.Value)) },
            }
        );
        return output;
    }

    public static string Constant(this GraphProto graph, string name, float[] values, params long[] shape) =>
        graph.Constant(name, DataType.Float, MemoryMarshal.AsBytes(values.AsSpan()), shape);

    public static string Constant(this GraphProto graph, string name, long[] values, params long[] shape) =>
        graph.Constant(name, DataType.Int64, MemoryMarshal.AsBytes(values.AsSpan()), shape);

    /// <summary>Declares a tensor. A size is a number, or the name of a free dimension.</summary>
    public static ValueInfoProto Value(string name, DataType type, params object[] shape) =>
        new()
        {
            Name = name,
            Type = new TypeProto
            {
                TensorType = new TypeProto.Types.Tensor
                {
                    ElemType = (int)type,
                    Shape = new TensorShapeProto
                    {
                        Dim =
                        {
                            shape.Select(size =>
                                size is int count
                                    ? new TensorShapeProto.Types.Dimension { DimValue = count }
                                    : new() { DimParam = (string)size }
                            ),
                        },
                    },
                },
            },
        };

    public static string Constant(this GraphProto graph, string name, DataType type, ReadOnlySpan<byte> bytes, long[] shape)
    {
        graph.Initializer.Add(
            new TensorProto
            {
                Name = name,
                DataType = (int)type,
                Dims = { shape },
                RawData = ByteString.CopyFrom(bytes),
            }
        );
        return name;
    }

    private static AttributeProto Attribute(string name, object value) =>
        value switch
        {
            long whole => new()
            {
                Name = name,
                Type = AttributeType.Int,
                I = whole,
            },
            float number => new()
            {
                Name = name,
                Type = AttributeType.Float,
                F = number,
            },
            string text => new()
            {
                Name = name,
                Type = AttributeType.String,
                S = ByteString.CopyFromUtf8(text),
            },
            GraphProto graph => new()
            {
                Name = name,
                Type = AttributeType.Graph,
                G = graph,
            },
            _ => new()
            {
                Name = name,
                Type = AttributeType.Ints,
                Ints = { (long[])value },
            },
        };
}
