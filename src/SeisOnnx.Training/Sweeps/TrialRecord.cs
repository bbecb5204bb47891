using System.Text.Json;
using SeisOnnx.Files;
using SeisOnnx.Training.Checkpoints;
using SeisOnnx.Training.Networks;
using SeisOnnx.Training.Recipes;

namespace SeisOnnx.Training.Sweeps;

/// <summary>A trial's outcome, as its folder keeps it. Once this file is there, the trial is not run again.</summary>
internal sealed record TrialRecord(
    int Version,
    SweepTrial Trial,
    IReadOnlyDictionary<string, string> Recipe,
    IReadOnlyList<LossRecord> History
)
{
    public const int FormatVersion = 1;

    private const string Name = "trial.json";

    private static readonly JsonSerializerOptions Json = new(NetworkGraph.Json) { RespectRequiredConstructorParameters = true };

    /// <summary>The outcome of this trial, or null if it has none yet.</summary>
    public static TrialRecord? Load(string folder, SweepTrial trial, Recipe? recipe)
    {
        string path = Path.Combine(folder, Name);
        if (!File.Exists(path))
        {
            return null;
        }
        TrialRecord record;
        try
        {
            using var document = JsonDocument.Parse(InputFile.ReadAll(path, Array.MaxLength, "trial record"));
            record = document.RootElement.GetProperty("version").GetInt32() is > FormatVersion and var version
                ? throw new InputException($"{path} has format {version}, and this release reads up to {FormatVersion}. Update SeisOnnx.")
                : document.Deserialize<TrialRecord>(Json)!;
        }
        catch (Exception error) when (error is JsonException or KeyNotFoundException or InvalidOperationException or FormatException)
        {
            throw new InputException($"{path} is damaged. Delete its folder, and that trial runs again.", error);
        }
        // A trial whose recipe was refused may have been put right since.
        if (record.Recipe.Count == 0)
        {
            return null;
        }
        var changed = recipe
            ?.Flatten()
            .FirstOrDefault(setting => record.Recipe.TryGetValue(setting.Key, out string? before) && before != setting.Value);
        return changed is { Key: null }
            ? record with
            {
                Trial = record.Trial with { Settings = trial.Settings },
            }
            : throw new InputException(
                $"{folder} holds a trial of another sweep{(changed is var (key, value) ? $": it had {key} = {record.Recipe[key]}, and this one has {value}" : "")}. Choose another --output."
            );
    }

    public void Save(string folder)
    {
        OutputFile.CreateFolder(folder);
        OutputFile.WriteAll(Path.Combine(folder, Name), JsonSerializer.SerializeToUtf8Bytes(this, Json));
    }
}
