using System.Numerics;
using SeisOnnx.Geometry;
using SeisOnnx.Numerics;

namespace SeisOnnx.Cleaning;

/// <summary>A gather, or a stretch of a line, as it was recorded.</summary>
/// <param name="Traces">One line, with zeros for the traces that are not live.</param>
/// <param name="Live">Which traces hold data.</param>
/// <param name="IntervalSeconds">Between samples, or zero if that is unknown.</param>
internal sealed record RawGather(Panel Traces, bool[] Live, double IntervalSeconds)
{
    // A walk through traces that are in no order is many times as long as one along the line, and a crooked line's is hardly longer.
    private const double LongestDetour = 2;

    /// <summary>The time of the first sample.</summary>
    public double DelaySeconds { get; init; }

    /// <summary>Each trace's source and receiver in metres, or null unless they are known and the offsets differ.</summary>
    public Stations[]? Stations { get; init; }

    /// <summary>The first trace's place in its whole gather, from zero.</summary>
    public int FirstChannel { get; init; }

    public double[]? OffsetsMetres => Stations?.Select(trace => trace.Offset.Magnitude).ToArray();

    /// <summary>The usual step in offset between neighbouring traces, or zero without positions.</summary>
    public double SpacingMetres =>
        OffsetsMetres is { Length: > 1 } offsets
            ? Statistics.Quantile(offsets.Zip(offsets.Skip(1), (a, b) => Math.Abs(b - a)), 2.0 / 3)
            : 0;

    /// <summary>The order in which the traces lie along the spread, or null if they are in it already.</summary>
    public int[]? SpreadOrder()
    {
        if (Stations is not { Length: > 3 } stations)
        {
            return null;
        }
        Complex[] places = Array.ConvertAll(stations, trace => trace.Offset);
        var axis = PrincipalAxis.Of(places);
        int[] given = [.. Enumerable.Range(0, places.Length)];
        int[] sorted = [.. given.OrderBy(trace => axis.AlongAndAcross(places[trace]).Real)];
        double Walk(int[] order)
        {
            int[] live = Array.FindAll(order, trace => Live[trace]);
            return live.Zip(live.Skip(1), (from, to) => (places[to] - places[from]).Magnitude).Sum();
        }
        // The two sides of a CDP gather are alike, so one that is sorted by distance alone is in order too.
        double[] distances = [.. given.Where(trace => Live[trace]).Select(trace => places[trace].Magnitude)];
        bool byDistance = distances.SequenceEqual(distances.Order()) || distances.SequenceEqual(distances.OrderDescending());
        bool oneSource = stations.All(trace => trace.Source == stations[0].Source);
        return Walk(given) > LongestDetour * Walk(sorted) && (oneSource || !byDistance) ? sorted : null;
    }

    /// <summary>The gather with its traces in their order along the spread.</summary>
    public RawGather AlongTheSpread() =>
        SpreadOrder() is { } order
            ? this with
            {
                Traces = Traces.Take(order),
                Live = Array.ConvertAll(order, trace => Live[trace]),
                Stations = Array.ConvertAll(order, trace => Stations![trace]),
            }
            : this;
}
