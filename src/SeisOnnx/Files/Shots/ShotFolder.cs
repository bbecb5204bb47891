using SeisOnnx.Segy;

namespace SeisOnnx.Files;

/// <summary>What is kept in mind of one file of a folder, while it is closed.</summary>
/// <param name="Path">The file.</param>
/// <param name="Layout">How it is read.</param>
/// <param name="Unit">Its unit of length.</param>
/// <param name="Shot">The field record number of its traces, or null if its first and last differ.</param>
/// <param name="Warnings">What was doubtful in it.</param>
internal sealed record ShotFile(string Path, TraceLayout Layout, LengthUnit Unit, int? Shot, List<string> Warnings)
{
    public string Name => System.IO.Path.GetFileName(Path);

    /// <summary>The field record number that it is given, if its own is of no use.</summary>
    public int? NewShot { get; init; }
}

/// <summary>Chooses the files of a folder that make one survey, and names all the others.</summary>
internal sealed class ShotFolder(string folder, ReadOptions options)
{
    /// <summary>Starts the text header of a survey that was joined from files without one.</summary>
    public const string JoinedTitle = "JOINED BY SEISONNX";

    private const int MostNamedExamples = 5;

    private readonly List<string> _faults = [];
    private readonly List<string> _others = [];

    public List<string> Warnings { get; } = [];

    /// <summary>The shots, in the natural order of their names.</summary>
    /// <param name="ignored">Files of the folder that have another use, such as a list of positions.</param>
    /// <param name="work">Progress and cancellation.</param>
    public ShotFile[] Choose(IReadOnlyList<string> ignored, Work work)
    {
        ForeignFormats.RefuseFolder(folder);
        string[] paths = Entries().Where(path => !ignored.Any(other => FileIdentity.Same(other, path))).ToArray();
        var meter = work.Start("Listing", paths.Length, "files");
        List<ShotFile> shots = [];
        foreach (string path in paths)
        {
            work.Cancellation.ThrowIfCancellationRequested();
            if (Examine(path) is { } shot)
            {
                shots.Add(shot);
            }
            meter.Advance(1);
        }
        if (shots.Count == 0)
        {
            throw new InputException(
                $"{folder} has no SEG-2, SEG-Y or SU file that can be read. {_faults.FirstOrDefault() ?? "Name the folder that holds the shots."}"
            );
        }
        LeaveOut(shots, shot => shot.Layout.IntervalMicroseconds, interval => $"a sample interval of {interval:G7} microseconds");
        LeaveOut(shots, shot => (double)shot.Unit, unit => $"lengths in {((LengthUnit)unit).ToString().ToLowerInvariant()}");
        Warnings.AddRange(_faults.Select(fault => $"Left out: {fault}"));
        if (_others.Count > 0)
        {
            Warnings.Add($"Left out of {folder}, as they are no SEG-2, SEG-Y or SU shots: {string.Join(", ", _others)}.");
        }
        PassOnWarnings(shots);
        WarnOfLengths(shots);
        return Numbered(shots);
    }

    private static string Names(IEnumerable<ShotFile> shots) => string.Join(", ", shots.Select(shot => shot.Name));

    private static bool HasShotsName(string path) =>
        OutputLayout.ContainerOf(path) is not null || Path.GetExtension(path).ToLowerInvariant() is ".sg2" or ".seg2" or ".dat";

    private string[] Entries()
    {
        try
        {
            var visible = Directory.EnumerateFileSystemEntries(folder).Where(path => !Path.GetFileName(path).StartsWith('.'));
            string[] entries = [.. visible.Take(Limits.ShotFiles + 1)];
            return entries.Length > Limits.ShotFiles
                ? throw new InputException($"{folder} has more than {Limits.ShotFiles:N0} files. Split it.")
                : [.. FileNames.InNaturalOrder(entries)];
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            throw new InputException($"{folder} cannot be read: {error.Message} Check its permissions.", error);
        }
    }

