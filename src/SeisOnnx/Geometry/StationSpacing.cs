using System.Numerics;
using SeisOnnx.Numerics;

namespace SeisOnnx.Geometry;

/// <summary>
/// The ways to tell the usual distance between stations. They agree on an even spread, and each withstands another fault:
/// no order, repeated positions, rounded ones, or skipped shots.
/// </summary>
internal static class StationSpacing
{
    /// <summary>For points in no order: the median distance to their nearest neighbours in their own set, or infinity if none has any.</summary>
    public static double MedianToNeighbours(IEnumerable<IEnumerable<Complex>> sets)
    {
        List<double> steps = [];
        foreach (Complex[] points in sets.Select(set => set.Distinct().ToArray()).Where(points => points.Length > 1))
        {
            foreach (var point in Subsample.Evenly(points, 32))
            {
                // The nearest alone is biased short where positions wander.
                double[] nearest = [.. points.Where(other => other != point).Select(other => (other - point).Magnitude).Order().Take(2)];
                steps.Add(Math.Min(nearest.Average(), 1.5 * nearest[0]));
            }
        }
        return Statistics.Median(steps.DefaultIfEmpty(double.PositiveInfinity));
    }

    /// <summary>For prestack traces in no order: <see cref="MedianToNeighbours"/> of a shot's receivers, or of the shots if that is less.</summary>
    public static double FinerOfReceiversAndShots(Stations[] stations, int[] traces)
    {
        var shots = Subsample.Evenly(traces, 16).Select(trace => stations[trace].Source).ToHashSet();
        var spreads = traces.Select(trace => stations[trace]).Where(trace => shots.Contains(trace.Source));
        double receivers = MedianToNeighbours(spreads.GroupBy(trace => trace.Source, trace => trace.Receiver));
        double sources = MedianToNeighbours([traces.Select(trace => stations[trace].Source)]);
        // A shot that was repeated, or a source that was logged anew for each trace, says nothing of the sampling.
        double spacing = double.IsFinite(receivers) && sources < receivers / 5 ? receivers : Math.Min(receivers, sources);
        return double.IsFinite(spacing) ? spacing : 1;
    }

    /// <summary>For a line on which positions may repeat: the lower median of the steps that have a length, or zero. It sorts them.</summary>
    public static double MedianOfMovingSteps(double[] steps)
    {
        Array.Sort(steps);
        int still = steps.AsSpan().Count(0);
        return still == steps.Length ? 0 : steps[(still + steps.Length - 1) / 2];
    }

    /// <summary>For positions that headers have rounded: the mean of the steps within 30% of the median, or zero if there is none.</summary>
    public static double MeanNearMedianStep(IEnumerable<double> steps)
    {
        double[] sorted = [.. steps.Order().DefaultIfEmpty()];
        double median = Statistics.QuantileOfSorted<double>(sorted, 0.5);
        return sorted.Where(step => Math.Abs(step - median) <= 0.3 * median).Average();
    }

    /// <summary>For a line that skips shots: the median of the steps over which the shot number changes by its usual amount.</summary>
    public static double MedianOfSingleSteps(Complex[] steps, long[] numberChanges, long usualChange) =>
        Statistics.Median(steps.Where((_, i) => numberChanges[i] == usualChange).Select(TracePath.Length));
}
