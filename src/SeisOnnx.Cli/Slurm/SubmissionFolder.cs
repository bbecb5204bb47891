using System.Text;
using SeisOnnx.Cli.Jobs;
using SeisOnnx.Files;
using SeisOnnx.Parts;

namespace SeisOnnx.Cli.Slurm;

/// <summary>The folder beside an output that holds its job's scripts and logs, and the receipt of its merge.</summary>
internal sealed class SubmissionFolder(string output)
{
    public string Folder { get; } = Path.GetFullPath(PartsFolder.Beside(output, ".slurm"));

    public string MergeLog => At("merge.log");

    public Receipt Receipt => new(At("merged.json"));

    public string At(string name) => Path.Combine(Folder, name);

    /// <summary>A log's path as sbatch takes it, in which a percent sign starts a pattern.</summary>
    public string LogPattern(string name) =>
        Folder.Contains('\\', StringComparison.Ordinal) && !OperatingSystem.IsWindows()
            ? throw new InputException($"{Folder} has a backslash in its path, where Slurm cannot write logs. Choose another output.")
            : Path.Combine(Folder.Replace("%", "%%", StringComparison.Ordinal), name);

    public void Write(string name, string script)
    {
        OutputFile.CreateFolder(Folder);
        OutputFile.WriteAll(At(name), Encoding.UTF8.GetBytes(script));
    }

    /// <summary>Notes a finished merge, if the job was submitted, so that submitting it again does nothing.</summary>
    public void RecordMerge(IReadOnlyList<string> command, Dictionary<string, string> reads, IEnumerable<string> writes)
    {
        if (Directory.Exists(Folder))
        {
            Receipt.Save(Settings(command), reads, writes, []);
        }
    }

    /// <summary>NFS remembers for up to a minute that a file was absent, unless its folder is opened again.</summary>
    public void Refresh()
    {
        foreach (string folder in new[] { Folder, Path.GetDirectoryName(Folder)!, output }.Where(Directory.Exists))
        {
            _ = Directory.EnumerateFileSystemEntries(folder).Any();
        }
    }

    public bool IsMerged(IReadOnlyList<string> command, Footprint files) =>
        Receipt.Outcome(Settings(command), [.. files.Reads, .. files.Writes]) is not null;

    private static Dictionary<string, string> Settings(IReadOnlyList<string> command) =>
        new() { ["command"] = Shell.Join(command), ["release"] = Release.Version };
}
