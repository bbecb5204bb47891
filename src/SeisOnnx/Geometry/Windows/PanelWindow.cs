namespace SeisOnnx.Geometry;

/// <summary>Where a panel lies in its survey.</summary>
internal readonly record struct PanelWindow(int Grid, Extent Lines, Extent Traces, Extent Samples)
{
    private readonly (int Lines, int Traces)? _gridSize;

    /// <summary>The whole grid's lines and traces. Unless set, it ends where the window does.</summary>
    public (int Lines, int Traces) GridSize
    {
        get => _gridSize ?? (Lines.End, Traces.End);
        init => _gridSize = value;
    }

    public long Size => (long)Lines.Count * Traces.Count * Samples.Count;

    public static PanelWindow Whole(Panel panel) =>
        new(0, Extent.Whole(panel.Lines), Extent.Whole(panel.Traces), Extent.Whole(panel.Samples));

    /// <summary>Whether a trace, numbered within the panel, is in the core.</summary>
    public bool CoreHolds(int trace) => Lines.CoreHolds(trace / Traces.Count) && Traces.CoreHolds(trace % Traces.Count);
}

internal static class PanelWindows
{
    /// <summary>A copy of a part of a panel.</summary>
    public static Panel Cut(this Panel panel, PanelWindow window)
    {
        var part = new Panel(window.Lines.Count, window.Traces.Count, window.Samples.Count);
        for (int i = 0; i < part.Count; i++)
        {
            int line = window.Lines.Start + i / part.Traces;
            int trace = window.Traces.Start + i % part.Traces;
            panel[line * panel.Traces + trace].Slice(window.Samples.Start, part.Samples).CopyTo(part[i]);
        }
        return part;
    }
}
