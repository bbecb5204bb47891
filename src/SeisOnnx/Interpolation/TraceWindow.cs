namespace SeisOnnx.Interpolation;

/// <summary>One of the half-overlapping tapered windows that cover a panel's traces.</summary>
/// <param name="Traces">The panel's trace number at each place in the window, line by line.</param>
/// <param name="Share">The weight of this window's estimate at each place. A trace's shares add up to one.</param>
/// <param name="Known">The places of the live traces.</param>
/// <param name="Unknown">The other places.</param>
internal sealed record TraceWindow(int[] Traces, float[] Share, int[] Known, int[] Unknown)
{
    /// <summary>A Hann taper that is above zero at both ends.</summary>
    public static float Taper(int place, int size) => MathF.Pow(MathF.Sin(MathF.PI * (place + 1) / (size + 1)), 2);

    /// <summary>Evenly spread starts, at most half a window apart.</summary>
    public static int[] Starts(int size, int window)
    {
        int steps = (2 * (size - window) + window - 1) / window;
        return [.. Enumerable.Range(0, steps + 1).Select(i => (int)((long)i * (size - window) / Math.Max(1, steps))).Distinct()];
    }

    /// <summary>The windows that hold both live and missing traces, and one of those that are <paramref name="wanted"/>, if not all are.</summary>
    public static TraceWindow[] Cover(Panel panel, bool[] live, int lines, int traces, bool[]? wanted = null)
    {
        int[] places = [.. Enumerable.Range(0, lines * traces)];
        float[] taper = Array.ConvertAll(places, p => Taper(p / traces, lines) * Taper(p % traces, traces)),
            total = new float[panel.Count];
        List<TraceWindow> windows = [];
        foreach (int line in Starts(panel.Lines, lines))
        {
            foreach (int trace in Starts(panel.Traces, traces))
            {
                int[] members = Array.ConvertAll(places, p => (line + p / traces) * panel.Traces + trace + p % traces);
                var window = new TraceWindow(
                    members,
                    (float[])taper.Clone(),
                    Array.FindAll(places, p => live[members[p]]),
                    Array.FindAll(places, p => !live[members[p]])
                );
                if (window.Known.Length > 0 && window.Unknown.Any(p => wanted?[members[p]] ?? true))
                {
                    windows.Add(window);
                    Array.ForEach(places, p => total[members[p]] += taper[p]);
                }
            }
        }
        windows.ForEach(window => Array.ForEach(places, p => window.Share[p] /= total[window.Traces[p]]));
        return [.. windows];
    }
}
