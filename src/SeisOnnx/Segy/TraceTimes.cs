namespace SeisOnnx.Segy;

/// <summary>The times in bytes 95 to 114 of a trace header, the delay among them, and the scalar that SEG-Y gives them from revision 1.</summary>
internal static class TraceTimes
{
    private const int FirstByte = 95;
    private const int LastByte = 114;

    /// <summary>Only a power of ten is a scalar. Anything else is a writer's own use of the field.</summary>
    public static double Factor(long scalar) => Math.Abs(scalar) is 10 or 100 or 1000 or 10_000 ? TraceHeader.Factor(scalar) : 1;

    /// <summary>Writes the delay of a header without other times, in whole milliseconds if those hold it.</summary>
    public static void WriteDelay(Span<byte> header, bool bigEndian, double milliseconds)
    {
        int scalar = 0;
        double stored = milliseconds;
        foreach (int candidate in (ReadOnlySpan<int>)[0, -10, -100, -1000, -10_000, 10, 100, 1000, 10_000])
        {
            double scaled = milliseconds / Factor(candidate);
            bool isRough = candidate < 0 && Math.Abs(stored - Math.Round(stored)) > 1e-6 && Math.Abs(scaled) <= short.MaxValue;
            if (isRough || (candidate > 0 && Math.Abs(stored) > short.MaxValue))
            {
                scalar = candidate;
                stored = scaled;
            }
        }
        TraceHeader.DelayMilliseconds.Write(header, bigEndian, (long)Math.Round(stored));
        TraceHeader.TimeScalar.Write(header, bigEndian, scalar);
    }

    /// <summary>Turns the times into whole milliseconds and clears their scalar. False if one had to be rounded or clipped.</summary>
    public static bool ApplyScalar(Span<byte> header, bool bigEndian)
    {
        double factor = Factor(TraceHeader.TimeScalar.Read(header, bigEndian));
        if (factor == 1)
        {
            return true;
        }
        bool exact = true;
        for (int position = FirstByte; position < LastByte; position += 2)
        {
            var field = new HeaderField(position, 2);
            double milliseconds = factor * field.Read(header, bigEndian);
            short whole = short.CreateSaturating(Math.Round(milliseconds));
            field.Write(header, bigEndian, whole);
            exact &= Math.Abs(whole - milliseconds) < 1e-6;
        }
        TraceHeader.TimeScalar.Write(header, bigEndian, 0);
        return exact;
    }
}
