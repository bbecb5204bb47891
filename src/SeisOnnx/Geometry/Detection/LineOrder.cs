using System.Numerics;
using SeisOnnx.Numerics;

namespace SeisOnnx.Geometry;

/// <summary>An order for the traces of gathers that are stored in none. It is taken only if it makes neighbours more alike.</summary>
/// <param name="Name">What it sorts by, in words.</param>
/// <param name="KeysOf">The number to sort each of a gather's traces by, or null if the gather has none.</param>
/// <param name="Spans">Whether it collects gathers from all over a file.</param>
internal sealed record LineOrder(string Name, Func<int[], double[]?> KeysOf, bool Spans = false)
{
    private const int MostTried = 8;

    private static readonly Thresholds Rule = new();

    /// <summary>Whether a gather's traces go back and forth. Unsigned offsets turn about once, at the source.</summary>
    public static bool IsInDoubt(TracePath? ground, TracePath? key)
    {
        if (ground is { IsLine: true, Turns: 0 })
        {
            return false;
        }
        return key is null ? ground is not null : key.Turns > (key.Kind == PathKind.Offset ? 1 : 0);
    }

    /// <summary>The best order for some gathers that are in doubt, each given with its joins, or null if file order is as good.</summary>
    public static LineOrder? Choose(List<(int[] Traces, List<int> Joins)> gathers, TraceIndex index, NeighbourMisfit likeness)
    {
        int count = Math.Min(MostTried, gathers.Count);
        var tried = Enumerable.Range(0, count).Select(i => gathers[(int)((long)i * gathers.Count / count)]).ToList();
        LineOrder? best = null;
        double least = double.PositiveInfinity;
        foreach (var order in Candidates(index))
        {
            var sorted = tried.ConvertAll(gather => order.Sort(gather.Traces, gather.Joins.Count > 0));
            var before = tried.SelectMany(gather => NeighbourMisfit.Neighbours(gather.Traces)).Select(Undirected).ToList();
            var after = sorted.SelectMany(NeighbourMisfit.Neighbours).Select(Undirected).ToList();
            bool improves = likeness.Misfit(after.Except(before)) < Rule.OverFileOrder * likeness.Misfit(before.Except(after));
            if (improves && likeness.Misfit(after) is var misfit && misfit < Rule.OverEarlierOrder * least)
            {
                best = order;
                least = misfit;
            }
        }
        return best;
    }

    /// <summary>A gather's traces in this order, or as they are if it has no such key.</summary>
    /// <param name="traces">In file order.</param>
    /// <param name="hasJoins">Whether it looks like several parts, which are merged only if they then lie evenly along one line.</param>
    public int[] Sort(int[] traces, bool hasJoins)
    {
        if (KeysOf(traces) is not { } keys)
        {
            return traces;
        }
        int[] order = [.. Enumerable.Range(0, traces.Length).OrderBy(i => keys[i])];
        double[] steps = [.. order.Skip(1).Select((place, i) => keys[place] - keys[order[i]]).Order()];
        double usual = Statistics.QuantileOfSorted<double>(steps, 0.5);
        bool even = steps[steps.Length / 10] > Rule.ShortestStep * usual && steps[^(1 + steps.Length / 10)] < Rule.LongestStep * usual;
        return usual > 0 && (!hasJoins || (even && !Spans)) ? Array.ConvertAll(order, place => traces[place]) : traces;
    }

    private static TracePair Undirected(TracePair pair) => new(Math.Min(pair.First, pair.Second), Math.Max(pair.First, pair.Second));

    private static IEnumerable<LineOrder> Candidates(TraceIndex index)
    {
        // The offset is the minor key, and no offset is this large.
        const double Major = 1 << 21;
        var keys = index.Keys;
        Func<int[], double[]?> By(Func<TraceKeys, double> key) => traces => Array.ConvertAll(traces, trace => key(keys[trace]));
        yield return new("offset", By(key => key.Offset));
        yield return new("position", traces => Along(TracePath.OnTheGround(index, traces), traces.Length));
        yield return new("CDP", By(key => key.Cdp));
        yield return new("channel", By(key => key.Channel));
        yield return new("shot and offset", By(key => Major * key.Shot + key.Offset), Spans: true);
        yield return new("CDP and offset", By(key => Major * key.Cdp + key.Offset), Spans: true);
    }

    // The distance along the points' principal axis, if they lie close to it.
    private static double[]? Along(TracePath? path, int traces)
    {
        if (path is null || path.Points.Length < traces)
        {
            return null;
        }
        Complex[] turned = Array.ConvertAll(path.Points, PrincipalAxis.Of(path.Points).AlongAndAcross);
        double along = turned.Sum(point => point.Real * point.Real);
        double aside = turned.Sum(point => point.Imaginary * point.Imaginary);
        return aside < Rule.MostAside * along ? Array.ConvertAll(turned, point => point.Real) : null;
    }

    private sealed record Thresholds
    {
        /// <summary>The misfit of an order's new neighbours, as a share of the old ones'. Chance gives about 1.</summary>
        public double OverFileOrder { get; init; } = 0.9;

        /// <summary>Its misfit as a share of the best so far. In a tie, the plainer key wins.</summary>
        public double OverEarlierOrder { get; init; } = 0.95;

        /// <summary>In median steps, for nine in ten. Parts that merge into one line leave no pairs of close traces.</summary>
        public double ShortestStep { get; init; } = 0.5;

        /// <summary>In median steps, for nine in ten. Nor do they leave gaps.</summary>
        public double LongestStep { get; init; } = 1.5;

        /// <summary>The variance across the principal axis, as a share of that along it. More is no straight line.</summary>
        public double MostAside { get; init; } = 0.01;
    }
}
