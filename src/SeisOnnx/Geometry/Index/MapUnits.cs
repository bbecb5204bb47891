using System.Numerics;
using SeisOnnx.Files;
using SeisOnnx.Segy;

namespace SeisOnnx.Geometry;

/// <summary>What a file's coordinates are measured in.</summary>
/// <param name="Code">Byte 89: 2 is seconds of arc, 3 degrees, and 4 degrees, minutes and seconds. Anything else is a length.</param>
/// <param name="Feet">Whether its lengths, offsets included, are in feet.</param>
internal readonly record struct MapUnits(long Code, bool Feet)
{
    private const double MetresInFoot = 0.3048;
    private const double MetresInDegree = 111_195;

    public bool AreAngles => Code is 2 or 3 or 4;

    /// <summary>The metres in one of the file's units of length.</summary>
    public double Metres => Feet ? MetresInFoot : 1;

    public static MapUnits Of(TraceFile file, ReadOnlySpan<byte> header)
    {
        bool big = file.Layout.Codec.BigEndian;
        bool feet = file.Layout.Container == Container.Segy && BinaryHeader.MeasurementSystem.Read(file.ReadFront(), big) == 2;
        return new(TraceHeader.CoordinateUnits.Read(header, big), feet);
    }

    /// <summary>
    /// A point in metres. Angles are projected about the origin: x = R cos(origin's latitude) x longitude, y = R x latitude
    /// (the equirectangular projection). Zero stays zero, since it marks a blank header.
    /// </summary>
    public Complex ToMetres(Complex point, Complex origin)
    {
        if (!AreAngles || point == default)
        {
            return Feet ? MetresInFoot * point : point;
        }
        double east = Degrees(origin.Real) + Math.IEEERemainder(Degrees(point.Real) - Degrees(origin.Real), 360);
        double shrink = Math.Cos(double.DegreesToRadians(Degrees(origin.Imaginary)));
        return MetresInDegree * new Complex(shrink * east, Degrees(point.Imaginary));
    }

    /// <summary>A point in numbers that grow evenly, which degrees, minutes and seconds do not. Those become seconds of arc.</summary>
    public Complex Unpacked(Complex point) => Code == 4 ? 3600 * new Complex(Degrees(point.Real), Degrees(point.Imaginary)) : point;

    private double Degrees(double angle)
    {
        if (Code != 4)
        {
            return Code == 2 ? angle / 3600 : angle;
        }
        // DDDMMSS.ss
        double degrees = Math.Truncate(angle / 10_000);
        double minutes = Math.Truncate(angle % 10_000 / 100);
        return degrees + minutes / 60 + angle % 100 / 3600;
    }
}
