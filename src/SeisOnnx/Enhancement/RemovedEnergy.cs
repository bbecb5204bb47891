using SeisOnnx.Files;
using SeisOnnx.Geometry;

namespace SeisOnnx.Enhancement;

/// <summary>Measures how much a process took from a survey.</summary>
internal static class RemovedEnergy
{
    /// <summary>The energy of the input less the output, over that of the input, on the recorded samples of some of the windows' cores.</summary>
    public static double Share(Survey input, IEnumerable<PanelWindow> windows, TraceFile output, TraceState[] outcome)
    {
        double removed = 0,
            whole = 0;
        foreach (var window in SampledWindows.Of(input, windows))
        {
            Panel before = input.Read(window),
                after = input.Read(window, output, outcome);
            var states = input.StatesOf(window);
            foreach (int trace in Enumerable.Range(0, before.Count).Where(trace => states[trace].HasData() && window.CoreHolds(trace)))
            {
                Span<float> recorded = before[trace][window.Samples.Core],
                    result = after[trace][window.Samples.Core];
                // Where only some traces were selected, the output has the input's samples for the others.
                if (recorded.SequenceEqual(result))
                {
                    continue;
                }
                for (int t = 0; t < recorded.Length; t++)
                {
                    double change = (double)recorded[t] - result[t];
                    if (double.IsFinite(change))
                    {
                        removed += change * change;
                        whole += (double)recorded[t] * recorded[t];
                    }
                }
            }
        }
        return whole > 0 ? removed / whole : 0;
    }
}
