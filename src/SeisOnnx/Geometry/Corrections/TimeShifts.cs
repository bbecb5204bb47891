namespace SeisOnnx.Geometry;

/// <summary>Puts traces with different delays on one time axis, which starts with the earliest of them.</summary>
internal sealed class TimeShifts
{
    private readonly double[] _delays;
    private readonly double _interval;
    private readonly int _samples;

    private TimeShifts(double[] delays, double origin, double interval, int samples)
    {
        _delays = delays;
        _interval = interval;
        _samples = samples;
        Origin = origin;
    }

    /// <summary>The time at which the axis starts, in seconds.</summary>
    public double Origin { get; }

    /// <summary>Null if the grids' traces share one delay, or if the delays cannot be times.</summary>
    public static TimeShifts? Of(double[] delays, Files.TraceLayout layout, SurveyGeometry geometry)
    {
        var (low, high) = HeaderColumns.Range(delays, geometry.Grids.SelectMany(grid => grid.Members));
        double interval = layout.IntervalMicroseconds / 1e6;
        return low < high && (high - low) / interval <= Limits.Samples ? new(delays, low, interval, layout.Samples) : null;
    }

    /// <summary>Where on the axis a trace's first sample lies: at a whole sample, and a fraction more.</summary>
    public (int Whole, double Fraction) Of(int trace)
    {
        double shift = Math.Round(Math.Clamp((_delays[trace] - Origin) / _interval, -Limits.Samples, Limits.Samples), 3);
        double whole = Math.Floor(shift);
        return ((int)whole, shift - whole);
    }

    /// <summary>The stretch of the axis that holds all of some traces.</summary>
    public Extent Covering(IEnumerable<int> traces)
    {
        int first = int.MaxValue;
        int last = int.MinValue;
        foreach (int trace in traces)
        {
            var (whole, fraction) = Of(trace);
            first = Math.Min(first, whole);
            last = Math.Max(last, whole + (fraction > 0 ? 1 : 0));
        }
        return first > last ? Extent.Whole(_samples) : Extent.Whole(last - first + _samples).Moved(first);
    }

    /// <summary>Whether a trace has samples in a stretch's core.</summary>
    public bool Reaches(int trace, Extent times) =>
        Of(trace).Whole is var first && first < times.CoreEnd && first + _samples > times.CoreStart;
}
