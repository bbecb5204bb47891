using SeisOnnx.Files;
using SeisOnnx.Geometry;

namespace SeisOnnx.Enhancement;

/// <summary>How much a process took from a survey: the energy of the input less the output, over that of the input.</summary>
/// <param name="Share">Of all the energy.</param>
/// <param name="EvenShare">Its mean over short stretches of the traces, in which loud arrivals count no more than weak reflections.</param>
internal readonly record struct RemovedEnergy(double Share, double EvenShare)
{
    private const int Stretch = 128;

    /// <summary>Measures the recorded samples of some of the windows' cores.</summary>
    public static RemovedEnergy Of(Survey input, IEnumerable<PanelWindow> windows, TraceFile output, TraceState[] outcome)
    {
        List<(double Removed, double Whole)> stretches = [];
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
                for (int first = 0; first < recorded.Length; first += Stretch)
                {
                    int count = Math.Min(Stretch, recorded.Length - first);
                    stretches.Add(Energies(recorded.Slice(first, count), result.Slice(first, count)));
                }
            }
        }
        stretches.RemoveAll(stretch => stretch.Whole == 0);
        return stretches.Count == 0
            ? default
            : new(
                stretches.Sum(stretch => stretch.Removed) / stretches.Sum(stretch => stretch.Whole),
                stretches.Average(stretch => Math.Min(1, stretch.Removed / stretch.Whole))
            );
    }

    private static (double Removed, double Whole) Energies(ReadOnlySpan<float> recorded, ReadOnlySpan<float> result)
    {
        double removed = 0,
            whole = 0;
        for (int t = 0; t < recorded.Length; t++)
        {
            double change = (double)recorded[t] - result[t];
            if (double.IsFinite(change))
            {
                removed += change * change;
                whole += (double)recorded[t] * recorded[t];
            }
        }
        return (removed, whole);
    }
}
