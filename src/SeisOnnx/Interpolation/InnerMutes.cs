using SeisOnnx.Geometry;

namespace SeisOnnx.Interpolation;

/// <summary>Surgical mutes: zones of zeros with data above and below them.</summary>
internal static class InnerMutes
{
    // A zone is a mute if it is this many samples long somewhere, or a few samples long on this many traces.
    private const int Extensive = 8;
    private const int Shortest = 3;

    // In samples a trace.
    private const int Steepest = 4;

    public static SampleRun[] Find(Panel recorded, bool[] live, MuteEdges edges)
    {
        if (!MayHaveAny(recorded, live))
        {
            return [];
        }
        bool IsMute(SampleRun[] zone)
        {
            int longest = zone.Select(run => run.Length).DefaultIfEmpty().Max();
            return (longest >= Extensive || (longest >= Shortest && BlankZones.Width(zone) >= Extensive))
                && edges.AreCut(zone.SelectMany(run => (float[])[recorded[run.Trace][run.First - 1], recorded[run.Trace][run.End]]));
        }
        var zones = BlankZones.Find(recorded, live, sample => sample == 0);
        var inner = zones.Select(zone => Array.FindAll(zone, run => run.First > 0 && run.End < recorded.Samples));
        return [.. inner.Where(IsMute).SelectMany(zone => zone)];
    }

    /// <summary>Zeroes each restored trace along the straight lines between the mutes of the live traces on either side of it.</summary>
    public static void CarryOver(Panel restored, SampleRun[] mutes, int[][] slices, bool[] live)
    {
        if (mutes.Length == 0)
        {
            return;
        }
        var ofTrace = mutes.ToLookup(run => run.Trace);
        foreach (int[] slice in slices)
        {
            var near = Gaps.Neighbours(Array.ConvertAll(slice, trace => live[trace]));
            foreach (int i in Enumerable.Range(0, slice.Length).Where(i => !live[slice[i]]))
            {
                var (left, right) = near[i];
                // Beyond the last live trace, the lines come from the last two.
                right = left == right && i < left ? near[Math.Min(left + 1, slice.Length - 1)].Right : right;
                left = left == right && i > left ? near[Math.Max(left - 1, 0)].Left : left;
                if (left != right)
                {
                    Join(restored[slice[i]], ofTrace[slice[left]], ofTrace[slice[right]], right - left, i - left);
                }
            }
        }
    }

    private static void Join(Span<float> trace, IEnumerable<SampleRun> before, IEnumerable<SampleRun> after, int apart, int place)
    {
        foreach (var from in before)
        {
            double Distance(SampleRun run) => Math.Abs(run.First + run.End - from.First - from.End) / 2.0;
            var to = after.DefaultIfEmpty().MinBy(Distance);
            if (to.Length > 0 && Distance(to) <= Math.Max(from.Length, Steepest * apart))
            {
                int At(int a, int b) => (int)Math.Round(double.Lerp(a, b, (double)place / apart));
                int first = Math.Clamp(At(from.First, to.First) + MuteEdges.Margin, 0, trace.Length);
                int end = Math.Clamp(At(from.End, to.End) - MuteEdges.Margin, first, trace.Length);
                trace[first..end].Clear();
            }
        }
    }

    // Most panels have none, and a glance at every third sample tells.
    private static bool MayHaveAny(Panel recorded, bool[] live)
    {
        for (int trace = 0; trace < recorded.Count; trace++)
        {
            var samples = live[trace] ? recorded[trace].Trim(0) : [];
            for (int t = Shortest; t < samples.Length - 1; t += Shortest)
            {
                if (samples[t] == 0 && (samples[t - 1] == 0 || samples[t + 1] == 0))
                {
                    return true;
                }
            }
        }
        return false;
    }
}
