using SeisOnnx.Cli.Jobs;
using SeisOnnx.Cli.Output;
using SeisOnnx.Files;
using SeisOnnx.Parts;

namespace SeisOnnx.Cli.Slurm;

/// <summary>
/// One command as job arrays and a merge that waits for them. It keeps no state of its own: the parts say what is finished, and the queue,
/// in which the jobs have a name that follows from the command, says what is under way.
/// </summary>
internal sealed class Submission(string[] command, Footprint files, int shards)
{
    private const string ShardScript = "shard.sh",
        MergeScript = "merge.sh";

    private readonly SubmissionFolder _folder = new(files.Output);

    /// <summary>Options of sbatch, for the array and the merge alike.</summary>
    public IReadOnlyList<string> Options { get; init; } = [];

    /// <summary>Further options for the merge alone, which win over the others.</summary>
    public IReadOnlyList<string> MergeOptions { get; init; } = [];

    public int? AtOnce { get; init; }

    public int? Gpus { get; init; }

    /// <summary>The threads of a task, if not its CPUs.</summary>
    public int? Threads { get; init; }

    public SlurmClient Slurm { get; init; } = new(SlurmPrograms.Call);

    /// <summary>The time between the first looks at the queue.</summary>
    public TimeSpan Pause { get; init; } = TimeSpan.FromSeconds(1);

    private string Name => "seisonnx-" + TextHash.Of($"{_folder.Folder} {shards} {Shell.Join(command)}")[..8];

    private string MergeName => Name + "-merge";

    private string? Clusters => SlurmClient.ClustersOf(Options, Environment.GetEnvironmentVariable);

    private string? MergeClusters => SlurmClient.ClustersOf([.. Options, .. MergeOptions], Environment.GetEnvironmentVariable);

    /// <summary>What would be sent. It asks Slurm nothing, so it assumes an empty queue and the default limit on arrays.</summary>
    public Result Show()
    {
        bool merged = _folder.IsMerged(command, files);
        int[] tasks = merged ? [] : Unfinished();
        List<string> sent = [];
        List<JobId> arrays = [];
        foreach (var array in JobArray.Split(tasks, SlurmClient.DefaultArrayLimit))
        {
            sent.Add(Shell.Join(["sbatch", .. ArrayArguments(array, arrays, arrays.LastOrDefault())]));
            arrays.Add(new JobId($"ARRAY{array.Suffix}", null));
        }
        if (!merged)
        {
            sent.Add(Shell.Join(["sbatch", .. MergeArguments(arrays)]));
        }
        var scripts = Scripts();
        return Describe(tasks)
            .Fields(("commands", Result.Node(sent)), ("scripts", Result.Node(scripts)))
            .AddTable([
                [string.Join("\n\n", [.. sent, .. scripts.Select(script => $"{script.Key}:\n{script.Value.TrimEnd()}")])],
            ]);
    }

    public Result Send(bool wait, Terminal terminal, Work work)
    {
        QueueWatcher Watcher() => new(Pause, terminal.Note, work.Cancellation);
        // The queue first: a task that ends in between is then seen as finished, not as lost.
        var queue = Watcher().Settled(OwnJobs, job => job.IsCompleting && !HasDoneItsWork(job));
        if (_folder.IsMerged(command, files))
        {
            return Describe([]).Add("Output", $"{files.Output} is up to date", ("merged", true));
        }
        QueuedJob[] merges = [.. queue.Where(job => job.Name == MergeName)];
        List<JobId> arrays = [.. queue.Except(merges).Select(job => job.Id).Distinct()];
        var queued = queue.Select(job => JobArray.ShardOf(job, Name)).OfType<int>();
        int[] tasks = merges.Any(merge => !merge.IsPending) ? [] : [.. Unfinished().Except(queued)];
        var result = Describe(tasks);
        var merge = merges.FirstOrDefault()?.Id;
        if (tasks.Length > 0 || merge is null)
        {
            foreach (var (name, script) in Scripts())
            {
                _folder.Write(name, script);
            }
            SendArrays(tasks, arrays, result);
            merge = Submit(MergeArguments(arrays), arrays);
            // An earlier merge would not wait for the new tasks. It goes last, so that whoever waits for a merge always finds one.
            Array.ForEach(merges, earlier => Slurm.Cancel(earlier.Id));
        }
        result.Add("Merge", $"{merge}", ("mergeJob", merge.Number), ("cluster", merge.Cluster));
        if (wait)
        {
            terminal.Note($"Waiting for the merge, {merge}. The logs are in {_folder.Folder}.");
            Wait(Watcher(), merge, arrays);
            result.Add("Output", files.Output);
        }
        return result.Fields(("merged", wait));
    }

    private List<QueuedJob> OwnJobs() =>
        [
            .. new[] { Clusters, MergeClusters }
                .Distinct()
                .SelectMany(clusters => Slurm.Queue(clusters))
                .Where(job => job.Name == MergeName || JobArray.ShardOf(job, Name) is not null),
        ];

    private bool HasDoneItsWork(QueuedJob job) =>
        (JobArray.ShardOf(job, Name) is { } shard && PartFile.Peek(new PartsFolder(files.Output).PathOf(new(shard, shards))).IsFinished)
        || _folder.IsMerged(command, files);

