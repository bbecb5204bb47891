using System.Text.Json;
using System.Text.Json.Nodes;
using SeisOnnx.Files;

namespace SeisOnnx.Parts;

/// <summary>Proof that an output is up to date: what it was made with, and the stamps that its inputs and outputs had.</summary>
internal sealed record Receipt(int Version, IReadOnlyDictionary<string, string> Settings, IReadOnlyDictionary<string, string> Files)
{
    public const int FormatVersion = 1;

    /// <summary>What was reported when the output was made.</summary>
    public JsonObject? Outcome { get; init; }

    /// <summary>Null if there is none or it cannot be understood, which only means that the work is done again.</summary>
    public static Receipt? Load(string path)
    {
        try
        {
            return JsonSerializer.Deserialize<Receipt>(File.ReadAllBytes(path), PartHeader.Json) is { Version: <= FormatVersion } receipt ? receipt : null;
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException or JsonException)
        {
            return null;
        }
    }

    public bool Covers(IReadOnlyDictionary<string, string> settings, params IEnumerable<string> files) =>
        PartHeader.Difference(Settings, settings) is null && files.All(file => Files.ContainsKey(Path.GetFullPath(file))) && FileStamps.Hold(Files);

    public void Save(string path)
    {
        OutputFile.CreateFolder(Path.GetDirectoryName(Path.GetFullPath(path))!);
        OutputFile.WriteAll(path, JsonSerializer.SerializeToUtf8Bytes(this, PartHeader.Json));
    }
}
