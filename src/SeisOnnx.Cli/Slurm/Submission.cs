using SeisOnnx.Cli.Jobs;
using SeisOnnx.Cli.Output;
using SeisOnnx.Files;
using SeisOnnx.Parts;

namespace SeisOnnx.Cli.Slurm;

/// <summary>
/// One command as a job array and a merge that waits for it. It keeps no state of its own: the parts say what is finished, and the queue,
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

    private static string[] ToolCommand =>
        Environment.ProcessPath is { } path && Path.GetFileNameWithoutExtension(path) != "dotnet"
            ? [path]
            : [Environment.ProcessPath ?? "dotnet", Path.Combine(AppContext.BaseDirectory, "seisonnx.dll")];

    private string Name =>
        "seisonnx-"
        + TextHash.Of($"{_folder.Folder} {shards} {Shell.Join(command)}")[..8];

    private string MergeName => Name + "-merge";

    public Result Show()
    {
        int[] tasks = Unfinished();
        string[] sent = _folder.IsMerged(command, files)
            ? []
            :
            [
                .. tasks.Length > 0 ? [Shell.Join(["sbatch", .. ArrayArguments(tasks)])] : (string[])[],
                Shell.Join(["sbatch", .. MergeArguments(tasks.Length > 0 ? ["ARRAY"] : [])]),
            ];
        tasks = sent.Length == 0 ? [] : tasks;
        var scripts = Scripts();
        return Describe(tasks)
            .Fields(("commands", Result.Node(sent)), ("scripts", Result.Node(scripts)))
            .AddTable([
                [string.Join("\n\n", [.. sent, .. scripts.Select(script => $"{script.Key}:\n{script.Value.TrimEnd()}")])],
            ]);
    }

    public Result Send(bool wait, Terminal terminal, Work work)
    {
        // The queue first: a task that ends in between is then seen as finished, not as lost.
        var (merges, running) = (SlurmClient.Queue(MergeName), SlurmClient.Queue(Name));
        if (_folder.IsMerged(command, files))
        {
            return Describe([]).Add("Output", $"{files.Output} is up to date", ("merged", true));
        }
        int[] tasks = merges.Any(merge => !merge.IsPending)
            ? []
            : [.. Unfinished().Where(task => !running.Any(job => job.Task == $"{task}"))];
        var result = Describe(tasks);
        if (tasks.Length > 0 || merges.Length == 0)
        {
            foreach (var (name, script) in Scripts())
            {
                _folder.Write(name, script);
            }
            List<string> arrays = [.. running.Select(job => job.Id).Distinct()];
            if (tasks.Length > 0)
            {
                arrays.Add(SlurmClient.Submit(ArrayArguments(tasks)));
                result.Add("Array", $"job {arrays[^1]}", ("arrayJob", arrays[^1]));
            }
            // An earlier merge would not wait for the new tasks.
            Array.ForEach(merges, merge => SlurmClient.Cancel(merge.Id));
            merges = [new(SlurmClient.Submit(MergeArguments(arrays)), "", IsPending: true)];
        }
        result.Add("Merge", $"job {merges[0].Id}", ("mergeJob", merges[0].Id));
        if (wait)
        {
            terminal.Note($"Waiting for the merge, job {merges[0].Id}. The logs are in {_folder.Folder}.");
            Wait(work);
            result.Add("Output", files.Output);
        }
        return result.Fields(("merged", wait));
    }

    /// <summary>Such as "1-3,7".</summary>
    internal static string Ranges(int[] tasks) =>
        string.Join(
            ',',
            tasks
                .Index()
                .GroupBy(task => task.Item - task.Index, task => task.Item)
                .Select(run => run.Count() == 1 ? $"{run.First()}" : $"{run.First()}-{run.Last()}")
        );

    private Result Describe(int[] tasks) =>
        new Result()
            .Add(
                "Tasks",
                tasks.Length == 0 ? $"none of the {shards:N0} is left to send" : $"{Ranges(tasks)} of {shards:N0}",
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
        string start = $"#!/bin/sh\ncd {Shell.Quote(Environment.CurrentDirectory)} || exit 1\nexec {Shell.Join(ToolCommand)}";
        return new()
        {
            [ShardScript] =
                $"{start} {Shell.Quote(command[0])} --shard \"$SLURM_ARRAY_TASK_ID/{shards}\"{(Threads is null ? "" : $" --threads {Threads}")} {Shell.Join(command[1..])}\n",
            [MergeScript] = $"{start} merge -- {Shell.Quote(files.Output)}\n",
        };
    }

    private string[] ArrayArguments(int[] tasks) =>
        [
            .. Options,
            .. Gpus is null ? [] : (string[])[$"--gres=gpu:{Gpus}"],
            $"--array={Ranges(tasks)}{(AtOnce is null ? "" : $"%{AtOnce}")}",
            $"--job-name={Name}",
            $"--output={_folder.LogPattern("shard-%a.log")}",
            "--open-mode=append",
            _folder.At(ShardScript),
        ];

    // After any outcome: a merge that names the absent parts is more use than one that stays in the queue for ever.
    private string[] MergeArguments(List<string> arrays) =>
        [
            .. Options,
            .. MergeOptions,
            .. arrays.Count == 0 ? [] : (string[])[$"--dependency=afterany:{string.Join(':', arrays)}"],
            $"--job-name={MergeName}",
            $"--output={_folder.LogPattern("merge.log")}",
            "--open-mode=truncate",
            _folder.At(MergeScript),
        ];

    private void Wait(Work work)
    {
        for (double pause = 1; SlurmClient.Queue(MergeName).Length > 0; pause = Math.Min(30, 1.1 * pause))
        {
            if (work.Cancellation.WaitHandle.WaitOne(TimeSpan.FromSeconds(pause)))
            {
                throw new OperationCanceledException(
                    $"Stopped waiting. The jobs go on; to end them, run: scancel --name={MergeName}; scancel --name={Name}",
                    work.Cancellation
                );
            }
        }
        if (!_folder.IsMerged(command, files))
        {
            string log = File.Exists(_folder.MergeLog) ? string.Join('\n', File.ReadLines(_folder.MergeLog).TakeLast(20)) : "";
            throw new InvalidOperationException(
                $"The merge did not succeed. See the logs in {_folder.Folder}, and submit again for what is unfinished.\n{log}".TrimEnd()
            );
        }
    }
}
