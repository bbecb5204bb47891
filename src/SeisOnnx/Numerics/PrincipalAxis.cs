using System.Numerics;

namespace SeisOnnx.Numerics;

/// <summary>The straight line that passes nearest to some points of a map, each given as x + iy.</summary>
/// <param name="Centre">The points' mean.</param>
/// <param name="Direction">A unit vector along the line, which never points to the west.</param>
internal readonly record struct PrincipalAxis(Complex Centre, Complex Direction)
{
    public static PrincipalAxis Of(IReadOnlyCollection<Complex> points)
    {
        Complex centre = points.Aggregate(Complex.Zero, Complex.Add) / points.Count;
        return new(centre, DirectionOf(points.Select(point => point - centre)));
    }

    /// <summary>The direction in which some vectors are longest, whichever way each points: half the phase of their summed squares.</summary>
    public static Complex DirectionOf(IEnumerable<Complex> vectors) =>
        Complex.FromPolarCoordinates(1, vectors.Aggregate(Complex.Zero, (sum, vector) => sum + vector * vector).Phase / 2);

    /// <summary>A point's distance along the line from the centre, as the real part, and to the left of it, as the imaginary part.</summary>
    public Complex AlongAndAcross(Complex point) => (point - Centre) * Complex.Conjugate(Direction);
}
