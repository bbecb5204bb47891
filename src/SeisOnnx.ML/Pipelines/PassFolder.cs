using SeisOnnx.Files;
using SeisOnnx.ML.Steps;
using SeisOnnx.Parts;

namespace SeisOnnx.ML.Pipelines;

/// <summary>
/// The folder beside an output that holds the results of every pass but the last. It is a cache: a name stands for the release, the input and
/// every setting, and whatever is absent or damaged is made again.
/// </summary>
internal sealed class PassFolder(string output)
{
    private static readonly TimeSpan Pause = TimeSpan.FromSeconds(0.5);

    public string Path { get; } = PartsFolder.Beside(output, ".passes");

    /// <summary>The file of a pass's result. Without an extension, it gets the input's container.</summary>
    public string FileOf(int pass, IReadOnlyDictionary<string, string> identity)
    {
        string job = TextHash.Of($"{Release.Version}\n{string.Join('\n', identity)}")[..16];
        return System.IO.Path.Combine(Path, FormattableString.Invariant($"pass-{pass + 1}-{job}"));
    }

    /// <summary>What a pass did, if its file is complete and as it was written.</summary>
    public static PassOutcome? Finished(string file, Division division) =>
        SealOf(file).Holds(trustStamps: division.Shard is not null) ? PassOutcome.Read(RecordOf(file)) : null;

    /// <summary>Makes a pass's file: alone, or together with the other shards if this process is one.</summary>
    public static PassOutcome Make(SurveyRunner runner, RowSource rows, JobOutline job, string? format, Division division, Work work)
    {
        PassOutcome Write(int merged)
        {
            using var saver = rows.Plan.OpenSaver(new(job.Output, format));
            var joining = division with { Shard = null, Merged = merged };
            return runner.Run(rows, job, saver, joining, work, outcome =>
            {
                outcome.Save(RecordOf(job.Output));
                SealOf(job.Output).Write();
            });
        }
        OutputFile.CreateFolder(System.IO.Path.GetDirectoryName(System.IO.Path.GetFullPath(job.Output))!);
        ForgetDamaged(job.Output, division, work);
        if (division.Shard is not { } own)
        {
            return Write(merged: 0);
        }

        string Mark(Shard share) => FormattableString.Invariant($"{job.Output}.{share.Number}-of-{share.Count}");
        // The next pass needs all of this one. So each shard does its own share, and then any that no living process has claimed.
        List<Shard> left = [.. Shard.All(own.Count).OrderBy(share => (share.Number - own.Number + own.Count) % own.Count)];
        void DoShare(Shard share) => runner.RunShard(rows, job, division with { Shard = share }, work);
        left.RemoveAll(share => Once(Mark(share), () => DoShare(share), patient: false, work));
        while (left.Count > 0)
        {
            // Only by watching a claim can a holder on another machine be found dead.
            work.Cancellation.WaitHandle.WaitOne(Pause);
            left.RemoveAll(share => Once(Mark(share), () => DoShare(share), patient: true, work));
        }

        using var claim = Claim.Await(job.Output + ".join" + Claim.Extension, () => { }, work.Cancellation);
        try
        {
            return Finished(job.Output, division) ?? Write(own.Count);
        }
        catch (InputException)
        {
            // A part is absent or damaged, so the next run must look at each again.
            Shard.All(own.Count).ToList().ForEach(share => File.Delete(Mark(share)));
            throw;
        }
    }

    /// <summary>Deletes the passes' files, also those of other settings, and then the folder if nothing else is in it.</summary>
    public void Delete()
    {
        if (!Directory.Exists(Path))
        {
            return;
        }
        foreach (var entry in new DirectoryInfo(Path).GetFileSystemInfos("pass-*"))
        {
            if (entry is DirectoryInfo parts)
            {
                parts.Delete(recursive: true);
            }
            else
            {
                entry.Delete();
            }
        }
        if (!Directory.EnumerateFileSystemEntries(Path).Any())
        {
            Directory.Delete(Path);
        }
    }

    private static string RecordOf(string file) => file + ".json";

    private static Seal SealOf(string file) => new(file, RecordOf(file));

    // The marks of the shards' shares go too, as their parts were deleted when the file was joined.
    private static void ForgetDamaged(string file, Division division, Work work)
    {
        using var claim = SealOf(file).Exists ? Claim.Await(file + ".join" + Claim.Extension, () => { }, work.Cancellation) : null;
        if (claim is not null && SealOf(file).Exists && Finished(file, division) is null)
        {
            division.Log?.Invoke($"{file} is damaged, so its pass is done again.");
            Array.ForEach(
                Directory.GetFiles(System.IO.Path.GetDirectoryName(file)!, System.IO.Path.GetFileName(file) + ".*-of-*"),
                File.Delete
            );
            SealOf(file).Remove();
        }
    }

    // Does something unless its mark says that it is done. It returns false if another process is at it.
    private static bool Once(string mark, Action action, bool patient, Work work)
    {
        work.Cancellation.ThrowIfCancellationRequested();
        if (File.Exists(mark))
        {
            return true;
        }
        using var claim = Claim.TryTake(mark + Claim.Extension, patient, work.Cancellation);
        if (claim is not null && !File.Exists(mark))
        {
            action();
            OutputFile.WriteAll(mark, []);
        }
        return claim is not null;
    }
}
