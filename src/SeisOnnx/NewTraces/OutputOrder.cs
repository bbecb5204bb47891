using SeisOnnx.Geometry;

namespace SeisOnnx.NewTraces;

/// <summary>A grid with its new traces. Its cells hold planned numbers: a recorded trace's own, or from the file's count on, a created one's.</summary>
/// <param name="Original">The grid as it was.</param>
/// <param name="Planned">The grid as it will be.</param>
/// <param name="Sorted">Its traces in the order of the file's sorting, or null if the file has none.</param>
/// <param name="LineLength">How many of those make one line of that sorting.</param>
internal sealed record PlannedGrid(TraceGrid Original, TraceGrid Planned, int[]? Sorted, int LineLength);

/// <summary>Puts new traces where the file's sorting puts them. In a grid with no sorting they follow the recorded ones.</summary>
internal static class OutputOrder
{
    /// <summary>The recorded or created trace at each position of the output.</summary>
    /// <param name="grids">The plan.</param>
    /// <param name="gridOf">The number of each recorded trace's grid, or -1.</param>
    public static int[] Of(IReadOnlyList<PlannedGrid> grids, int[] gridOf)
    {
        int recorded = gridOf.Length;
        // Each created trace goes before a recorded one. Grids that are interleaved take turns there.
        List<(int Before, int Turn, int Grid, int Rank, int Trace)> created = [];
        foreach (var (number, grid) in grids.Index())
        {
            if (grid.Sorted is not { } sorted)
            {
                int end = Members(grid.Original).Max() + 1;
                var fresh = grid.Planned.Cells!.Where(trace => trace >= recorded);
                created.AddRange(fresh.Select((trace, rank) => (end, 0, number, rank, trace)));
                continue;
            }
            int[] firstTwo = [.. sorted.Where(trace => trace < recorded).Take(2)];
            int turnLength = firstTwo is [var first, var second] && second - first > 1 ? 1 : grid.LineLength;
            for (int from = 0, to = 1; to < sorted.Length; to++)
            {
                if (sorted[to] < recorded)
                {
                    int before = Boundary(gridOf, sorted[from], sorted[to]);
                    for (int rank = 0; rank < to - from - 1; rank++)
                    {
                        created.Add((before, rank / turnLength, number, rank, sorted[from + 1 + rank]));
                    }
                    from = to;
                }
            }
        }
        created.Sort();

        int[] order = new int[recorded + created.Count];
        for (int position = 0, trace = 0, next = 0; position < order.Length; position++)
        {
            order[position] = next < created.Count && created[next].Before == trace ? created[next++].Trace : trace++;
        }
        return order;
    }

    /// <summary>A grid's traces, with those that share a place.</summary>
    public static IEnumerable<int> Members(TraceGrid grid) => grid.Members.Concat(grid.Duplicates?.SelectMany(twins => twins) ?? []);

    /// <summary>Whether the recorded traces among these follow each other as they do in the file.</summary>
    public static bool Ascend(IEnumerable<int> planned, int recorded)
    {
        int last = -1;
        foreach (int trace in planned.Where(trace => trace < recorded))
        {
            if (trace < last)
            {
                return false;
            }
            last = trace;
        }
        return true;
    }

    // Between two traces of one component lie the other components of their stations. A station starts where the grids start again.
    private static int Boundary(int[] gridOf, int from, int to)
    {
        int trace = from + 1;
        while (trace < to && gridOf[trace] > gridOf[trace - 1])
        {
            trace++;
        }
        return trace;
    }
}
