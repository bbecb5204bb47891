using Google.Protobuf;
using Microsoft.ML.OnnxRuntime;
using Onnx;
using static Onnx.TensorProto.Types;

namespace SeisOnnx.ML.Onnx;

/// <summary>
/// Wraps a network in an ONNX loop over tiles of any number and size. ML.NET allows a column only one free dimension, and tiles of one
/// fixed size would waste most of the work on a narrow gather and make its result depend on the padding.
/// Each pass of the loop takes one row of a table, which is one tile on the CPU and a batch of tiles on a GPU.
/// </summary>
internal static class TileLoop
{
    public const string Tiles = "Tiles",
        TileTable = "TileTable",
        Generated = "Generated";

    /// <summary>What begins the name of each node that is not the network's, but for <see cref="Generated"/>.</summary>
    public const string OwnNodes = "tiles/";

    /// <summary>Unused values before the first tile, so that no tensor is ever empty.</summary>
    public const int Lead = 1;

    /// <summary>The nodes that cut one batch from all the values of a panel.</summary>
    public static IReadOnlyList<string> CuttingNodes { get; } =
    [
        "tiles/values",
        "tiles/table",
        "tiles/count",
        "tiles/row",
        "tiles/startAt",
        "tiles/start",
        "tiles/endAt",
        "tiles/end",
        "tiles/shapeAt",
        "tiles/shape",
        "tiles/flat",
        Generated,
    ];

    public static byte[] Wrap(ModelProto network)
    {
        var outer = new GraphProto
        {
            Name = "tiles",
            Input =
            {
                OnnxNodes.Value(Tiles, (DataType)network.Graph.Input[0].Type.TensorType.ElemType, 1, "values"),
                OnnxNodes.Value(TileTable, DataType.Int64, 1, "entries"),
            },
            Output = { OnnxNodes.Value(Generated, DataType.Float, 1, "results") },
        };
        // ML.NET wants one fixed dimension beside the free one.
        string first = outer.Constant("tiles/firstAxis", [0L], 1);
        outer.Add("Squeeze", "tiles/values", [Tiles, first]);
        outer.Add("Squeeze", "tiles/table", [TileTable, first]);
        string count = outer.Add("Gather", "tiles/count", ["tiles/table", outer.Constant("tiles/zero", [0L])]);
        string lead = outer.Add("SequenceConstruct", "tiles/lead", [outer.Constant("tiles/leadValues", new float[Lead], Lead)]);
        string results = outer.Add("Loop", "tiles/results", [count, "", lead], ("body", Body(network.Graph)));
        outer.Add("Unsqueeze", Generated, [outer.Add("ConcatFromSequence", "tiles/joined", [results], ("axis", 0L)), first]);
        return new ModelProto
        {
            IrVersion = network.IrVersion,
            OpsetImport = { network.OpsetImport },
            Functions = { network.Functions },
            Graph = outer,
        }.ToByteArray();
    }

    /// <summary>Runs a session of a wrapped network on one batch, whose values are zeros unless they are given.</summary>
    public static float[] Run<T>(InferenceSession session, long[] shape, ReadOnlySpan<T> values = default)
        where T : unmanaged
    {
        var packed = new T[Lead + shape.Aggregate((a, b) => a * b)];
        values.CopyTo(packed.AsSpan(Lead));
        long[] entries = [1, Lead, packed.Length, .. shape];
        using var tiles = OrtValue.CreateTensorValueFromMemory(packed, [1, packed.Length]);
        using var table = OrtValue.CreateTensorValueFromMemory(entries, [1, entries.Length]);
        using var run = new RunOptions { LogSeverityLevel = OrtLoggingLevel.ORT_LOGGING_LEVEL_FATAL };
        using var outputs = session.Run(run, [Tiles, TileTable], [tiles, table], [Generated]);
        return outputs[0].GetTensorDataAsSpan<float>()[Lead..].ToArray();
    }

    private static GraphProto Body(GraphProto network)
    {
        static ValueInfoProto Sequence(string name) =>
            new()
            {
                Name = name,
                Type = new TypeProto
                {
                    SequenceType = new() { ElemType = new TypeProto { TensorType = new() { ElemType = (int)DataType.Float } } },
                },
            };
        var body = new GraphProto
        {
            Name = "tile",
            Input =
            {
                OnnxNodes.Value("tiles/index", DataType.Int64),
                OnnxNodes.Value("tiles/go", DataType.Bool),
                Sequence("tiles/before"),
            },
            Output = { OnnxNodes.Value("tiles/goOn", DataType.Bool), Sequence("tiles/after") },
            Initializer = { network.Initializer },
            ValueInfo = { network.Input[0] },
        };
        // A row of the table is a batch's start, its end and its shape.
        int rank = network.Input[0].Type.TensorType.Shape.Dim.Count;
        string row = body.Add("Mul", "tiles/row", ["tiles/index", body.Constant("tiles/rowLength", [2L + rank])]);
        string Entries(string name, params long[] columns) =>
            body.Add(
                "Gather",
                $"tiles/{name}",
                ["tiles/table", body.Add("Add", $"tiles/{name}At", [row, body.Constant($"tiles/{name}Columns", columns, columns.Length)])]
            );
        body.Add(
            "Reshape",
            network.Input[0].Name,
            [
                body.Add("Slice", "tiles/flat", ["tiles/values", Entries("start", 1), Entries("end", 2)]),
                Entries("shape", [.. Enumerable.Range(3, rank)]),
            ]
        );
        body.Node.Add(network.Node);
        body.Add(
            "SequenceInsert",
            "tiles/after",
            ["tiles/before", body.Add("Reshape", "tiles/result", [network.Output[0].Name, body.Constant("tiles/line", [-1L], 1)])]
        );
        body.Add("Identity", "tiles/goOn", ["tiles/go"]);
        return body;
    }
}
