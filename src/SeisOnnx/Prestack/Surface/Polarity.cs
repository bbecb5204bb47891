using System.Numerics.Tensors;
using SeisOnnx.Geometry;
using SeisOnnx.Numerics;

namespace SeisOnnx.Prestack;

/// <summary>Tells a horizontal component, whose sign turns at the source, by its traces being the negatives of their reciprocal ones.</summary>
internal static class Polarity
{
    private const int Sampled = 200;
    private const int FewestPairs = 8;

    // The mean correlation must lie this many standard errors below zero, and below the second figure.
    private const double Errors = 4;
    private const double Opposite = -0.1;

    /// <summary>The direction of the offsets that count as positive, in radians from east; or null if the sign does not turn.</summary>
    public static double? AxisOf(TraceSet set, SurveyScales scales)
    {
        int[] sample = Subsample.Evenly(set.Live, Sampled);
        var axis = PrincipalAxis.DirectionOf(sample.Select(trace => set.Stations[trace].Offset));
        if (sample.Select(trace => (set.Stations[trace].Offset / axis).Real < 0).Distinct().Count() == 1)
        {
            return null;
        }
        // Offsets must agree more nearly than midpoints, as no moveout is known yet.
        var live = new Neighbourhood(set.Stations, set.Live, scales, new(MoveoutKind.None, 4, 0, Reciprocal: false));
        List<double> correlations = [];
        foreach (int trace in sample.Where(trace => set.Stations[trace].Offset.Magnitude > scales.Spacing))
        {
            var reciprocal = new Stations(set.Stations[trace].Receiver, set.Stations[trace].Source);
            var (other, distanceSquared) = live.Tree.Nearest(live.PlaceOf(reciprocal), 1)[0];
            if (distanceSquared < Math.Pow(2.5 * scales.Spacing, 2))
            {
                var both = set.Read([trace, other]).Samples;
                correlations.Add(TensorPrimitives.CosineSimilarity<float>(both[0], both[1]));
            }
        }
        correlations.RemoveAll(double.IsNaN);
        if (correlations.Count < FewestPairs)
        {
            return null;
        }
        double mean = correlations.Average();
        double error = Math.Sqrt(correlations.Average(value => Math.Pow(value - mean, 2)) / correlations.Count);
        return mean < Math.Min(Opposite, -Errors * error) ? Math.Round(new MidpointFrame(set, scales, null).Direction.Phase, 6) : null;
    }
}
