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

    /// <summary>Deletes all parts, the index and their claims.</summary>
    public void Delete()
    {
        foreach (var file in Files())
        {
            string name = file.Extension == Claim.Extension ? System.IO.Path.GetFileNameWithoutExtension(file.Name) : file.Name;
            if (PartName().IsMatch(name) || name.EndsWith(SharedIndex.Extension, StringComparison.Ordinal))
            {
                file.Delete();
            }
        }
        DeleteIfEmpty();
    }

    public void DeleteIfEmpty()
    {
        try
        {
            Directory.Delete(Path);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            // Something else is in it, or another process has removed it.
        }
    }

    [GeneratedRegex(@"^[0-9]{1,6}-of-([0-9]{1,6})\.part$")]
    private static partial Regex PartName();

    private FileInfo[] Files() => Directory.Exists(Path) ? new DirectoryInfo(Path).GetFiles() : [];
}