    private void SendArrays(int[] tasks, List<JobId> arrays, Result result)
    {
        if (tasks.Length == 0)
        {
            return;
        }
        List<JobId> sent = [];
        foreach (var array in JobArray.Split(tasks, Slurm.ArrayLimit(Clusters)))
        {
            sent.Add(Submit(ArrayArguments(array, [.. arrays, .. sent], sent.LastOrDefault()), [.. arrays, .. sent]));
        }
        arrays.AddRange(sent);
        result.Add(
            sent.Count == 1 ? "Array" : "Arrays",
            string.Join(", ", sent),
            ("arrayJob", sent[0].Number),
            ("arrayJobs", Result.Node(sent.Select(job => job.Number)))
        );
    }

    private JobId Submit(string[] arguments, List<JobId> underWay)
    {
        try
        {
            return Slurm.Submit(arguments);
        }
        catch (InputException error) when (underWay.Count > 0)
        {
            throw new InputException(
                $"{error.Message}\nWhat is in the queue goes on ({string.Join(", ", underWay)}). Submit again to send the rest.",
                error
            );
        }
    }

    private Result Describe(int[] tasks) =>
        new Result()
            .Add(
                "Tasks",
                tasks.Length == 0 ? $"none of the {shards:N0} is left to send" : $"{JobArray.Ranges(tasks)} of {shards:N0}",
                ("tasks", Result.Node(tasks)),
                ("shards", shards),
                ("output", files.Output)
            )
            .Add("Logs", _folder.Folder, ("logs", _folder.Folder));

    // In doubt a shard runs, and then finds out for itself how much of its part still holds.
    private int[] Unfinished()
    {
        var parts = new PartsFolder(files.Output);
        var now = FileStamps.Of(files.Reads, parts.Path);
        bool IsFinished(Shard shard) =>
            PartFile.Peek(parts.PathOf(shard)) is ({ } header, true)
            && header.Release == Release.Version
            && header.Command.SequenceEqual(command)
            && FileIdentity.Same(header.FolderFrom(parts), Environment.CurrentDirectory)
            && PartHeader.Difference(header.Files, now) is null
            && (!Directory.Exists(files.Output) || header.Files.Count == now.Count);
        return [.. Shard.All(shards).Where(shard => !IsFinished(shard)).Select(shard => shard.Number)];
    }

    private Dictionary<string, string> Scripts()
    {
        string start = $"#!/bin/sh\ncd {Shell.Quote(Environment.CurrentDirectory)} || exit 1\nexec {Shell.Join(Launcher.Command)}";
        return new()
        {
            [ShardScript] =
                $"{start} {Shell.Quote(command[0])} --shard \"$((SLURM_ARRAY_TASK_ID + ${{1:-0}}))/{shards}\"{(Threads is null ? "" : $" --threads {Threads}")} {Shell.Join(command[1..])}\n",
            [MergeScript] = $"{start} merge -- {Shell.Quote(files.Output)}\n",
        };
    }

    // Of several clusters, sbatch picks one for each job. But a job can wait only for those on its own.
    private static string[] Beside(List<JobId> earlier) => SlurmClient.On(earlier.FirstOrDefault()?.Cluster);

    private string[] ArrayArguments(JobArray array, List<JobId> earlier, JobId? previous)
    {
        List<string> arguments = [.. Options, .. Beside(earlier)];
        if (Gpus is not null)
        {
            arguments.Add($"--gres=gpu:{Gpus}");
        }
        arguments.Add($"--array={array.Indices}{(AtOnce is null ? "" : $"%{AtOnce}")}");
        // Slurm limits each array by itself, so they take turns.
        if (AtOnce is not null && previous is not null)
        {
            arguments.Add($"--dependency=afterany:{previous.Number}");
        }
        arguments.AddRange($"--job-name={Name}{array.Suffix}", $"--output={_folder.LogPattern(array.Log)}", "--open-mode=append");
        arguments.Add(_folder.At(ShardScript));
        return array.Offset == 0 ? [.. arguments] : [.. arguments, $"{array.Offset}"];
    }

    // After any outcome: a merge that names the absent parts is more use than one that stays in the queue for ever.
    private string[] MergeArguments(List<JobId> arrays) =>
        [
            .. Options,
            .. Beside(arrays),
            .. MergeOptions,
            .. arrays.Count == 0 ? [] : (string[])[$"--dependency=afterany:{string.Join(':', arrays.Select(array => array.Number))}"],
            $"--job-name={MergeName}",
            $"--output={_folder.LogPattern("merge.log")}",
            "--open-mode=truncate",
            _folder.At(MergeScript),
        ];

    private void Wait(QueueWatcher watcher, JobId merge, List<JobId> arrays)
    {
        bool IsMerged()
        {
            _folder.Refresh();
            return _folder.IsMerged(command, files);
        }
        string cancel = Shell.Join(["scancel", .. SlurmClient.On(merge.Cluster), merge.Number, .. arrays.Select(array => array.Number)]);
        try
        {
            watcher.Wait(() => Slurm.Queue(merge.Cluster, MergeName), IsMerged);
        }
        catch (OperationCanceledException error)
        {
            throw new OperationCanceledException($"Stopped waiting. The jobs go on; to end them, run: {cancel}", error);
        }
        catch (InputException error)
        {
            throw new InvalidOperationException($"Stopped waiting, as squeue keeps failing. Submit again to go on.\n{error.Message}");
        }
        if (!IsMerged())
        {
            string log = File.Exists(_folder.MergeLog) ? string.Join('\n', File.ReadLines(_folder.MergeLog).TakeLast(20)) : "";
            throw new InvalidOperationException(
                $"The merge did not succeed. See the logs in {_folder.Folder}, and submit again for what is unfinished.\n{log}".TrimEnd()
            );
        }
    }
}
