using System.Text.Json;
using SeisOnnx.Files;

namespace SeisOnnx.Parts;

/// <summary>What a part was made from. docs/batch.md describes the format.</summary>
/// <param name="Version">The format's.</param>
/// <param name="Release">The version of SeisOnnx that wrote it.</param>
/// <param name="Command">The tool's arguments, without <c>--shard</c>.</param>
/// <param name="Folder">Where the command ran, seen from the parts' folder, so that a tree can move.</param>
/// <param name="Settings">Parts belong together if these are equal.</param>
/// <param name="Files">The stamps of the files that were read.</param>
internal sealed record PartHeader(
    int Version,
    string Release,
    IReadOnlyList<string> Command,
    string Folder,
    IReadOnlyDictionary<string, string> Settings,
    IReadOnlyDictionary<string, string> Files
)
{
    public const int FormatVersion = 1;

    public static JsonSerializerOptions Json { get; } =
        new(JsonSerializerDefaults.Web) { RespectRequiredConstructorParameters = true, RespectNullableAnnotations = true };

    public static PartHeader Of(JobOutline job, Division division, PartsFolder parts) =>
        new(
            FormatVersion,
            SeisOnnx.Release.Version,
            division.Command,
            Path.GetRelativePath(FileIdentity.Resolve(parts.Path), Environment.CurrentDirectory),
            new Dictionary<string, string>(job.Settings) { [$"the number of {job.Unit}"] = FormattableString.Invariant($"{job.Items}") },
            FileStamps.Of(job.Files, parts.Path)
        );

    public static PartHeader? Parse(byte[] json, string path)
    {
        try
        {
            using var document = JsonDocument.Parse(json);
            return document.RootElement.GetProperty("version").GetInt32() is > FormatVersion and var version
                ? throw new InputException($"{path} has format {version}, and this release reads up to {FormatVersion}. Update SeisOnnx.")
                : document.Deserialize<PartHeader>(Json);
        }
        catch (Exception error) when (error is JsonException or KeyNotFoundException or InvalidOperationException or FormatException)
        {
            return null;
        }
    }

    /// <summary>The first setting that differs, in words. One that only a later release has does not count, so that its parts still open.</summary>
    public static string? Difference(IReadOnlyDictionary<string, string> then, IReadOnlyDictionary<string, string> now) =>
        then.Where(setting => now.GetValueOrDefault(setting.Key) != setting.Value)
            .Select(setting => $"{setting.Key} was '{setting.Value}', and is '{now.GetValueOrDefault(setting.Key)}'")
            .FirstOrDefault();

    /// <summary>The same for a header as it is stored.</summary>
    public static string? Difference(byte[] json, string path, IReadOnlyDictionary<string, string> now) =>
        Parse(json, path) is { } then ? Difference(then.Settings, now) : "its header is damaged";

    /// <summary>The folder in which the command ran.</summary>
    public string FolderFrom(PartsFolder parts) => Path.GetFullPath(Folder, FileIdentity.Resolve(parts.Path));

    public byte[] ToJson() => JsonSerializer.SerializeToUtf8Bytes(this, Json);
}
