namespace SeisOnnx.Geometry;

/// <summary>Cuts a survey into bounded panels. The cuts depend on its shape and live traces alone, never on the machine.</summary>
internal static class PanelPlan
{
    private static readonly Cut AlongLine = new(Longest: 432, Halo: 24, LiveInHalo: 6, WidestHalo: 100);
    private static readonly Cut AlongCube = new(Longest: 64, Halo: 10, LiveInHalo: 5, WidestHalo: 18);
    private static readonly Cut DownLine = new(Longest: 1024, Halo: 48);
    private static readonly Cut DownCube = new(Longest: 232, Halo: 16);

    public static IEnumerable<PanelWindow> Of(int number, TraceGrid grid, int samples, TraceState[] states, TimeShifts? shifts = null)
    {
        bool IsLive(int line, int trace) => grid[line, trace] is >= 0 and var found && states[found] != TraceState.Missing;
        static IEnumerable<int> Places(Extent extent) => Enumerable.Range(extent.Start, extent.Count);

        // The panels of a thin cube or a narrow gather can be longer for the same memory.
        var (across, down) = grid.IsCube ? (AlongCube, DownCube) : (AlongLine, DownLine);
        int Longest(int other) =>
            grid.IsCube ? Math.Min(AlongLine.Longest, across.Longest * across.Longest / Math.Min(other, across.Longest)) : across.Longest;
        int longestTime = grid.IsCube ? down.Longest : Math.Max(down.Longest, across.Longest * down.Longest / Math.Max(grid.Traces, 16));
        IEnumerable<Extent> Times(Extent lines, Extent traces)
        {
            if (shifts is null)
            {
                return Extent.Split(samples, longestTime, down.Halo);
            }
            // Each block of traces has only the times that its own traces recorded.
            int[] members = [.. Places(lines).SelectMany(line => Places(traces).Select(trace => grid[line, trace])).Where(at => at >= 0)];
            var covered = shifts.Covering(members);
            return Extent
                .Split(covered.Count, longestTime, down.Halo)
                .Select(times => times.Moved(covered.Start))
                .Where(times => members.Any(trace => shifts.Reaches(trace, times)));
        }
        return from lines in Extent.Split(grid.Lines, Longest(grid.Traces), across.Halo)
            from traces in Extent.Split(grid.Traces, Longest(grid.Lines), across.Halo)
            let wideLines = across.Widen(lines, grid.Lines, line => Places(traces).Any(trace => IsLive(line, trace)))
            let wideTraces = across.Widen(traces, grid.Traces, trace => Places(lines).Any(line => IsLive(line, trace)))
            from times in Times(lines, traces)
            select new PanelWindow(number, wideLines, wideTraces, times);
    }

    private sealed record Cut(int Longest, int Halo, int LiveInHalo = 0, int WidestHalo = 0)
    {
        // A halo that falls in a gap or among sparse traces grows until it holds some live ones,
        // so that both sides of a cut see the same neighbours.
        public Extent Widen(Extent extent, int size, Func<int, bool> isLive)
        {
            int Reach(int at, int step)
            {
                int reach = 0;
                for (int live = 0; at >= 0 && at < size && reach < WidestHalo && (reach < Halo || live < LiveInHalo); at += step, reach++)
                {
                    live += isLive(at) ? 1 : 0;
                }
                return reach;
            }
            (int before, int after) = (Reach(extent.CoreStart - 1, -1), Reach(extent.CoreEnd, 1));
            return extent with { Start = extent.CoreStart - before, Count = before + extent.CoreCount + after };
        }
    }
}
