namespace SeisOnnx.Geometry;

/// <summary>Evenly stepped numbers, such as a cube's inlines.</summary>
internal readonly record struct KeyAxis(long First, long Step, long Count)
{
    public long Last => First + Step * (Count - 1);

    /// <summary>The coarsest ascending axis that holds all the keys.</summary>
    public static KeyAxis Of(IEnumerable<int> keys)
    {
        (long? first, long low, long high, long step) = (null, long.MaxValue, long.MinValue, 0);
        foreach (int key in keys)
        {
            first ??= key;
            (low, high) = (Math.Min(low, key), Math.Max(high, key));
            for (long rest = Math.Abs(key - first.Value); rest != 0;)
            {
                (step, rest) = (rest, step % rest);
            }
        }
        step = Math.Max(step, 1);
        return new(low, step, (high - low) / step + 1);
    }

    public int IndexOf(long key) => (int)((key - First) / Step);

    public override string ToString() => Count == 1 ? $"{First}" : $"{First} to {Last}" + (Step == 1 ? "" : $" in steps of {Step}");
}

/// <summary>Traces that are restored together: a section or a gather in file order, or a cube in key order.</summary>
/// <param name="Name">Such as "shot 12".</param>
/// <param name="Lines">One, unless this is a cube.</param>
/// <param name="Traces">Places in a line.</param>
/// <param name="First">The file's trace at the first place, where the rest follow in order.</param>
internal sealed record TraceGrid(string Name, int Lines, int Traces, int First)
{
    /// <summary>The file's trace at each place, or -1, where they do not follow in order.</summary>
    public int[]? Cells { get; init; }

    /// <summary>Further traces that claim a place.</summary>
    public ILookup<int, int>? Duplicates { get; init; }

    public (KeyAxis Inlines, KeyAxis Crosslines)? Axes { get; init; }

    public bool IsCube => Lines > 1;

    public int Places => Lines * Traces;

    /// <summary>Whether every place has a trace, and the file holds them inline by inline, each axis ascending or descending.</summary>
    public bool IsStoredByInline =>
        Cells is null
        || (
            Math.Abs(this[0, 1] - this[0, 0]) == 1
            && Math.Abs(this[1, 0] - this[0, 0]) == Traces
            && Cells
                .Index()
                .All(cell =>
                    cell.Item >= 0
                    && cell.Item == Cells[0] + cell.Index / Traces * (this[1, 0] - Cells[0]) + cell.Index % Traces * (Cells[1] - Cells[0])
                )
        );

    /// <summary>The file's traces, in grid order, without duplicates.</summary>
    public IEnumerable<int> Members => Cells?.Where(trace => trace >= 0) ?? Enumerable.Range(First, Places);

    /// <summary>The file's trace at a place, or -1.</summary>
    public int this[int line, int trace] => Cells is null ? First + line * Traces + trace : Cells[line * Traces + trace];
}
