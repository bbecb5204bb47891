using System.ComponentModel.DataAnnotations;
using Google.Protobuf;
using Microsoft.ML.OnnxRuntime;
using Onnx;
using SeisOnnx.Files;
using SeisOnnx.Geometry;
using SeisOnnx.Models;
using SeisOnnx.Yaml;

namespace SeisOnnx.ML.Models;

/// <summary>Says in YAML what another trainer's ONNX model does not say about itself. docs/models.md describes each key.</summary>
internal sealed record ModelDescription : ICheckedSettings
{
    public const int FormatVersion = 1;

    // The loop over tiles needs this operator set.
    private const int LeastOpset = 13;

    public int Version { get; init; } = FormatVersion;

    /// <summary>The ONNX file, relative to this one.</summary>
    public string Onnx { get; init; } = "";

    /// <summary>How the data is prepared for it, which also decides its task.</summary>
    public string Inputs { get; init; } = "";

    [Range(2, 3)]
    public int Dimensions { get; init; } = 2;

    /// <summary>What the number of traces must be a multiple of.</summary>
    [Range(1, 256)]
    public int TraceMultiple { get; init; } = 1;

    /// <summary>What the number of samples must be a multiple of.</summary>
    [Range(1, 256)]
    public int SampleMultiple { get; init; } = 1;

    /// <summary>How many traces to each side an output depends on.</summary>
    [Range(0, 4096)]
    public int TraceHalo { get; init; } = 32;

    /// <summary>How many samples above and below an output depends on.</summary>
    [Range(0, 4096)]
    public int SampleHalo { get; init; } = 32;

    public static bool Marks(string path) => Path.GetExtension(path).ToUpperInvariant() is ".YAML" or ".YML";

    /// <summary>The model with the description as its metadata, once it has been seen to keep to it.</summary>
    public static ModelFile Load(string path)
    {
        var said = YamlBinder.Bind<ModelDescription>(YamlReader.ReadFile(path), FormatVersion, []);
        string file = Path.Combine(Path.GetDirectoryName(path) ?? "", said.Onnx);
        var proto = ModelFile.Parse(file, InputFile.ReadAll(file, Limits.ModelBytes, "model"));
        var info = new ModelInfo(
            InputScheme.All[said.Inputs],
            said.Dimensions,
            said.TraceMultiple,
            said.SampleMultiple,
            said.TraceHalo,
            said.SampleHalo,
            Layers: ""
        );
        // Some exporters list the weights as inputs too.
        proto
            .Graph.Input.Where(input => proto.Graph.Initializer.Any(weight => weight.Name == input.Name))
            .ToList()
            .ForEach(input => proto.Graph.Input.Remove(input));
        proto.MetadataProps.Clear();
        proto.MetadataProps.Add(info.ToMetadata().Select(entry => new StringStringEntryProto { Key = entry.Key, Value = entry.Value }));
        byte[] bytes = proto.ToByteArray();
        return (FaultOfGraph(proto, info) ?? FaultOfTrial(bytes, proto, info)) is { } fault
            ? throw new InputException($"{file} does not fit {path}: {fault}")
            : new ModelFile(path, bytes) { Files = [path, file] };
    }

    public void Check()
    {
        if (Onnx == "" || Inputs == "")
        {
            throw new InputException("a model's description needs 'onnx', its file, and 'inputs', such as zero-filled. Add them.");
        }
        Spelling.Choose(Inputs, "inputs", InputScheme.All);
    }

    private static string? FaultOfGraph(ModelProto proto, ModelInfo info) =>
        proto.Graph.Input switch
        {
            _ when proto.OpsetImport.FirstOrDefault(set => set.Domain is "" or "ai.onnx")?.Version is not >= LeastOpset =>
                $"its operator set is older than {LeastOpset}. Export it with opset_version=17.",
            not [{ Type.TensorType.ElemType: (int)TensorProto.Types.DataType.Float }] =>
                "it does not take exactly one float32 tensor. Export it so, with its inputs as channels.",
            [{ Type.TensorType.Shape.Dim: [_, var channels, ..] sizes }]
                when sizes.Count == 2 + info.Dimensions && channels.DimValue == info.Inputs.Channels => sizes
                .Skip(2)
                .Any(size => size.DimValue > 0)
                ? "it takes only one size of tile. Export it with dynamic_axes for the traces and the samples."
                : null,
            _ =>
                $"'{info.Inputs.Name}' gives it batch x {info.Inputs.Channels} channels x {info.Dimensions} sizes, which is not its input's shape. Correct 'inputs' or 'dimensions'.",
        };

    // Odd multiples show up a network that halves the size more often than the description allows for.
    private static string? FaultOfTrial(byte[] bytes, ModelProto proto, ModelInfo info)
    {
        static long Odd(int least, int multiple) => (Extent.RoundUp(least, multiple) / multiple | 1) * multiple;
        long[] sizes = [.. Enumerable.Repeat(Odd(16, info.TraceMultiple), info.Dimensions - 1), Odd(40, info.SampleMultiple)],
            shape = [1, info.Inputs.Channels, .. sizes];
        const string Remedy = "Raise 'traceMultiple' and 'sampleMultiple', or pad its convolutions.";
        try
        {
            using var options = new SessionOptions { LogSeverityLevel = OrtLoggingLevel.ORT_LOGGING_LEVEL_FATAL, IntraOpNumThreads = 1 };
            using var session = new InferenceSession(bytes, options);
            using var input = OrtValue.CreateTensorValueFromMemory(new float[shape.Aggregate((a, b) => a * b)], shape);
            using var run = new RunOptions { LogSeverityLevel = OrtLoggingLevel.ORT_LOGGING_LEVEL_FATAL };
            using var outputs = session.Run(run, [proto.Graph.Input[0].Name], [input], [proto.Graph.Output[0].Name]);
            long[] found = outputs[0].GetTensorTypeAndShape().Shape,
                wanted = [1, info.Inputs.Outputs, .. sizes];
            return found.SequenceEqual(wanted)
                ? null
                : $"it turns {string.Join(" x ", shape)} into {string.Join(" x ", found)}, not {string.Join(" x ", wanted)}. {Remedy}";
        }
        catch (OnnxRuntimeException error)
        {
            return $"ONNX Runtime cannot run it on {string.Join(" x ", shape)} ({error.Message.ReplaceLineEndings(" ").Trim()}). {Remedy}";
        }
    }
}
