using SeisOnnx.Geometry;

namespace SeisOnnx.Masks;

/// <summary>The wide holes of a block of a cube, such as obstacles leave, and the places to which they can be copied whole.</summary>
internal sealed class Holes
{
    private const int MostHoles = 4;
    private const int MostCopies = 12;

    // In traces: the room between a copy and any hole or edge. The first is used if any copy has it.
    private static readonly int[] Margins = [3, 1];

    private readonly Panel _shape;
    private readonly bool[] _barred;
    private readonly int[][] _holes;

    public Holes(Panel shape, TraceState[] states)
    {
        _shape = shape;
        bool[] wide = GapKinds.Wide(shape, Array.ConvertAll(states, state => state == TraceState.Missing));
        _barred = [.. states.Select((state, trace) => wide[trace] || state == TraceState.Absent)];
        // Where most traces are lost anyway, wide holes come about by chance, and hiding scattered traces makes more of them.
        bool sparse =
            states.Where((state, trace) => state == TraceState.Missing && !wide[trace]).Count() > 2 * states.Count(TraceStates.HasData);
        _holes = sparse ? [] : [.. Connected(wide).Where(IsBounded).OrderByDescending(hole => hole.Length)];
        Traces = new bool[states.Length];
        foreach (int trace in _holes.SelectMany(hole => hole))
        {
            Traces[trace] = true;
        }
    }

    /// <summary>Which traces lie in them.</summary>
    public bool[] Traces { get; }

    /// <summary>The traces of each copy of the largest holes. The nearest copies are taken, and they overlap by no more than half.</summary>
    public IEnumerable<int[]> Copies() =>
        _holes
            .Take(MostHoles)
            .SelectMany(hole => Margins.Select(margin => CopiesOf(hole, margin)).FirstOrDefault(copies => copies.Count > 0, []));

    private List<int[]> CopiesOf(int[] hole, int margin)
    {
        var (lines, traces) = Bounds(hole);
        var shifts =
            from down in Enumerable.Range(margin - lines.Start, Math.Max(0, _shape.Lines - lines.Count - 2 * margin + 1))
            from right in Enumerable.Range(margin - traces.Start, Math.Max(0, _shape.Traces - traces.Count - 2 * margin + 1))
            orderby down * down + right * right
            select down * _shape.Traces + right;
        int[] around = [0, -margin, margin, -margin * _shape.Traces, margin * _shape.Traces];
        List<int[]> copies = [];
        bool[] used = new bool[_barred.Length];
        foreach (int shift in shifts.TakeWhile(_ => copies.Count < MostCopies))
        {
            bool fits = hole.All(trace => around.All(step => !_barred[trace + shift + step]));
            if (fits && 2 * hole.Count(trace => used[trace + shift]) <= hole.Length)
            {
                copies.Add(Array.ConvertAll(hole, trace => trace + shift));
                Array.ForEach(copies[^1], trace => used[trace] = true);
            }
        }
        return copies;
    }

    // A band of dead lines runs from edge to edge. It is copied line by line, as the runs of a section are.
    private bool IsBounded(int[] hole)
    {
        var (lines, traces) = Bounds(hole);
        return lines.Count < _shape.Lines && traces.Count < _shape.Traces;
    }

    private (Extent Lines, Extent Traces) Bounds(int[] hole)
    {
        static Extent Of(IEnumerable<int> places) => Extent.Whole(places.Max() - places.Min() + 1) with { Start = places.Min() };
        return (Of(hole.Select(trace => trace / _shape.Traces)), Of(hole.Select(trace => trace % _shape.Traces)));
    }

    private IEnumerable<int[]> Connected(bool[] wide)
    {
        bool[] left = [.. wide];
        for (int first = Array.IndexOf(left, true); first >= 0; first = Array.IndexOf(left, true))
        {
            List<int> hole = [first];
            left[first] = false;
            for (int i = 0; i < hole.Count; i++)
            {
                int place = hole[i] % _shape.Traces;
                int[] beside =
                [
                    hole[i] - _shape.Traces,
                    hole[i] + _shape.Traces,
                    place > 0 ? hole[i] - 1 : -1,
                    place + 1 < _shape.Traces ? hole[i] + 1 : -1,
                ];
                foreach (int trace in beside.Where(trace => left.ElementAtOrDefault(trace)))
                {
                    left[trace] = false;
                    hole.Add(trace);
                }
            }
            yield return [.. hole];
        }
    }
}
