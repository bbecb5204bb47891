using SeisOnnx.Geometry;

namespace SeisOnnx.NewTraces;

/// <summary>A recorded trace, and how many places it lies before (negative) or after a missing one.</summary>
internal readonly record struct Neighbour(int Trace, int Steps);

/// <summary>Finds the recorded traces next to each missing one.</summary>
internal sealed class LiveNeighbours
{
    private readonly TraceState[] _states;
    private readonly Dictionary<int, (TraceGrid Grid, int[] LivePlaces, int Place)> _missing = [];

    public LiveNeighbours(TraceState[] states, IEnumerable<TraceGrid> grids)
    {
        _states = states;
        List<int> live = [];
        foreach (var grid in grids)
        {
            int[] places = [.. Enumerable.Range(0, grid.Places).Where(place => IsLive(TraceAt(grid, place)))];
            live.AddRange(places.Select(place => TraceAt(grid, place)));
            for (int place = 0; place < grid.Places; place++)
            {
                if (TraceAt(grid, place) is >= 0 and var trace && !IsLive(trace))
                {
                    _missing.TryAdd(trace, (grid, places, place));
                }
            }
        }
        live.Sort();
        Live = live;
    }

    /// <summary>The recorded traces of all grids, in the file's order.</summary>
    public List<int> Live { get; }

    /// <summary>
    /// Up to two recorded traces in a row with a missing one, the nearer first: one on each side, or else the two nearest on one side.
    /// A cube's crossline serves where its inline does not enclose the trace.
    /// </summary>
    public Neighbour[] InLine(int trace)
    {
        if (!_missing.TryGetValue(trace, out var found))
        {
            return [];
        }
        var (grid, live, place) = found;
        (int line, int column) = Math.DivRem(place, grid.Traces);
        int next = ~Array.BinarySearch(live, place);
        var along = Choose(
            Enumerable
                .Range(next - 2, 4)
                .Where(i => i >= 0 && i < live.Length && live[i] / grid.Traces == line)
                .Select(i => new Neighbour(TraceAt(grid, live[i]), live[i] - place))
        );
        if (!grid.IsCube || Encloses(along))
        {
            return along;
        }
        var across = Choose(
            Enumerable.Range(0, grid.Lines).Where(i => IsLive(grid[i, column])).Select(i => new Neighbour(grid[i, column], i - line))
        );
        return Encloses(across) || across.Length > along.Length ? across : along;
    }

    /// <summary>The recorded trace that is nearest in the file, and the earlier of two.</summary>
    public int NearestInFile(int trace)
    {
        int found = Live.BinarySearch(trace);
        int next = found < 0 ? ~found : found;
        int before = Live[Math.Max(next - 1, 0)];
        int after = Live[Math.Min(next, Live.Count - 1)];
        return Math.Abs(trace - before) <= Math.Abs(after - trace) ? before : after;
    }

    private static bool Encloses(Neighbour[] pair) => pair is [var first, var second] && (first.Steps < 0) != (second.Steps < 0);

    private static Neighbour[] Choose(IEnumerable<Neighbour> candidates)
    {
        Neighbour[] near = [.. candidates.OrderBy(neighbour => Math.Abs(neighbour.Steps))];
        int opposite = Array.FindIndex(near, neighbour => (neighbour.Steps < 0) != (near[0].Steps < 0));
        return opposite > 0 ? [near[0], near[opposite]] : [.. near.Take(2)];
    }

    private static int TraceAt(TraceGrid grid, int place) => grid.Cells is null ? grid.First + place : grid.Cells[place];

    private bool IsLive(int trace) => trace >= 0 && _states[trace] is TraceState.Live or TraceState.Damaged;
}
