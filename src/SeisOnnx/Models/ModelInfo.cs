using System.Globalization;

namespace SeisOnnx.Models;

/// <summary>What a model says about itself in its ONNX metadata. docs/models.md describes each key.</summary>
internal sealed record ModelInfo(
    string Task,
    InputScheme Inputs,
    int TraceMultiple,
    int SampleMultiple,
    int TraceHalo,
    int SampleHalo,
    string Layers
)
{
    public const int FormatVersion = 1;
    public const string Interpolation = "interpolate";

    private const string Prefix = "seisonnx.";

    public static ModelInfo FromMetadata(string name, IReadOnlyDictionary<string, string> metadata)
    {
        string Text(string key) =>
            metadata.GetValueOrDefault(Prefix + key)
            ?? throw new InputException(
                $"{name} lacks the metadata '{Prefix}{key}', so its inputs are unknown. Use a model made by 'seisonnx train' or 'seisonnx export'."
            );
        int Number(string key, int least) =>
            int.TryParse(Text(key), CultureInfo.InvariantCulture, out int value) && value >= least && value <= 4096
                ? value
                : throw new InputException(
                    $"{name} has '{Text(key)}' as its '{Prefix}{key}', which should be a number from {least} to 4096. Export the model again."
                );

        if (Number("format", 1) > FormatVersion)
        {
            throw new InputException(
                $"{name} has model format {Text("format")}, and this release reads up to {FormatVersion}. Update SeisOnnx."
            );
        }
        var inputs = InputScheme.All.GetValueOrDefault(Text("inputs"))
            ?? throw new InputException($"{name} wants the inputs '{Text("inputs")}', which this release cannot prepare. Update SeisOnnx.");
        return new(
            Text("task"),
            inputs,
            Number("traceMultiple", 1),
            Number("sampleMultiple", 1),
            Number("traceHalo", 0),
            Number("sampleHalo", 0),
            Text("layers")
        );
    }

    public IEnumerable<KeyValuePair<string, string>> ToMetadata() =>
        new Dictionary<string, object>
        {
            ["format"] = FormatVersion,
            ["task"] = Task,
            ["inputs"] = Inputs.Name,
            ["channels"] = Inputs.Channels,
            ["normalisation"] = "local-rms",
            ["traceMultiple"] = TraceMultiple,
            ["sampleMultiple"] = SampleMultiple,
            ["traceHalo"] = TraceHalo,
            ["sampleHalo"] = SampleHalo,
            ["layers"] = Layers,
        }.Select(entry => KeyValuePair.Create(Prefix + entry.Key, Convert.ToString(entry.Value, CultureInfo.InvariantCulture)!));
}