    private ShotFile? Examine(string path)
    {
        if (Directory.Exists(path))
        {
            _others.Add(Path.GetFileName(path) + "/");
            return null;
        }
        try
        {
            using var file = TraceFile.OpenWalked(path, options);
            var layout = file.Layout;
            if (layout.Container == Container.Npy)
            {
                _others.Add(Path.GetFileName(path));
                return null;
            }
            if (
                layout.Container == Container.Segy
                && TextHeader.Lines(file.ReadFront().AsSpan(0, BinaryHeader.TextBytes))[0].Contains(JoinedTitle, StringComparison.Ordinal)
            )
            {
                _faults.Add($"{path} is a survey that was joined before.");
                return null;
            }
            int ShotOf(int trace) => (int)TraceHeader.Shot.Read(file.ReadHeader(trace), layout.Codec.BigEndian);
            return new(path, layout, SegyFront.UnitOf(file), ShotOf(0) == ShotOf(layout.Traces - 1) ? ShotOf(0) : null, file.Warnings);
        }
        catch (InputException error)
        {
            if (HasShotsName(path) || !error.Message.Contains(SegyDetector.NotSeismic, StringComparison.Ordinal))
            {
                _faults.Add(error.Message.ReplaceLineEndings(" "));
            }
            else
            {
                _others.Add(Path.GetFileName(path));
            }
            return null;
        }
    }

    // Zero means that a file does not say, and that fits anything.
    private void LeaveOut(List<ShotFile> shots, Func<ShotFile, double> key, Func<double, string> describe)
    {
        double usual = shots
            .Select(key)
            .Where(value => value != 0)
            .CountBy(value => value)
            .DefaultIfEmpty()
            .MaxBy(tally => tally.Value)
            .Key;
        bool IsOdd(ShotFile shot) => key(shot) != 0 && key(shot) != usual;
        _faults.AddRange(
            shots
                .Where(IsOdd)
                .Select(shot =>
                    $"{shot.Path} does not fit: it has {describe(key(shot))}, and the survey has {describe(usual)}. Convert it by itself."
                )
        );
        shots.RemoveAll(IsOdd);
    }

    // What a recorder does to one file, it does to all.
    private void PassOnWarnings(List<ShotFile> shots)
    {
        var alike = shots
            .SelectMany(shot => shot.Warnings.Select(warning => (Shot: shot, Text: warning)))
            .GroupBy(warning => warning.Text.Replace(warning.Shot.Path, "", StringComparison.Ordinal));
        foreach (var group in alike)
        {
            int more = group.Count() - 1;
            string others = more > MostNamedExamples ? $"{more:N0} more files" : Names(group.Skip(1).Select(warning => warning.Shot));
            Warnings.Add(group.First().Text + (more > 0 ? $" The same holds for {others}." : ""));
        }
    }

    private void WarnOfLengths(List<ShotFile> shots)
    {
        var lengths = shots.GroupBy(shot => shot.Layout.Samples).OrderByDescending(group => group.Count()).ToList();
        int longest = lengths.Max(group => group.Key);
        foreach (var odd in lengths.Skip(1))
        {
            Warnings.Add(
                $"In {folder}, {Names(odd)} {(odd.Count() == 1 ? "has" : "have")} {odd.Key:N0} samples a trace, where {lengths[0].First().Name} has {lengths[0].Key:N0}. "
                    + $"Shorter traces are padded with zeros to {longest:N0}."
            );
        }
    }

    // A number that a few files repeat is kept, as a list of positions may refer to the others by theirs.
    private ShotFile[] Numbered(List<ShotFile> shots)
    {
        if (shots.Count > 1 && shots.TrueForAll(shot => shot.Shot is not null && shot.Shot == shots[0].Shot))
        {
            int?[] named = [.. shots.Select(shot => FileNames.NumberIn(shot.Name))];
            bool byName = !named.Contains(null) && named.Distinct().Count() == named.Length;
            Warnings.Add(
                $"The files of {folder} all have the shot number {shots[0].Shot}, so the shots are numbered {(byName ? "as their files are" : "from 1")}."
            );
            return [.. shots.Select((shot, i) => shot with { NewShot = byName ? named[i] : i + 1 })];
        }
        foreach (var twins in shots.Where(shot => shot.Shot is not null).GroupBy(shot => shot.Shot).Where(group => group.Count() > 1))
        {
            Warnings.Add(
                $"In {folder}, {Names(twins)} have the same shot number, {twins.Key}. All are kept; if one repeats another, move it away."
            );
        }
        return [.. shots];
    }
}
