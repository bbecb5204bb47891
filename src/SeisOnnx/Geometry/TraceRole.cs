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
    /// <summary>Time break, uphole, sweep, timing, water break, gun signatures, and a vibrator's signals.</summary>
    public static bool IsAuxiliary(int code) => code is (>= 4 and <= 10) or (>= 18 and <= 22);

    /// <summary>Pressure, the three components of motion as recorded and as rotated, and rotational sensors.</summary>
    public static bool IsComponent(int code) => code is (>= 11 and <= 17) or (>= 39 and <= 41);
}
