using SeisOnnx.Files;

namespace SeisOnnx.Geometry;

/// <summary>The delay recording time (byte 109), which is the time of a trace's first sample.</summary>
internal static class RecordingDelays
{
    /// <summary>In seconds. Only SEG-Y from revision 1 has the scalar (byte 215), and only a power of ten is one.</summary>
    public static double Seconds(TraceLayout layout, int milliseconds, int scalar)
    {
        bool scaled = layout is { Container: Container.Segy, Revision: > 0 } && Math.Abs(scalar) is 10 or 100 or 1000 or 10_000;
        return milliseconds * (scaled ? Segy.TraceHeader.Factor(scalar) : 1) / 1000;
    }

    /// <summary>Each trace's delay in seconds, or null if all have the same.</summary>
    public static double[]? Find(TraceLayout layout, TraceIndex index)
    {
        var marks = index.Marks;
        bool varies = false;
        foreach (ref var mark in marks.AsSpan())
        {
            varies |= mark.Delay != marks[0].Delay || (mark.Delay != 0 && mark.TimeScalar != marks[0].TimeScalar);
        }
        if (!varies)
        {
            return null;
        }
        double[] delays = Array.ConvertAll(marks, mark => Seconds(layout, mark.Delay, mark.TimeScalar));
        HeaderColumns.FillBlanks(delays, index);
        return delays;
    }

    /// <summary>Whether delays that vary within a grid describe the samples, so that the traces are to be shifted to a common time.</summary>
    public static bool AreTrue(double[] delays, TraceFile file, TraceIndex index, SurveyGeometry geometry, List<string> findings)
    {
        var (low, high) = HeaderColumns.Range(delays, geometry.Grids.SelectMany(grid => grid.Members));
        string vary = $"recording delays (byte 109) from {1000 * low:G6} to {1000 * high:G6} ms";
        double interval = file.Layout.IntervalMicroseconds / 1e6;
        if (!((high - low) / interval <= Limits.Samples))
        {
            string cause = interval > 0 ? "which span too many samples to be times" : "but no sample interval";
            file.Warnings.Add($"{file.Path} has {vary}, {cause}. They are ignored; if they are right, pass --sample-interval.");
            return false;
        }
        // The traces were shifted already and kept their headers, or they are windows that follow a horizon.
        var likeness = new NeighbourMisfit(file, index);
        var changes = likeness.Choose(HeaderColumns.Changes(delays, index, geometry));
        double stored = likeness.Misfit(changes);
        double aligned = likeness.Misfit(changes, pair => (delays[pair.Second] - delays[pair.First]) / interval);
        if (stored < 0.5 && stored + 0.2 < aligned)
        {
            findings.Add($"It has {vary}, but its events line up as they are stored, so the traces are not shifted.");
            return false;
        }
        findings.Add($"It has {vary}, so traces are processed at their true times.");
        return true;
    }

    public static bool VaryWithinAGrid(double[] delays, SurveyGeometry geometry) =>
        geometry.Grids.Any(grid => HeaderColumns.Range(delays, grid.Members) is var (low, high) && low < high);
}
