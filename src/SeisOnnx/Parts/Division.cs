namespace SeisOnnx.Parts;

/// <summary>Which of a job this process does: all of it, one shard, or the joining of the shards' parts.</summary>
internal sealed record Division
{
    public static Division Whole { get; } = new();

    public Shard? Shard { get; init; }

    /// <summary>How many shards' parts are joined, or zero if this is no merge.</summary>
    public int Merged { get; init; }

    /// <summary>The tool's arguments without <c>--shard</c>, which a part keeps so that <c>merge</c> can finish the command.</summary>
    public IReadOnlyList<string> Command { get; init; } = [];

    /// <summary>Whether the input or the output is a stream, so that nothing could be resumed.</summary>
    public bool IsStreamed { get; init; }

    public Action<string>? Log { get; init; }

    public bool IsWhole => Shard is null && Merged == 0;
}

/// <summary>A job of numbered items, which may be done in any order and by any process.</summary>
/// <param name="Output">The file or folder that it makes.</param>
/// <param name="Items">How many there are.</param>
/// <param name="Unit">Their plural name.</param>
/// <param name="Settings">Whatever the items' results depend on, the inputs' content included, by the name that a user knows it by.</param>
/// <param name="Files">The files that it reads.</param>
internal sealed record JobOutline(
    string Output,
    int Items,
    string Unit,
    IReadOnlyDictionary<string, string> Settings,
    IReadOnlyList<string> Files
)
{
    /// <summary>Whether each item writes files of its own, and knows from them whether it is done. Such items are dealt out in turn.</summary>
    public bool KeepsOwnFiles { get; init; }

    /// <summary>Whether one process alone should keep its results as it goes, so that it can resume.</summary>
    public bool IsLong { get; init; }
}

/// <summary>What one shard did.</summary>
internal sealed record PartSummary(Shard Shard, string Path, int Items, string Unit);
