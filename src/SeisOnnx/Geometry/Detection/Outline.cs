using SeisOnnx.Files;

namespace SeisOnnx.Geometry;

/// <summary>Tells the empty traces that pad a survey to a rectangle from the dead traces inside it.</summary>
internal sealed class Outline
{
    private static readonly Thresholds Rule = new();

    private readonly int[] _cells;
    private readonly bool[] _live;
    private readonly int _lines;
    private readonly int _traces;

    private Outline(TraceGrid cube, TraceState[] states)
    {
        _cells = cube.Cells is null ? [.. cube.Members] : [.. cube.Cells];
        _live = Array.ConvertAll(_cells, trace => trace >= 0 && states[trace] != TraceState.Missing);
        _lines = cube.Lines;
        _traces = cube.Traces;
    }

    /// <summary>The geometry without the padding, which gets its role in the index.</summary>
    public static SurveyGeometry Trim(SurveyGeometry geometry, TraceFile file, TraceIndex index)
    {
        var grids = new TraceGrid[geometry.Grids.Count];
        for (int i = 0; i < grids.Length; i++)
        {
            var grid = geometry.Grids[i];
            bool mayBePadded = grid.IsCube && HasEmptySquare(grid, index.States);
            grids[i] = mayBePadded ? new Outline(grid, index.States).Trim(grid, index.Roles) : grid;
        }
        int padding = index.Count(TraceRole.Padding);
        if (padding == 0)
        {
            return geometry;
        }
        file.Warnings.Add(
            $"{file.Path} has {padding:N0} empty traces outside the outline of its live ones. "
                + "They are taken for padding, and stay empty. To restore them too, pass --extrapolate."
        );
        return geometry with { Grids = grids, Regrouped = true };
    }

    // Padding that is deep enough to count has nine empty places in a square, one of them on the rim or beside a place without a trace.
    private static bool HasEmptySquare(TraceGrid cube, TraceState[] states)
    {
        if (cube.Cells.AsSpan().Contains(-1))
        {
            return true;
        }
        bool IsEmpty(int line, int trace) => states[cube[line, trace]] == TraceState.Missing;
        bool IsCentre(int line, int trace)
        {
            for (int near = 0; near < 9; near++)
            {
                if (!IsEmpty(Math.Clamp(line + near / 3 - 1, 0, cube.Lines - 1), Math.Clamp(trace + near % 3 - 1, 0, cube.Traces - 1)))
                {
                    return false;
                }
            }
            return true;
        }
        for (int line = 0; line < cube.Lines; line++)
        {
            int step = line == 0 || line == cube.Lines - 1 ? 1 : cube.Traces - 1;
            for (int trace = 0; trace < cube.Traces; trace += step)
            {
                if (IsCentre(line, trace))
                {
                    return true;
                }
            }
        }
        return false;
    }

    private TraceGrid Trim(TraceGrid cube, TraceRole[] roles)
    {
        int live = _live.AsSpan().Count(true);
        if (live == 0)
        {
            return cube;
        }
        int[] along = GapWidths(_lines, _traces, _traces, 1);
        int[] across = GapWidths(_traces, 1, _lines, _traces);
        bool[] outside = Outside(along, across);
        int deadInside = _cells.Length - _cells.AsSpan().Count(-1) - live - outside.AsSpan().Count(true);
        double depth = DepthBeyondChance((double)deadInside / (deadInside + live));
        float[] distances = Distances();
        Stack<int> padding = [];
        for (int place = 0; place < _cells.Length; place++)
        {
            // Two bands of dead lines also cross inside a survey, so such a place is padding only if it touches some.
            bool crossing = along[place] == Width.DeadLine && across[place] == Width.DeadLine;
            if (outside[place] && !crossing && distances[place] > depth)
            {
                padding.Push(place);
            }
        }
        bool any = padding.Count > 0;
        while (padding.TryPop(out int place))
        {
            if (outside[place])
            {
                outside[place] = false;
                roles[_cells[place]] = TraceRole.Padding;
                _cells[place] = -1;
                padding.Push(place % _traces > 0 ? place - 1 : place);
                padding.Push(place % _traces < _traces - 1 ? place + 1 : place);
                padding.Push(place >= _traces ? place - _traces : place);
                padding.Push(place + _traces < _cells.Length ? place + _traces : place);
            }
        }
        return any ? cube with { Cells = _cells } : cube;
    }

