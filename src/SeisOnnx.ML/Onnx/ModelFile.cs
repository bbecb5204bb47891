using System.Runtime.InteropServices;
using System.Security.Cryptography;
using Google.Protobuf;
using Onnx;
using SeisOnnx.Files;
using SeisOnnx.Geometry;
using SeisOnnx.NetworkInputs;

namespace SeisOnnx.ML.Onnx;

/// <summary>An ONNX model that describes itself: one of those shipped in this assembly, or a user's file.</summary>
internal sealed class ModelFile
{
    private readonly byte[] _bytes;

    public ModelFile(string name, byte[] bytes)
    {
        (Name, _bytes, Proto) = (name, bytes, Parse(name, bytes));
        Info = ModelInfo.FromMetadata(
            name,
            Proto.MetadataProps.DistinctBy(entry => entry.Key).ToDictionary(entry => entry.Key, entry => entry.Value)
        );
        if (Info.IsSelfContained)
        {
            Proto = SelfContained.Network(Proto, Info.Inputs.Channels);
        }
        if (
            Proto.Graph.Input[0].Type?.TensorType?.Shape?.Dim is not [_, var channels, ..] sizes
            || sizes.Count != 2 + Info.Dimensions
            || channels.DimValue != Info.Inputs.Channels
        )
        {
            throw new InputException(
                $"{name} does not take the {Info.Inputs.Channels} channels that its metadata names. Export the model again."
            );
        }
    }

    public static Embedded Resources { get; } = new(typeof(ModelFile).Assembly);

    public static IEnumerable<string> Shipped =>
        Resources.Paths.Select(path => Path.GetFileNameWithoutExtension(path)).Order(StringComparer.Ordinal);

    /// <summary>The files that it was read from.</summary>
    public IReadOnlyList<string> Files { get; init; } = [];

    /// <summary>What was doubtful when it was tried out, if anything.</summary>
    public string? Warning { get; init; }

    public string Name { get; }

    /// <summary>The network, without what a self-contained model has around it.</summary>
    public ModelProto Proto { get; }

    public ModelInfo Info { get; }

    public string Sha256 => Convert.ToHexStringLower(SHA256.HashData(_bytes));

    /// <summary>The only number of tiles that it takes at once, or zero for any.</summary>
    public int FixedBatch => InputSizes[0];

    /// <summary>For each axis of a tile, the only size that it takes, or zero for any.</summary>
    public int[] FixedSizes => InputSizes[2..];

    /// <summary>Whether SeisOnnx made it, so that its halos were measured and not stated.</summary>
    public bool IsOwnExport => Info.Layers != "" && InputSizes is [0, _, .. var sizes] && sizes.All(size => size == 0);

    /// <summary>Whether it scales by each tile's own statistics, so that other tiles give another result.</summary>
    public bool DependsOnTiling => Proto.Graph.Node.Any(node => node.OpType == "InstanceNormalization");

    /// <summary>The shape of a small input that it takes.</summary>
    public long[] SmallInput
    {
        get
        {
            int[] multiples = [.. Enumerable.Repeat(Info.TraceMultiple, Info.Dimensions - 1), Info.SampleMultiple];
            var sizes = FixedSizes.Zip(multiples, (size, multiple) => size > 0 ? size : Extent.RoundUp(16, multiple));
            return [Math.Max(1, FixedBatch), Info.Inputs.Channels, .. sizes];
        }
    }

    private int[] InputSizes => [.. Proto.Graph.Input[0].Type.TensorType.Shape.Dim.Select(size => (int)Math.Max(0, size.DimValue))];

    public long Weights =>
        Proto.Graph.Initializer.Where(tensor => tensor.Dims.Count > 0).Sum(tensor => tensor.Dims.Aggregate((a, b) => a * b));

    public static ModelProto Parse(string name, byte[] bytes)
    {
        string fault = $"{name} is not an ONNX model, or is cut short. Copy it again, or make one with 'seisonnx export'.";
        ModelProto proto;
        try
        {
            proto = ModelProto.Parser.ParseFrom(bytes);
        }
        catch (InvalidProtocolBufferException error)
        {
            throw new InputException(fault, error);
        }
        return proto.Graph is not { Input.Count: > 0, Output.Count: > 0 } ? throw new InputException(fault)
            : UsesExternalData(proto.Graph) || proto.Functions.Any(function => function.Node.Any(UsesExternalData))
                ? throw new InputException(
                    $"{name} points to weights in other files, which are never read. Export it as one file: in PyTorch, pass external_data=False to torch.onnx.export."
                )
            : proto;
    }

    public static ModelFile Load(string nameOrPath)
    {
        if (Resources.Read($"onnx-models/{nameOrPath}.onnx") is { } shipped)
        {
            return new ModelFile(nameOrPath, shipped);
        }
        if (ModelDescription.Marks(nameOrPath))
        {
            return ModelDescription.Load(nameOrPath);
        }
        return Path.Exists(nameOrPath)
            ? new ModelFile(nameOrPath, InputFile.ReadAll(nameOrPath, Limits.ModelBytes, "model")) { Files = [nameOrPath] }
            : throw new InputException(
                $"The model {nameOrPath} does not exist. Name an .onnx file, or a shipped model: {string.Join(", ", Shipped)}."
            );
    }

    /// <summary>Whether a file describes a model, or starts as ONNX models do: a small version number, then another of the model's fields.</summary>
    public static bool Marks(string path)
    {
        using var file = InputFile.Open(path);
        return ModelDescription.Marks(path) || file.Peek(0, 3) is [0x08, > 0 and < 64, 0x12 or 0x1A or 0x22 or 0x28 or 0x32 or 0x3A];
    }

    public ModelFile For(ModelTask task) =>
        Info.Task == task
            ? this
            : throw new InputException(
                $"{Name} is a model for the task '{Info.Task.Name()}', not '{task.Name()}'. Choose another model{(Shipped.Contains(task.Name()) ? $", such as the shipped '{task.Name()}'" : "")}."
            );

    /// <summary>A named float32 weight tensor.</summary>
    public float[] Weight(string name, long count) =>
        Proto.Graph.Initializer.FirstOrDefault(tensor => tensor.Name == name) is { DataType: (int)TensorProto.Types.DataType.Float } found
        && found.RawData.Length == count * 4
            ? MemoryMarshal.Cast<byte, float>(found.RawData.Span).ToArray()
            : throw new InputException(
                $"{Name} lacks the float32 weights '{name}' that its layers name, so it cannot be trained further. Use the model as it was exported."
            );

    public ReadOnlySpan<byte> Bytes() => _bytes;

    private static bool UsesExternalData(GraphProto? graph) =>
        graph is not null
        && (graph.Initializer.Any(IsExternal) || graph.SparseInitializer.Any(IsExternal) || graph.Node.Any(UsesExternalData));

    private static bool UsesExternalData(NodeProto node) =>
        node.Attribute.Any(a =>
            IsExternal(a.T)
            || a.Tensors.Any(IsExternal)
            || IsExternal(a.SparseTensor)
            || a.SparseTensors.Any(IsExternal)
            || UsesExternalData(a.G)
            || a.Graphs.Any(UsesExternalData)
        );

    private static bool IsExternal(SparseTensorProto? tensor) => IsExternal(tensor?.Values) || IsExternal(tensor?.Indices);

    private static bool IsExternal(TensorProto? tensor) =>
        tensor is { DataLocation: TensorProto.Types.DataLocation.External } or { ExternalData.Count: > 0 };
}
