using System.Globalization;

namespace SeisOnnx.Cli.Slurm;

/// <summary>
/// The shards that one array runs. Slurm limits an array's indices, so a task runs the shard of its index plus <paramref name="Offset"/>.
/// </summary>
internal sealed record JobArray(int Offset, int[] Shards)
{
    /// <summary>What follows the submission's name in this array's, from which a later submission reads the offset.</summary>
    public string Suffix => Offset == 0 ? "" : $"+{Offset}";

    public string Indices => Ranges([.. Shards.Select(shard => shard - Offset)]);

    public string Log => Offset == 0 ? "shard-%a.log" : $"shard-{Offset}+%a.log";

    /// <summary>Arrays whose indices go from 1 to at most <paramref name="limit"/>.</summary>
    public static JobArray[] Split(int[] shards, int limit) =>
        [.. shards.GroupBy(shard => (shard - 1) / limit * limit).Select(group => new JobArray(group.Key, [.. group]))];

    /// <summary>The shard that a task runs, or null if it is not of the submission with this name.</summary>
    public static int? ShardOf(QueuedJob job, string name) =>
        job.Name.Split('+') switch
        {
            [var own] when own == name => job.Task,
            [var own, var offset] when own == name && int.TryParse(offset, CultureInfo.InvariantCulture, out int first) => first + job.Task,
            _ => null,
        };

    /// <summary>Such as "1-3,7".</summary>
    public static string Ranges(int[] numbers) =>
        string.Join(
            ',',
            numbers
                .Index()
                .GroupBy(number => number.Item - number.Index, number => number.Item)
                .Select(run => run.Count() == 1 ? $"{run.First()}" : $"{run.First()}-{run.Last()}")
        );
}
