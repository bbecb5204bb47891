namespace SeisOnnx.Geometry;

/// <summary>A stretch of one axis: the core, which a window answers for, and the halo around it, which it only reads.</summary>
internal readonly record struct Extent(int Start, int Count, int CoreStart, int CoreCount)
{
    public int End => Start + Count;

    public int CoreEnd => CoreStart + CoreCount;

    /// <summary>The core, counted from <see cref="Start"/>.</summary>
    public Range Core => (CoreStart - Start)..(CoreEnd - Start);

    public static Extent Whole(int count) => new(0, count, 0, count);

    /// <summary>Splits an axis into equal cores, each no longer with its halos than <paramref name="longest"/>, and starting on a multiple.</summary>
    public static Extent[] Split(int size, int longest, int halo, int multiple = 1)
    {
        int RoundUp(long value) => (int)((value + multiple - 1) / multiple * multiple);
        halo = RoundUp(halo);
        int widest = Math.Max(multiple, (longest - 2 * halo) / multiple * multiple);
        int parts = size <= longest ? 1 : (size - 2 * halo + widest - 1) / widest,
            core = RoundUp(((long)size - 2 * halo + parts - 1) / parts);
        return
        [
            .. Enumerable
                .Range(0, parts)
                .Select(i =>
                {
                    int first = i == 0 ? 0 : halo + i * core,
                        end = i == parts - 1 ? size : halo + (i + 1) * core,
                        start = Math.Max(0, first - halo);
                    return new Extent(start, Math.Min(size, end + halo) - start, first, end - first);
                })
                .Where(extent => extent.CoreCount > 0),
        ];
    }

    public bool CoreHolds(int place) => place >= CoreStart - Start && place < CoreEnd - Start;
}

/// <summary>Where a panel lies in its survey.</summary>
internal readonly record struct PanelWindow(int Grid, Extent Lines, Extent Traces, Extent Samples)
{
    public long Size => (long)Lines.Count * Traces.Count * Samples.Count;

    public static PanelWindow Whole(Panel panel) =>
        new(0, Extent.Whole(panel.Lines), Extent.Whole(panel.Traces), Extent.Whole(panel.Samples));

    /// <summary>Whether a trace, numbered within the panel, is in the core.</summary>
    public bool CoreHolds(int trace) => Lines.CoreHolds(trace / Traces.Count) && Traces.CoreHolds(trace % Traces.Count);
}

/// <summary>Cuts a survey into bounded panels. The cuts depend on its shape and live traces alone, never on the machine.</summary>
internal static class PanelPlan
{
    private const int LineTraces = 640,
        LineSamples = 1024,
        TraceHalo = 24,
        SampleHalo = 48;
    private const int CubeSide = 80,
        CubeSamples = 288,
        CubeHalo = 10,
        CubeSampleHalo = 24;

    public static IEnumerable<PanelWindow> Of(int number, TraceGrid grid, int samples, TraceState[] states)
    {
        if (grid.IsCube)
        {
            // A thin cube's blocks can be longer for the same memory.
            int Longest(int other) => Math.Min(LineTraces, CubeSide * CubeSide / Math.Min(other, CubeSide));
            return from lines in Extent.Split(grid.Lines, Longest(grid.Traces), CubeHalo)
                   from traces in Extent.Split(grid.Traces, Longest(grid.Lines), CubeHalo)
                   from times in Extent.Split(samples, CubeSamples, CubeSampleHalo)
                   select new PanelWindow(number, lines, traces, times);
        }
        int longest = Math.Max(LineSamples, LineTraces * LineSamples / Math.Max(grid.Traces, 16));
        return from traces in Extent.Split(grid.Traces, LineTraces, TraceHalo)
               let widened = Widen(traces, grid, states)
               from times in Extent.Split(samples, longest, SampleHalo)
               select new PanelWindow(number, Extent.Whole(1), widened, times);
    }

    // A halo that falls in a gap or among sparse traces grows until it holds some live ones, so both sides of a cut see the same neighbours.
    private static Extent Widen(Extent extent, TraceGrid grid, TraceState[] states)
    {
        int Reach(int from, int step, int halo)
        {
            int reach = 0;
            for (
                int live = 0, at = from;
                at >= 0 && at < grid.Traces && reach < LineTraces / 4 && (reach < halo || live < 6);
                at += step, reach++
            )
            {
                live += states[grid[0, at]] == TraceState.Missing ? 0 : 1;
            }
            return reach;
        }
        int before = Reach(extent.CoreStart - 1, -1, TraceHalo),
            after = Reach(extent.CoreEnd, 1, TraceHalo);
        return extent with { Start = extent.CoreStart - before, Count = before + extent.CoreCount + after };
    }
}
