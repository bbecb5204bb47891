namespace SeisOnnx.Geometry;

/// <summary>What a trace is for. Only seismic traces are in windows, so the others are copied as they are.</summary>
internal enum TraceRole : byte
{
    Seismic,

    /// <summary>A time break, uphole, sweep, signature or the like.</summary>
    Auxiliary,

    /// <summary>An empty trace that pads a cube's outline to a rectangle.</summary>
    Padding,
}

/// <summary>What the trace identification code (byte 29) means, after table 3 of SEG-Y revision 2.</summary>
internal static class TraceCodes
{
    /// <summary>Time break, uphole, sweep, timing, water break, gun signatures, a vibrator's signals, and time-velocity pairs.</summary>
    public static bool IsAuxiliary(int code) => code is (>= 4 and <= 10) or (>= 18 and <= 23);

    /// <summary>Pressure, the three components of motion as recorded and as rotated, and rotational sensors.</summary>
    public static bool IsComponent(int code) => code is (>= 11 and <= 17) or (>= 39 and <= 41);

    /// <summary>Unknown, dead and dummy say nothing of what a trace's channel records.</summary>
    public static bool IsSilent(int code) => code is 0 or 2 or 3;

    /// <summary>How many traces have each code that says something, or nothing if the field holds so many values that it is no code.</summary>
    public static Dictionary<int, int> Tally(ReadOnlySpan<short> codes)
    {
        const int MostCodes = 24;
        Dictionary<int, int> counts = [];
        foreach (short code in codes)
        {
            if (!IsSilent(code))
            {
                counts[code] = counts.GetValueOrDefault(code) + 1;
            }
            if (counts.Count > MostCodes)
            {
                return [];
            }
        }
        return counts;
    }

    /// <summary>Whether any code is other than unknown, seismic, dead and dummy.</summary>
    public static bool AnyIsSpecial(ReadOnlySpan<short> codes) => codes.ContainsAnyExceptInRange((short)0, (short)3);
}
