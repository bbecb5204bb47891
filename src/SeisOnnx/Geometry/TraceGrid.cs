using System.Numerics.Tensors;

namespace SeisOnnx.Geometry;

/// <summary>Evenly stepped numbers, such as a cube's inlines.</summary>
internal readonly record struct KeyAxis(long First, long Step, long Count)
{
    public long Last => First + Step * (Count - 1);

    /// <summary>The coarsest ascending axis that holds all the keys.</summary>
    public static KeyAxis Of(ReadOnlySpan<int> keys)
    {
        if (keys.IsEmpty)
        {
            return new(0, 1, 0);
        }
        long low = keys[0];
        long high = keys[0];
        long step = 0;
        foreach (int key in keys)
        {
            low = Math.Min(low, key);
            high = Math.Max(high, key);
            // Euclid's algorithm for the greatest common divisor.
            for (long rest = Math.Abs((long)key - keys[0]); rest != 0 && step != 1; )
            {
                (step, rest) = (rest, step % rest);
            }
        }
        step = Math.Max(step, 1);
        return new(low, step, (high - low) / step + 1);
    }

    public bool Holds(long key) => key >= First && key <= Last && (key - First) % Step == 0;

    public int IndexOf(long key) => (int)((key - First) / Step);

    public override string ToString() => Count == 1 ? $"{First}" : $"{First} to {Last}" + (Step == 1 ? "" : $" in steps of {Step}");
}

/// <summary>Traces that are processed together: a section or a gather in order along it, or a cube in key order.</summary>
/// <param name="Name">Such as "shot 12".</param>
/// <param name="Lines">One, unless this is a cube.</param>
/// <param name="Traces">Places in a line.</param>
/// <param name="First">The earliest of its traces in the file. Without <see cref="Cells"/>, the rest follow it in order.</param>
internal sealed record TraceGrid(string Name, int Lines, int Traces, int First)
{
    /// <summary>The file's trace at each place, or -1, where they do not follow in order.</summary>
    public int[]? Cells { get; init; }

    /// <summary>Further traces that claim a place.</summary>
    public ILookup<int, int>? Duplicates { get; init; }

    public (KeyAxis Inlines, KeyAxis Crosslines)? Axes { get; init; }

    /// <summary>What tells its sensor from the file's others, or zero.</summary>
    public short Component { get; init; }

    /// <summary>The name of the gather that this was cut from or sorted out of, if any.</summary>
    public string? PartOf { get; init; }

    /// <summary>Which of that gather's cables, sectors or lines this is, from zero. The parts of a gather are listed together.</summary>
    public int Part { get; init; }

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

    /// <summary>A section or a gather of these traces, in this order.</summary>
    public static TraceGrid Line(string name, ReadOnlySpan<int> traces) =>
        Follow(traces)
            ? new(name, 1, traces.Length, traces[0])
            : new(name, 1, traces.Length, TensorPrimitives.Min(traces)) { Cells = traces.ToArray() };

    /// <summary>Whether each of the traces is the next in the file after the one before it.</summary>
    public static bool Follow(ReadOnlySpan<int> traces)
    {
        for (int i = 0; i < traces.Length; i++)
        {
            if (traces[i] < 0 || traces[i] != traces[0] + i)
            {
                return false;
            }
        }
        return true;
    }
}
