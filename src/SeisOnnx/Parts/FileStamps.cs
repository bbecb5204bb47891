using SeisOnnx.Files;

namespace SeisOnnx.Parts;

/// <summary>Tells, without reading it, whether a file has changed: by its size and the time of its last write.</summary>
internal static class FileStamps
{
    public static string Of(string path) =>
        Directory.Exists(path) ? "folder"
        : File.Exists(path) && new FileInfo(FileIdentity.Resolve(path)) is { Exists: true } file
            ? FormattableString.Invariant($"{file.Length} bytes, written {file.LastWriteTimeUtc:O}")
        : "absent";

    /// <summary>The stamps by each file's path from a folder, so that a tree can move.</summary>
    public static Dictionary<string, string> Of(IEnumerable<string> paths, string folder) =>
        paths.Select(Path.GetFullPath).Distinct().ToDictionary(path => Path.GetRelativePath(folder, path), Of);
}
