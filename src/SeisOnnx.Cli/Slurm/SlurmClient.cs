using System.Globalization;
using System.Text.RegularExpressions;

namespace SeisOnnx.Cli.Slurm;

/// <summary>A job's number, and its cluster unless that is the local one.</summary>
internal sealed record JobId(string Number, string? Cluster)
{
    public override string ToString() => Cluster is null ? $"job {Number}" : $"job {Number} on {Cluster}";
}

/// <summary>A job, or one task of an array, that has not ended.</summary>
internal sealed record QueuedJob(JobId Id, int? Task, string State, string Name)
{
    public bool IsPending => State is "PENDING" or "REQUEUED" or "REQUEUE_HOLD" or "REQUEUE_FED" or "SPECIAL_EXIT" or "RESV_DEL_HOLD";

    /// <summary>Whether it is being cleaned up. It then either ends or, if it was requeued, is pending again.</summary>
    public bool IsCompleting => State == "COMPLETING";
}

/// <summary>Asks Slurm, and reads its answers.</summary>
internal sealed partial class SlurmClient(SlurmCall call)
{
    /// <summary>The highest index of an array under Slurm's default MaxArraySize, 1001.</summary>
    public const int DefaultArrayLimit = 1000;

    public static string[] On(string? clusters) => clusters is null ? [] : [$"--clusters={clusters}"];

    /// <summary>The clusters that options of sbatch, or else the user's variables, name. Null is the local one.</summary>
    public static string? ClustersOf(IEnumerable<string> options, Func<string, string?> variable)
    {
        string? named = ClustersOption().Matches(string.Join(' ', options)).LastOrDefault()?.Groups[1].Value;
        return new[] { named, variable("SLURM_CLUSTERS"), variable("SBATCH_CLUSTERS") }.FirstOrDefault(name => !string.IsNullOrEmpty(name));
    }

    public JobId Submit(IEnumerable<string> arguments)
    {
        // A site's wrapper may print lines of its own.
        string answer = call("sbatch", ["--parsable", .. arguments]);
        var job = Submitted().Matches(answer).LastOrDefault()
            ?? throw new InvalidOperationException($"sbatch named no job. It printed: {answer.Trim()}");
        return new JobId(job.Groups[1].Value, job.Groups[2].Success ? job.Groups[2].Value : null);
    }

    /// <summary>This user's jobs, or those of one name.</summary>
    public List<QueuedJob> Queue(string? clusters, string? name = null)
    {
        // Of several clusters, only the headings say which has a job.
        bool several = clusters is not null && (clusters == "all" || clusters.Contains(',', StringComparison.Ordinal));
        List<string> arguments = [.. On(clusters), "--array", "--all", $"--user={Environment.UserName}", "--format=%F %K %T %j"];
        if (!several)
        {
            arguments.Add("--noheader");
        }
        if (name is not null)
        {
            arguments.Add($"--name={name}");
        }
        List<QueuedJob> jobs = [];
        string? cluster = clusters;
        foreach (string line in call("squeue", [.. arguments]).Split('\n', StringSplitOptions.TrimEntries))
        {
            string[] words = line.Split(' ');
            if (words is ["CLUSTER:", var heading])
            {
                cluster = heading;
            }
            else if (words is [var number, var task, var state, var jobName] && number.All(char.IsAsciiDigit))
            {
                jobs.Add(new QueuedJob(new JobId(number, cluster), Number(task), state, jobName));
            }
        }
        return jobs;
    }

    /// <summary>The highest index that an array may have, counting from 1.</summary>
    public int ArrayLimit(string? clusters)
    {
        int LimitOf(string? cluster)
        {
            try
            {
                string settings = call("scontrol", [.. On(cluster), "show", "config"]);
                int highest = Number(MaxArraySize().Match(settings).Groups[1].Value) - 1 ?? DefaultArrayLimit;
                int tasks = Number(MaxArrayTasks().Match(settings).Groups[1].Value) ?? highest;
                return Math.Max(1, Math.Min(highest, tasks));
            }
            catch (InputException)
            {
                // Some sites keep scontrol from their users.
                return DefaultArrayLimit;
            }
        }
        return clusters?.Split(',').Min(LimitOf) ?? LimitOf(null);
    }

    public void Cancel(JobId job) => call("scancel", [.. On(job.Cluster), job.Number]);

    private static int? Number(string text) => int.TryParse(text, CultureInfo.InvariantCulture, out int number) ? number : null;

    [GeneratedRegex(@"(?<=^| )(?:--clusters?[= ]|-M ?)([^ ]+)")]
    private static partial Regex ClustersOption();

    [GeneratedRegex(@"^([0-9]+)(?:;(\S+))?\s*$", RegexOptions.Multiline)]
    private static partial Regex Submitted();

    [GeneratedRegex(@"^MaxArraySize\s*=\s*([0-9]+)", RegexOptions.Multiline)]
    private static partial Regex MaxArraySize();

    [GeneratedRegex("max_array_tasks=([0-9]+)")]
    private static partial Regex MaxArrayTasks();
}
