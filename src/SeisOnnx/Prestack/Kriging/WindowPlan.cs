using SeisOnnx.Geometry;
using SeisOnnx.Numerics;

namespace SeisOnnx.Prestack;

/// <summary>Groups the traces to be predicted into compact windows. Each is in exactly one, and the cuts depend on positions alone.</summary>
internal sealed class WindowPlan
{
    private const int MostTargets = 256;

    // The share of a window's live traces that may lie among its targets. The rest surround them.
    private const double Inside = 0.65;

    private readonly Neighbourhood _live;
    private readonly int[] _targets;
    private readonly List<Range> _windows = [];

    public WindowPlan(Neighbourhood live, int[] targets, Func<int, Stations> positionOf)
    {
        _live = live;
        _targets = [.. targets];
        if (targets.Length > 0)
        {
            Split(Array.ConvertAll(targets, trace => live.PlaceOf(positionOf(trace))), new long[targets.Length], 0, targets.Length);
        }
    }

    public int Count => _windows.Count;

    public int[] Targets(int window) => [.. _targets[_windows[window]].Order()];

    private void Split(Place[] places, long[] keys, int first, int end)
    {
        var group = places.AsSpan(first..end);
        int count = end - first;
        double excess = (double)count / MostTargets;
        if (excess < 4)
        {
            excess = Math.Max(excess, LiveAmong(group.ToArray()) / (Inside * _live.Approach.Support));
        }
        if (excess <= 1 || count == 1)
        {
            _windows.Add(first..end);
            return;
        }
        KdTree.SortAlongWidest(group, _targets.AsSpan(first..end), keys);
        // Thirds where halves would be too large and quarters wastefully small.
        int parts = (int)Math.Ceiling(excess);
        int middle = first + Math.Max(1, (int)((long)count * (parts / 2) / parts));
        Split(places, keys, first, middle);
        Split(places, keys, middle, end);
    }

    // The live traces in the ball that holds nine in ten of a group.
    private int LiveAmong(Place[] group)
    {
        Place centre = default;
        foreach (var place in group)
        {
            centre = new(centre.Midpoint + place.Midpoint / group.Length, centre.Offset + place.Offset / group.Length);
        }
        float radius = group.Select(place => place.DistanceSquared(centre)).Order().ElementAt(group.Length * 9 / 10);
        return _live.Tree.Nearest(centre, 2 * _live.Approach.Support).Count(near => near.DistanceSquared < radius);
    }
}
