using SeisOnnx.Files;

namespace SeisOnnx.Training.Data;

/// <summary>The seismic files in a folder of field data, recognised by their content. It says what else is there and is left out.</summary>
internal sealed class DataFolder
{
    private const int MostNamed = 5;

    private readonly Action<string> _warn;

    public DataFolder(string path, Action<string> log, Action<string> warn)
    {
        NameEncoding.Require(path);
        if (!Directory.Exists(path))
        {
            throw new InputException($"The data folder {path} does not exist. Name a folder of SEG-Y, SU or NumPy files with --data.");
        }
        Path = path;
        _warn = warn;
        List<string> texts = [];
        foreach (string file in Visible(Directory.EnumerateFiles(path)))
        {
            // A file that is named as seismic must be read, or refused with the reason.
            if (OutputLayout.ContainerOf(file) is not null || FaultOf(file) is not { } fault)
            {
                Files.Add(file);
            }
            else if (IsText(file))
            {
                texts.Add(file);
            }
            else
            {
                warn($"{file} is left out of the training. {fault}");
            }
        }
        if (texts.Count > 0)
        {
            log($"Left out of {path} as text: {Names(texts)}.");
        }
        // A subfolder may well hold what is to be tested on, so it is never trained on unasked.
        if (Visible(Directory.EnumerateDirectories(path)) is { Count: > 0 } folders)
        {
            warn(
                $"The subfolders of {path} are left out of the training: {Names(folders)}. To train on their files, link them into {path}."
            );
        }
    }

    public string Path { get; }

    public List<string> Files { get; } = [];

    /// <summary>Opens one of the files, and passes on what was doubtful in it.</summary>
    public Survey Open(string file, Work work)
    {
        var survey = Survey.Open(file, work: work with { Progress = null });
        foreach (string warning in survey.Warnings)
        {
            _warn(warning);
        }
        return survey;
    }

    public void Warn(string warning) => _warn(warning);

    // macOS leaves a hidden companion beside each file on a shared disk, with the same extension.
    private static List<string> Visible(IEnumerable<string> paths) =>
        [.. paths.Where(path => !System.IO.Path.GetFileName(path).StartsWith('.')).Order(StringComparer.Ordinal)];

    private static string Names(List<string> paths) =>
        string.Join(", ", paths.Take(MostNamed).Select(System.IO.Path.GetFileName))
        + (paths.Count > MostNamed ? $" and {paths.Count - MostNamed:N0} more" : "");

    private static string? FaultOf(string file)
    {
        try
        {
            TraceFile.Open(file).Dispose();
            return null;
        }
        catch (InputException error)
        {
            return error.Message;
        }
    }

    // SEG-Y may begin with text, but has zeros in the binary header that follows.
    private static bool IsText(string path)
    {
        try
        {
            using var file = InputFile.Open(path);
            return file.Length > 0 && !file.Peek(0, 8192).Contains((byte)0);
        }
        catch (InputException)
        {
            return false;
        }
    }
}
