using System.ComponentModel.DataAnnotations;
using Google.Protobuf;
using Onnx;
using SeisOnnx.Files;
using SeisOnnx.NetworkInputs;
using SeisOnnx.Yaml;

namespace SeisOnnx.ML.Onnx;

/// <summary>Says in YAML what another trainer's ONNX model does not say about itself. docs/models.md describes each key.</summary>
internal sealed record ModelDescription : ICheckedSettings
{
    public const int FormatVersion = 1;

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
            InputScheme.All[said.Inputs].With(null, path),
            said.Dimensions,
            said.TraceMultiple,
            said.SampleMultiple,
            said.TraceHalo,
            said.SampleHalo,
            Layers: ""
        );
        proto.MetadataProps.Clear();
        proto.MetadataProps.Add(info.ToMetadata().Select(entry => new StringStringEntryProto { Key = entry.Key, Value = entry.Value }));
        InputException Unfit(string fault) => new($"{file} does not fit {path}: {fault}");
        if (ForeignGraph.Mend(proto, info) is { } fault)
        {
            throw Unfit(fault);
        }
        byte[] bytes = proto.ToByteArray();
        var model = new ModelFile(path, bytes);
        var trial = ModelTrial.Of(model);
        return trial.Fault is null
            ? new(path, bytes) { Files = [path, file], Warning = trial.WarningFor(model) }
            : throw Unfit(trial.Fault);
    }

    public void Check()
    {
        if (Onnx == "" || Inputs == "")
        {
            throw new InputException("a model's description needs 'onnx', its file, and 'inputs', such as zero-filled. Add them.");
        }
        Spelling.Choose(Inputs, "inputs", InputScheme.All);
    }
}
