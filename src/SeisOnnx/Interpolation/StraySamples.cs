namespace SeisOnnx.Interpolation;

/// <summary>Fills the NaN and infinite samples of live traces, unless they are a mute.</summary>
internal static class StraySamples
{
    private const int LongestRunFilledInTime = 2,
        FarthestNeighbour = 8;

    /// <summary>The runs of such samples that are mutes: those in a zone too wide to fill from its sides.</summary>
    public static IEnumerable<SampleRun> Muted(Panel panel, bool[] live)
    {
        bool IsMute(SampleRun[] zone)
        {
            int line = zone[0].Trace / panel.Traces;
            int liveInLine = live.AsSpan(line * panel.Traces, panel.Traces).Count(true);
            int width = BlankZones.Width(zone);
            return zone.Max(run => run.Length) > LongestRunFilledInTime
                && (width > FarthestNeighbour || width > Math.Max(1, liveInLine / 2));
        }
        return BlankZones.Find(panel, live, sample => !float.IsFinite(sample)).Where(IsMute).SelectMany(zone => zone);
    }

    /// <summary>Mutes become zero. Short runs follow the cubic through the samples around them. Longer ones follow the neighbouring traces, or become zero.</summary>
    public static void Fill(Panel panel, bool[] live, IEnumerable<int> damaged)
    {
        Panel? before = null;
        foreach (int trace in damaged)
        {
            if (before is null)
            {
                foreach (var run in Muted(panel, live))
                {
                    panel[run.Trace][run.First..run.End].Clear();
                }
                before = panel.Copy();
            }
            for (int first = 0, end; first < panel.Samples; first = end + 1)
            {
                for (end = first; end < panel.Samples && !float.IsFinite(before[trace][end]); )
                {
                    end++;
                }
                int[] around = [first - 2, first - 1, end, end + 1];
                bool inTime =
                    end > first
                    && end - first <= LongestRunFilledInTime
                    && around.All(t => t >= 0 && t < panel.Samples && float.IsFinite(before[trace][t]));
                for (int t = first; t < end; t++)
                {
                    double value = inTime
                        ? around.Sum(a =>
                            before[trace][a] * around.Where(b => b != a).Aggregate(1.0, (weight, b) => weight * (t - b) / (a - b))
                        )
                        : Across(before, live, trace, t);
                    panel[trace][t] = (float)Math.Clamp(value, float.MinValue, float.MaxValue);
                }
            }
        }
    }

    private static double Across(Panel panel, bool[] live, int trace, int t)
    {
        (double sum, double weight, int line) = (0, 0, trace / panel.Traces);
        foreach (int step in (ReadOnlySpan<int>)[-1, 1])
        {
            for (
                int distance = 1, other = trace + step;
                distance <= FarthestNeighbour && other >= 0 && other / panel.Traces == line;
                distance++, other += step
            )
            {
                if (live[other] && float.IsFinite(panel[other][t]))
                {
                    (sum, weight) = (sum + (double)panel[other][t] / distance, weight + 1.0 / distance);
                    break;
                }
            }
        }
        return weight > 0 ? sum / weight : 0;
    }
}
