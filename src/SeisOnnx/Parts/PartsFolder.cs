using System.Globalization;
using System.Text.RegularExpressions;
using SeisOnnx.Files;

namespace SeisOnnx.Parts;

/// <summary>The folder beside an output that holds its parts, and the index that its shards share.</summary>
internal sealed partial class PartsFolder(string output)
{
    public string Path { get; } = Beside(output, ".parts");

    /// <summary>The name of a folder that goes with an output, which may itself be a folder.</summary>
    public static string Beside(string output, string extension) =>
        System.IO.Path.TrimEndingDirectorySeparator(output) is var name && System.IO.Path.GetFileName(name) is "" or "." or ".."
            ? System.IO.Path.TrimEndingDirectorySeparator(System.IO.Path.GetFullPath(output is "" ? "." : output)) + extension
            : name + extension;

    public string PathOf(Shard shard) => System.IO.Path.Combine(Path, FormattableString.Invariant($"{shard.Number}-of-{shard.Count}.part"));

    /// <summary>The number of shards of the part that was written last, or zero if there is none.</summary>
    public int LatestCount() =>
        Files()
            .Select(file => (File: file, Name: PartName().Match(file.Name)))
            .Where(part => part.Name.Success)
            .OrderBy(part => part.File.LastWriteTimeUtc)
            .Select(part => int.Parse(part.Name.Groups[1].Value, CultureInfo.InvariantCulture))
            .LastOrDefault();

    /// <summary>Opens a file that only this process holds, or returns null while another does. The system lets go of it when a process dies.</summary>
    public FileStream? TryHold(string path)
    {
        const int SharingViolation = unchecked((int)0x80070020),
            WouldBlockOnLinux = 11,
            WouldBlockOnMac = 35;
        OutputFile.CreateFolder(Path);
        try
        {
            return new FileStream(path, FileMode.OpenOrCreate, FileAccess.ReadWrite, FileShare.None, bufferSize: 0);
        }
        catch (IOException error) when (error.HResult is SharingViolation or WouldBlockOnLinux or WouldBlockOnMac)
        {
            return null;
        }
    }

    /// <summary>Deletes one part, or all parts and the index; and the folder, unless something else is in it.</summary>
    public void Delete(Shard? only = null)
    {
        foreach (
            var file in Files()
                .Where(file =>
                    only is { } shard
                        ? file.Name == System.IO.Path.GetFileName(PathOf(shard))
                        : PartName().IsMatch(file.Name) || file.Extension == SharedIndex.Extension
                )
        )
        {
            file.Delete();
        }
        if (Directory.Exists(Path) && !Directory.EnumerateFileSystemEntries(Path).Any())
        {
            Directory.Delete(Path);
        }
    }

    [GeneratedRegex(@"^[0-9]{1,6}-of-([0-9]{1,6})\.part$")]
    private static partial Regex PartName();

    private FileInfo[] Files() => Directory.Exists(Path) ? new DirectoryInfo(Path).GetFiles() : [];
}