    // Where a share p of the traces is lost at random, a quarter disc of radius d at a corner is empty with the chance p^(pi d^2 / 4 + d).
    // This is the d at which that is as rare as is allowed, for all the places on the rim together.
    private double DepthBeyondChance(double lost)
    {
        double area = Math.Log(Rule.Chance / (_lines + _traces)) / Math.Log(lost);
        return Math.Max(Rule.Shallowest, (Math.Sqrt(1 + Math.PI * area) - 1) * 2 / Math.PI);
    }

    // An empty trace is inside if it has live ones on all four sides, if it lies in a narrow notch, or if its whole line is dead.
    private bool[] Outside(int[] along, int[] across)
    {
        bool[] outside = new bool[_cells.Length];
        for (int place = 0; place < outside.Length; place++)
        {
            int narrow = Math.Min(along[place], across[place]);
            int wide = Math.Max(along[place], across[place]);
            bool inside = narrow < Width.Open && (wide != Width.Open || narrow <= Rule.WidestNotch);
            outside[place] = _cells[place] >= 0 && !_live[place] && !inside;
        }
        return outside;
    }

    // At each place, how many places lie between the live traces on either side.
    private int[] GapWidths(int slices, int stride, int length, int step)
    {
        int[] widths = new int[_cells.Length];
        for (int slice = 0; slice < slices; slice++)
        {
            for (int i = 0, before = -1; i <= length; i++)
            {
                if (i < length && !_live[slice * stride + i * step])
                {
                    continue;
                }
                int width = (before >= 0, i < length) switch
                {
                    (true, true) => i - before - 1,
                    (false, false) => Width.DeadLine,
                    _ => Width.Open,
                };
                for (int gap = before + 1; gap < i; gap++)
                {
                    widths[slice * stride + gap * step] = width;
                }
                before = i;
            }
        }
        return widths;
    }

    // To the nearest live trace, in places, by the two-pass chamfer transform.
    private float[] Distances()
    {
        float[] distances = Array.ConvertAll(_live, live => live ? 0 : float.PositiveInfinity);
        foreach (int way in (ReadOnlySpan<int>)[1, -1])
        {
            float At(int line, int trace) =>
                (uint)line < _lines && (uint)trace < _traces ? distances[line * _traces + trace] : float.PositiveInfinity;
            for (int place = way > 0 ? 0 : distances.Length - 1; (uint)place < distances.Length; place += way)
            {
                if (!_live[place])
                {
                    var (line, trace) = Math.DivRem(place, _traces);
                    float straight = Math.Min(At(line, trace - way), At(line - way, trace)) + 1;
                    float diagonal = Math.Min(At(line - way, trace - 1), At(line - way, trace + 1)) + MathF.Sqrt(2);
                    distances[place] = Math.Min(distances[place], Math.Min(straight, diagonal));
                }
            }
        }
        return distances;
    }

    private static class Width
    {
        /// <summary>Live traces lie on one side only.</summary>
        public const int Open = int.MaxValue - 1;

        public const int DeadLine = int.MaxValue;
    }

    private sealed record Thresholds
    {
        /// <summary>In places. A wider gap that is open to the outside in one direction is a bay of the outline.</summary>
        public int WidestNotch { get; init; } = 8;

        /// <summary>In places. Dead traces no farther than this from live ones are restored, wherever they lie.</summary>
        public double Shallowest { get; init; } = 2.5;

        /// <summary>That traces lost at random are taken for padding, anywhere on the rim.</summary>
        public double Chance { get; init; } = 1e-3;
    }
}
