using System.Numerics;

namespace SeisOnnx.Numerics;

/// <summary>A trace's midpoint and offset vector, scaled so that traces the same distance apart are about equally alike.</summary>
internal readonly record struct Place(Vector2 Midpoint, Vector3 Offset)
{
    public const int Axes = 5;

    public float this[int axis] => axis < 2 ? Midpoint[axis] : Offset[axis - 2];

    public float DistanceSquared(in Place other) =>
        Vector2.DistanceSquared(Midpoint, other.Midpoint) + Vector3.DistanceSquared(Offset, other.Offset);
}

/// <summary>A k-d tree (Bentley, 1975) over some traces. Ties go by trace number, so every answer is repeatable.</summary>
internal sealed class KdTree
{
    private const int Leaf = 16;

    private readonly int[] _traces;
    private readonly Place[] _places;
    private readonly Dictionary<int, (int Axis, float Value)> _cuts = [];

    /// <summary>The tree keeps the array of traces, and reorders it.</summary>
    public KdTree(int[] traces, Func<int, Place> placeOf)
    {
        _traces = traces;
        _places = Array.ConvertAll(traces, trace => placeOf(trace));
        Build(0, traces.Length, new long[traces.Length]);
    }

    public int Count => _traces.Length;

    /// <summary>The traces in an order in which every node of the tree is one run.</summary>
    public ReadOnlySpan<int> Traces => _traces;

    /// <summary>The nearest traces, the closest first, with their squared distances.</summary>
    public (int Trace, float DistanceSquared)[] Nearest(Place place, int count)
    {
        // The queue's head is the farthest so far.
        var found = new PriorityQueue<int, (float, int)>(count + 1);
        float reach = float.PositiveInfinity;
        void Search(int first, int end)
        {
            if (end - first > Leaf)
            {
                int middle = (first + end) / 2;
                var (axis, value) = _cuts[middle];
                float beyond = place[axis] - value;
                Search(beyond < 0 ? first : middle, beyond < 0 ? middle : end);
                if (beyond * beyond < reach)
                {
                    Search(beyond < 0 ? middle : first, beyond < 0 ? end : middle);
                }
                return;
            }
            for (int i = first; i < end; i++)
            {
                float distance = place.DistanceSquared(_places[i]);
                if (distance >= reach)
                {
                    continue;
                }
                found.Enqueue(i, (-distance, -_traces[i]));
                if (found.Count > count)
                {
                    found.Dequeue();
                }
                if (found.Count == count && found.TryPeek(out _, out var farthest))
                {
                    reach = -farthest.Item1;
                }
            }
        }
        Search(0, Count);
        var nearest = new (int, float)[found.Count];
        while (found.TryDequeue(out int i, out var key))
        {
            nearest[found.Count] = (_traces[i], -key.Item1);
        }
        return nearest;
    }

    /// <summary>Sorts a run of traces along the axis on which it is widest, and returns that axis.</summary>
    public static int SortAlongWidest(Span<Place> places, Span<int> traces, Span<long> keys)
    {
        Place low = places[0];
        Place high = low;
        foreach (var place in places)
        {
            low = new(Vector2.Min(low.Midpoint, place.Midpoint), Vector3.Min(low.Offset, place.Offset));
            high = new(Vector2.Max(high.Midpoint, place.Midpoint), Vector3.Max(high.Offset, place.Offset));
        }
        int axis = Enumerable.Range(0, Place.Axes).MaxBy(axis => high[axis] - low[axis]);
        for (int i = 0; i < places.Length; i++)
        {
            // The bits of floats that are not negative sort as the floats do.
            keys[i] = (long)BitConverter.SingleToInt32Bits(Math.Abs(places[i][axis] - low[axis])) << 32 | (uint)traces[i];
        }
        keys[..places.Length].Sort(places);
        for (int i = 0; i < places.Length; i++)
        {
            traces[i] = (int)keys[i];
        }
        return axis;
    }

    private void Build(int first, int end, long[] keys)
    {
        if (end - first <= Leaf)
        {
            return;
        }
        int middle = (first + end) / 2;
        int axis = SortAlongWidest(_places.AsSpan(first..end), _traces.AsSpan(first..end), keys);
        _cuts[middle] = (axis, _places[middle][axis]);
        Build(first, middle, keys);
        Build(middle, end, keys);
    }
}
