using System.Globalization;

namespace SeisOnnx.NetworkInputs;

/// <summary>What a model says about itself in its ONNX metadata. docs/models.md describes each key.</summary>
internal sealed record ModelInfo(
    InputScheme Inputs,
    int Dimensions,
    int TraceMultiple,
    int SampleMultiple,
    int TraceHalo,
    int SampleHalo,
    string Layers
)
{
    /// <summary>A bare network is written as format 1, which every release reads. Format 2 is a self-contained model.</summary>
    private const int LatestFormat = 2;

    private const string Prefix = "seisonnx.";

    public ModelTask Task => Inputs.Task;

    /// <summary>Whether the graph prepares the network's inputs and finishes its result by itself.</summary>
    public bool IsSelfContained { get; init; }

    public int Format => IsSelfContained ? 2 : 1;

    public static ModelInfo FromMetadata(string name, IReadOnlyDictionary<string, string> metadata)
    {
        string Text(string key) =>
            metadata.GetValueOrDefault(Prefix + key)
            ?? throw new InputException(
                $"{name} lacks the metadata '{Prefix}{key}', so its inputs are unknown. Use a model made by 'seisonnx train' or 'seisonnx export', or describe this one in YAML, as docs/models.md shows."
            );
        int Number(string key, int least) =>
            int.TryParse(Text(key), CultureInfo.InvariantCulture, out int value) && value >= least && value <= 4096
                ? value
                : throw new InputException(
                    $"{name} has '{Text(key)}' as its '{Prefix}{key}', which should be a number from {least} to 4096. Export the model again."
                );

        if (Number("format", 1) > LatestFormat)
        {
            throw new InputException(
                $"{name} has model format {Text("format")}, and this release reads up to {LatestFormat}. Update SeisOnnx."
            );
        }
        var inputs = InputScheme.All.GetValueOrDefault(Text("inputs"))
            ?? throw new InputException($"{name} wants the inputs '{Text("inputs")}', which this release cannot prepare. Update SeisOnnx.");
        if (Text("task") != inputs.Task.Name())
        {
            throw new InputException(
                $"{name} is a model for the task '{Text("task")}', which its inputs '{inputs.Name}' do not serve. Update SeisOnnx, or export the model again."
            );
        }
        return new(
            inputs.With(metadata.GetValueOrDefault(Prefix + "paired"), name),
            metadata.ContainsKey(Prefix + "dimensions") ? Number("dimensions", 2) : 2,
            Number("traceMultiple", 1),
            Number("sampleMultiple", 1),
            Number("traceHalo", 0),
            Number("sampleHalo", 0),
            Text("layers")
        )
        {
            IsSelfContained = Number("format", 1) == 2,
        };
    }

    public IEnumerable<KeyValuePair<string, string>> ToMetadata() =>
        new Dictionary<string, object?>
        {
            ["format"] = Format,
            ["task"] = Task.Name(),
            ["inputs"] = Inputs.Name,
            ["channels"] = Inputs.Channels,
            ["outputs"] = Inputs.Outputs,
            ["dimensions"] = Dimensions,
            ["normalisation"] = "local-rms",
            ["traceMultiple"] = TraceMultiple,
            ["sampleMultiple"] = SampleMultiple,
            ["traceHalo"] = TraceHalo,
            ["sampleHalo"] = SampleHalo,
            ["layers"] = Layers,
            ["paired"] = Inputs.Paired?.ToJson(),
        }
            .Where(entry => entry.Value is not null)
            .Select(entry => KeyValuePair.Create(Prefix + entry.Key, Convert.ToString(entry.Value, CultureInfo.InvariantCulture)!));
}
