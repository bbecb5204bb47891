using SeisOnnx.Geometry;

namespace SeisOnnx.NewTraces;

/// <summary>Adds traces to a cube's grid, inside its outline.</summary>
internal static class CubeExpansion
{
    // A gap that is open to the outside in one direction is a bay of the outline if it is wider than this.
    private const int WidestNotch = 8;

    public static List<PlannedGrid> Plan(Expansion plan, IReadOnlyList<TraceGrid> grids)
    {
        int factor = plan.Options.Upsample;
        Expansion.Allow(plan.File, grids.Sum(grid => (plan.Options.FillGaps ? grid.Places : grid.Members.Count()) * Math.Pow(factor, 2)));
        List<PlannedGrid> planned = [];
        foreach (var grid in grids)
        {
            (int lines, int traces) = (grid.Lines, grid.Traces);
            int[] cells = grid.Cells is null ? [.. grid.Members] : (int[])grid.Cells.Clone();
            // The second round reaches the places where an absent inline crosses an absent crossline.
            for (int round = 0; plan.Options.FillGaps && round < 2; round++)
            {
                FillGaps(plan, cells, lines, traces);
            }
            if (factor > 1)
            {
                (cells, lines, traces) = Refine(plan, cells, lines, traces, factor);
                Renumber(plan, TraceKey.Inline, grid.Axes!.Value.Inlines);
                Renumber(plan, TraceKey.Crossline, grid.Axes.Value.Crosslines);
            }
            planned.Add(Arrange(plan, grid, cells, lines, traces));
        }
        return planned;
    }

    private static void FillGaps(Expansion plan, int[] cells, int lines, int traces)
    {
        // For each direction, the nearest trace on either side of every place.
        (int Before, int After)[] Nearest(int count, int stride, int length, int step)
        {
            var nearest = new (int Before, int After)[cells.Length];
            for (int slice = 0; slice < count; slice++)
            {
                for (int i = 0, before = -1, after = -1; i < length; i++)
                {
                    int up = slice * stride + i * step,
                        down = slice * stride + (length - 1 - i) * step;
                    nearest[up].Before = before = cells[up] >= 0 ? up : before;
                    nearest[down].After = after = cells[down] >= 0 ? down : after;
                }
            }
            return nearest;
        }
        var (along, across) = (Nearest(lines, traces, traces, 1), Nearest(traces, 1, lines, traces));
        static int Width((int Before, int After) gap, int step) =>
            gap.Before < 0 || gap.After < 0 ? int.MaxValue : (gap.After - gap.Before) / step - 1;
        foreach (int place in Enumerable.Range(0, cells.Length).Where(place => cells[place] < 0))
        {
            (int first, int second) = (Width(along[place], 1), Width(across[place], traces));
            var (gap, other) = first <= second ? (along[place], across[place]) : (across[place], along[place]);
            bool lineAbsent = other is (< 0, < 0);
            if (
                Math.Min(first, second) != int.MaxValue
                && (Math.Max(first, second) != int.MaxValue || lineAbsent || Math.Min(first, second) <= WidestNotch)
            )
            {
                cells[place] = plan.Create(cells[gap.Before], cells[gap.After], (double)(place - gap.Before) / (gap.After - gap.Before));
            }
        }
    }

    private static (int[] Cells, int Lines, int Traces) Refine(Expansion plan, int[] cells, int lines, int traces, int factor)
    {
        (int high, int wide) = ((lines - 1) * factor + 1, (traces - 1) * factor + 1);
        Expansion.Allow(plan.File, (double)high * wide);
        int[] fine = new int[high * wide];
        int Between(int from, int to, int part) => from < 0 || to < 0 ? -1 : plan.Create(from, to, (double)part / factor);
        for (int place = 0; place < fine.Length; place++)
        {
            (int line, int trace) = Math.DivRem(place, wide);
            if (line % factor == 0)
            {
                int coarse = line / factor * traces + trace / factor;
                fine[place] = trace % factor == 0 ? cells[coarse] : Between(cells[coarse], cells[coarse + 1], trace % factor);
            }
        }
        for (int place = 0; place < fine.Length; place++)
        {
            if (place / wide % factor is > 0 and var part)
            {
                fine[place] = Between(fine[place - part * wide], fine[place + (factor - part) * wide], part);
            }
        }
        return (fine, high, wide);
    }

    // Surveys often repeat the inline or crossline number as the shot or CDP number. Such a copy follows its key.
    private static void Renumber(Expansion plan, TraceKey key, KeyAxis axis)
    {
        if (plan.Index.Keys.Length > 0 && axis.Step % plan.Options.Upsample != 0)
        {
            foreach (var copy in TraceKey.Numbers.Where(other => plan.PlacedKeys.All(keys => other.Of(keys) == key.Of(keys))))
            {
                plan.Renumbered.TryAdd(copy, axis.First);
            }
        }
    }

    private static PlannedGrid Arrange(Expansion plan, TraceGrid grid, int[] cells, int lines, int traces)
    {
        int factor = plan.Options.Upsample;
        KeyAxis Finer(KeyAxis axis, int count) => new(axis.First, axis.Step % factor == 0 ? axis.Step / factor : axis.Step, count);
        int FinerPlace(int place) => (place / grid.Traces * traces + place % grid.Traces) * factor;
        var planned = grid with
        {
            Lines = lines,
            Traces = traces,
            Cells = cells,
            Duplicates = grid
                .Duplicates?.SelectMany(twins => twins.Select(twin => (Place: FinerPlace(twins.Key), Trace: twin)))
                .ToLookup(twin => twin.Place, twin => twin.Trace),
            Axes = (Finer(grid.Axes!.Value.Inlines, lines), Finer(grid.Axes.Value.Crosslines, traces)),
        };

        // The eight sortings: by inline (0 to 3) or by crossline, with each axis ascending or descending.
        IEnumerable<int> Sorted(int way) =>
            Enumerable
                .Range(0, cells.Length)
                .Select(i =>
                {
                    (int line, int trace) = way < 4 ? (i / traces, i % traces) : (i % lines, i / lines);
                    return cells[((way & 1) == 0 ? line : lines - 1 - line) * traces + ((way & 2) == 0 ? trace : traces - 1 - trace)];
                })
                .Where(trace => trace >= 0);
        int sorting = grid.Duplicates is { Count: > 0 }
            ? -1
            : Enumerable.Range(0, 8).FirstOrDefault(way => OutputOrder.Ascend(Sorted(way), plan.File.Layout.Traces), -1);
        return new(grid, planned, sorting < 0 ? null : [.. Sorted(sorting)], sorting < 4 ? traces : lines);
    }
}
