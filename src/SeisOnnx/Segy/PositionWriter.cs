using System.Numerics;

namespace SeisOnnx.Segy;

/// <summary>The unit of a file's lengths. The values are those of SEG-Y's byte 3255.</summary>
internal enum LengthUnit
{
    Unstated,
    Metres,
    Feet,
}

/// <summary>Where a source or a receiver stands, in the file's unit of length.</summary>
/// <param name="Place">x + iy.</param>
/// <param name="Elevation">Of the surface there, or NaN if it is not known.</param>
/// <param name="Depth">Of a source below the surface, or NaN.</param>
internal readonly record struct GroundPoint(Complex Place, double Elevation, double Depth = double.NaN)
{
    /// <summary>No length may reach this, so that each fits a header, and so does the distance between two.</summary>
    public const double Farthest = 5e8;
}

/// <summary>Writes positions into trace headers, with one scalar for all coordinates and one for all elevations.</summary>
internal sealed class PositionWriter
{
    private const int LengthsCode = 1;

    // Bytes 41 to 68, which share the elevation scalar.
    private static readonly HeaderField[] Heights = [.. Enumerable.Range(0, 7).Select(i => new HeaderField(41 + 4 * i))];

    private readonly bool _big;
    private readonly int _perLength;
    private readonly int _perHeight;

    /// <param name="points">All that will be written. They are gone through twice.</param>
    /// <param name="bigEndian">The headers' byte order.</param>
    public PositionWriter(IEnumerable<GroundPoint> points, bool bigEndian)
    {
        _big = bigEndian;
        _perLength = DivisorFor(points.SelectMany(point => (double[])[point.Place.Real, point.Place.Imaginary]));
        _perHeight = DivisorFor(points.SelectMany(point => (double[])[point.Elevation, point.Depth]).Where(double.IsFinite));
    }

    /// <summary>Replaces a header's coordinates, and its offset if both ends are known. An unknown elevation or depth keeps its value.</summary>
    /// <param name="header">The header.</param>
    /// <param name="source">The source, if it is known.</param>
    /// <param name="receiver">The receiver, if it is known.</param>
    /// <param name="forward">The direction in which offsets are positive, or zero if all are.</param>
    public void Write(Span<byte> header, GroundPoint? source, GroundPoint? receiver, Complex forward)
    {
        if (source is null && receiver is null)
        {
            return;
        }
        TraceHeader.CoordinateScalar.Write(header, _big, ScalarOf(_perLength));
        TraceHeader.CoordinateUnits.Write(header, _big, LengthsCode);
        WritePlace(header, TraceHeader.SourceX, TraceHeader.SourceY, source?.Place ?? 0);
        WritePlace(header, TraceHeader.GroupX, TraceHeader.GroupY, receiver?.Place ?? 0);
        WriteHeights(header, receiver?.Elevation ?? double.NaN, source?.Elevation ?? double.NaN, source?.Depth ?? double.NaN);
        if (receiver?.Place - source?.Place is { } offset)
        {
            double sign = (offset * Complex.Conjugate(forward)).Real < 0 ? -1 : 1;
            TraceHeader.Offset.Write(header, _big, Whole(sign * offset.Magnitude));
        }
    }

    public void WritePlace(Span<byte> header, HeaderField x, HeaderField y, Complex place)
    {
        x.Write(header, _big, Whole(_perLength * place.Real));
        y.Write(header, _big, Whole(_perLength * place.Imaginary));
    }

    // Hundredths, or thousandths if some length has them, and coarser steps only where those would overflow.
    private static int DivisorFor(IEnumerable<double> lengths)
    {
        const double Largest = 2e9;
        double farthest = 0;
        int divisor = 100;
        foreach (double length in lengths)
        {
            farthest = Math.Max(farthest, Math.Abs(length));
            divisor = Math.Abs(100 * length - Math.Round(100 * length)) > 0.05 ? 1000 : divisor;
        }
        while (divisor > 1 && divisor * farthest > Largest)
        {
            divisor /= 10;
        }
        return divisor;
    }

    private static int ScalarOf(int divisor) => divisor == 1 ? 1 : -divisor;

    private static int Whole(double value) => int.CreateSaturating(Math.Round(value, MidpointRounding.AwayFromZero));

    private void WriteHeights(Span<byte> header, params ReadOnlySpan<double> known)
    {
        if (!known.ContainsAnyExcept(double.NaN))
        {
            return;
        }
        double factor = TraceHeader.Factor(TraceHeader.ElevationScalar.Read(header, _big));
        for (int i = 0; i < Heights.Length; i++)
        {
            double height = i < known.Length && double.IsFinite(known[i]) ? known[i] : factor * Heights[i].Read(header, _big);
            Heights[i].Write(header, _big, Whole(_perHeight * height));
        }
        TraceHeader.ElevationScalar.Write(header, _big, ScalarOf(_perHeight));
    }
}
