using SeisOnnx.Segy;

namespace SeisOnnx.NewTraces;

/// <summary>How coordinates in the units of byte 89 are averaged: 2 is seconds of arc, 3 degrees, 4 DDDMMSS.ss, and anything else a length.</summary>
internal readonly record struct CoordinateScale(long Units)
{
    private const int Sexagesimal = 4;

    public bool IsAngle => Units is 2 or 3 or Sexagesimal;

    // A whole turn, on the scale on which angles are averaged.
    private double Turn => Units == 3 ? 360 : 360 * 3600;

    public static CoordinateScale Of(ReadOnlySpan<byte> header, bool big) => new(TraceHeader.CoordinateUnits.Read(header, big));

    /// <summary>The weighted mean of coordinates. Longitudes take the short way across the 180th meridian, or across zero.</summary>
    /// <param name="parts">Values with weights that add up to one.</param>
    /// <param name="precision">The step to which the result will be rounded, or zero.</param>
    public double Mean(ReadOnlySpan<(double Value, double Weight)> parts, double precision)
    {
        double first = Unpack(parts[0].Value);
        double mean = 0;
        bool wrapped = false;
        bool signed = false;
        foreach (var (packed, weight) in parts)
        {
            double value = Unpack(packed);
            signed |= value < 0;
            // Some files call their metres seconds of arc, but only true angles jump by nearly a whole turn.
            if (IsAngle && Math.Abs(Math.Abs(value - first) - Turn) < Turn / 100)
            {
                value -= Math.CopySign(Turn, value - first);
                wrapped = true;
            }
            mean += weight * value;
        }
        if (wrapped)
        {
            mean = signed ? Math.IEEERemainder(mean, Turn) : (mean + Turn) % Turn;
        }
        return Units == Sexagesimal ? Pack(mean, precision) : mean;
    }

    // Rounding comes first, so that 59.999 seconds become the next minute and not 60 seconds.
    private static double Pack(double seconds, double precision)
    {
        double size = precision > 0 ? Math.Round(Math.Abs(seconds) / precision) * precision : Math.Abs(seconds);
        double minutes = Math.Floor(size / 60 + 1e-9);
        return Math.CopySign(10_000 * Math.Floor(minutes / 60) + 100 * (minutes % 60) + (size - 60 * minutes), seconds);
    }

    private double Unpack(double packed) =>
        Units == Sexagesimal ? 3600 * Math.Truncate(packed / 10_000) + 60 * Math.Truncate(packed % 10_000 / 100) + packed % 100 : packed;
}
