using System.Numerics;
using SeisOnnx.Geometry;
using SeisOnnx.Numerics;

namespace SeisOnnx.Prestack;

/// <summary>
/// Distances along and across a survey, as the real and imaginary parts of a point. In 3D they are the map's, turned.
/// On a 2D line they follow a smooth curve through the midpoints, so that a crooked line gets one row of bins.
/// </summary>
internal sealed class MidpointFrame
{
    private const int MostKnots = 2000;

    private readonly Complex _origin;

    // The curve's knots in the turned frame, and the distance along it to each. A straight frame has none.
    private readonly Complex[] _knots = [];
    private readonly double[] _distances = [];
    private readonly double[] _abscissas = [];

    /// <param name="set">The recorded traces.</param>
    /// <param name="scales">Their sizes.</param>
    /// <param name="azimuth">Of the inlines, in degrees clockwise from north; or null to find it.</param>
    public MidpointFrame(TraceSet set, SurveyScales scales, double? azimuth)
    {
        Stations[] sample = Array.ConvertAll(Subsample.Evenly(set.Live, 100_000), trace => set.Stations[trace]);
        _origin = TraceSet.Centre(sample);
        Direction =
            azimuth is { } degrees ? Complex.FromPolarCoordinates(1, double.DegreesToRadians(90 - degrees))
            : scales.IsAreal ? AlongReceiverLines(set, scales.Spacing)
            : PrincipalAxis.DirectionOf(sample.Select(trace => trace.Midpoint - _origin));
        if (scales.IsAreal || azimuth is not null)
        {
            return;
        }
        // CDP numbers rise as the file goes on.
        Direction *= ((sample[^1].Source - sample[0].Source) / Direction).Real < 0 ? -1 : 1;
        _knots = Curve([.. sample.Select(trace => Turned(trace.Midpoint))], Math.Max(scales.TypicalOffset / 3, 5 * scales.Spacing));
        _abscissas = Array.ConvertAll(_knots, knot => knot.Real);
        _distances = new double[_knots.Length];
        for (int i = 1; i < _knots.Length; i++)
        {
            _distances[i] = _distances[i - 1] + (_knots[i] - _knots[i - 1]).Magnitude;
        }
    }

    /// <summary>Along the inlines, or from one end of a line to the other.</summary>
    public Complex Direction { get; }

    /// <summary>Of <see cref="Direction"/>, in degrees clockwise from north.</summary>
    public double Azimuth => (Math.Round(450 - double.RadiansToDegrees(Direction.Phase), 3) + 360) % 360;

    public (Complex Midpoint, Complex Offset) Of(Stations trace)
    {
        var point = Turned(trace.Midpoint);
        if (_knots.Length == 0)
        {
            return (point, trace.Offset / Direction);
        }
        int i = Segment(_abscissas, point.Real);
        return (_distances[i] + (point - _knots[i]) / Tangent(i), trace.Offset / Direction / Tangent(i));
    }

    public Stations At(Complex midpoint, Complex offset)
    {
        if (_knots.Length > 0)
        {
            int i = Segment(_distances, midpoint.Real);
            midpoint = _knots[i] + (midpoint - _distances[i]) * Tangent(i);
            offset *= Tangent(i);
        }
        return new(_origin + (midpoint - offset / 2) * Direction, _origin + (midpoint + offset / 2) * Direction);
    }

    private static int Segment(double[] starts, double value) =>
        Math.Clamp(Array.BinarySearch(starts, value) is var found && found < 0 ? ~found - 1 : found, 0, starts.Length - 2);

    // Next neighbours give the direction roughly. The whole of each line, found with that, then gives it well.
    private static Complex AlongReceiverLines(TraceSet set, double spacing)
    {
        var shots = Subsample.Evenly(set.Live, 16).Select(trace => set.Stations[trace].Source).ToHashSet();
        Complex[][] fans =
        [
            .. set
                .Live.Select(trace => set.Stations[trace])
                .Where(trace => shots.Contains(trace.Source))
                .GroupBy(trace => trace.Source, trace => trace.Receiver)
                .Select(spread => spread.Distinct().ToArray())
                .Where(spread => spread.Length > 1)
                .SelectMany(spread =>
                    Subsample.Evenly(spread, 16).Select(one => spread.Where(other => other != one).Select(other => other - one).ToArray())
                ),
        ];
        var steps = fans.Select(fan => fan.MinBy(step => step.Magnitude)).Select(step => step / step.Magnitude).ToArray();
        // Fourth powers, as on a square grid the nearest receiver may be on the next line.
        var rough = Complex.FromPolarCoordinates(1, PrincipalAxis.DirectionOf(steps.Select(step => step * step)).Phase / 2);
        rough *= steps.Sum(step => Math.Pow((step / rough).Real, 2)) < steps.Length / 2.0 ? Complex.ImaginaryOne : 1;
        var inLine = fans.SelectMany(fan => fan).Where(step => Math.Abs((step / rough).Imaginary) < 0.8 * spacing);
        return PrincipalAxis.DirectionOf(inLine.Append(rough));
    }

    // A straight line fitted about each knot, with Gaussian weights.
    private static Complex[] Curve(Complex[] points, double width)
    {
        double first = points.Min(point => point.Real);
        double length = Math.Max(width, points.Max(point => point.Real) - first);
        int count = (int)Math.Min(MostKnots, Math.Ceiling(8 * length / width));
        var means = points
            .GroupBy(point => (int)((point.Real - first) / length * count))
            .Select(group => (X: group.Average(point => point.Real), Y: group.Average(point => point.Imaginary), Count: group.Count()))
            .ToArray();
        double[] abscissas = Array.ConvertAll(means, mean => mean.X);
        double[] heights = Array.ConvertAll(means, mean => mean.Y);
        Complex Knot(int i)
        {
            double x = first + length * i / count;
            // The floor carries the curve across a gap in the line.
            double[] weights = Array.ConvertAll(means, mean => mean.Count * (Math.Exp(-Math.Pow((mean.X - x) / width, 2)) + 1e-12));
            var line = LeastSquares.Line(abscissas, heights, weights, damping: 1e-6 * width * width * weights.Sum());
            return new(x, line.At(x));
        }
        return [.. Enumerable.Range(0, count + 1).Select(Knot)];
    }

    private Complex Turned(Complex point) => (point - _origin) / Direction;

    private Complex Tangent(int segment) => (_knots[segment + 1] - _knots[segment]) / (_distances[segment + 1] - _distances[segment]);
}
