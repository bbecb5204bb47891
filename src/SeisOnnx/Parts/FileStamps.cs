using SeisOnnx.Files;

namespace SeisOnnx.Parts;

/// <summary>Tells, without reading it, whether a file has changed: by its size and the time of its last write.</summary>
internal static class FileStamps
{
    public static string Of(string path) =>
        Directory.Exists(path) ? "folder"
        : File.Exists(path) && new FileInfo(FileIdentity.Resolve(path)) is { Exists: true } file ? FormattableString.Invariant($"{file.Length} bytes, written {file.LastWriteTimeUtc:O}")
        : "absent";

    public static Dictionary<string, string> Of(IEnumerable<string> paths) => paths.Select(Path.GetFullPath).Distinct().ToDictionary(path => path, Of);

    public static bool Hold(IReadOnlyDictionary<string, string> stamps) => stamps.All(stamp => Of(stamp.Key) == stamp.Value);
}
