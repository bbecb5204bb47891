namespace SeisOnnx.Interpolation;

/// <summary>Keeps top, bottom and inner mutes, and carries them over to restored traces.</summary>
internal static class Mutes
{
    // A stray zero or two is no mute.
    private const int Shortest = 3;

    // The live traces beyond a gap over which a mute's slope is measured.
    private const int SlopeTraces = 4;

    /// <summary>Zeroes each trace wherever the recorded one is muted.</summary>
    public static void Keep(Panel result, Panel recorded)
    {
        bool[] live = new bool[result.Count];
        for (int trace = 0; trace < result.Count; trace++)
        {
            int top = recorded[trace].IndexOfAnyExcept(0);
            int bottom = result.Samples - 1 - recorded[trace].LastIndexOfAnyExcept(0);
            result[trace][..(top >= Shortest ? top : 0)].Clear();
            result[trace][^(bottom >= Shortest ? bottom : 0)..].Clear();
            live[trace] = top >= 0;
        }
        foreach (var run in InnerMutes.Find(recorded, live, new MuteEdges(recorded)))
        {
            result[run.Trace][run.First..run.End].Clear();
        }
    }

    /// <summary>Zeroes each restored trace where its nearest live neighbours show that it would have been muted.</summary>
    public static void Apply(Panel restored, Panel recorded, bool[] live)
    {
        var edges = new MuteEdges(recorded);
        int[][] slices = [.. CubeSlices.Worthwhile(restored, live)];
        foreach (bool top in (ReadOnlySpan<bool>)[true, false])
        {
            int[] lengths = new int[live.Length];
            List<float> firstSamples = [];
            for (int trace = 0; trace < live.Length; trace++)
            {
                lengths[trace] = live[trace] ? LengthOf(recorded[trace], top) : int.MaxValue;
                if (lengths[trace] > 0 && lengths[trace] < recorded.Samples)
                {
                    firstSamples.Add(recorded[trace][top ? lengths[trace] : ^(lengths[trace] + 1)]);
                }
            }
            bool slopes = edges.AreCut(firstSamples);
            Array.ForEach(slices, slice => CarryAlong(slice, live, lengths, slopes));
            for (int trace = 0; trace < live.Length; trace++)
            {
                int length = live[trace] || lengths[trace] == int.MaxValue ? 0 : Math.Min(lengths[trace], restored.Samples);
                restored[trace][top ? ..length : ^length..].Clear();
            }
        }
        InnerMutes.CarryOver(restored, InnerMutes.Find(recorded, live, edges), slices, live);
    }

    private static int LengthOf(ReadOnlySpan<float> trace, bool top) =>
        !top ? trace.Length - 1 - trace.LastIndexOfAnyExcept(0)
        : trace.IndexOfAnyExcept(0) is >= 0 and var first ? first
        : trace.Length;

    // In a cube, the direction that gives the shorter mute wins.
    private static void CarryAlong(int[] slice, bool[] live, int[] lengths, bool slopes)
    {
        int[] known = [.. Enumerable.Range(0, slice.Length).Where(i => live[slice[i]])];
        int At(int knot) => lengths[slice[known[knot]]];
        double Slope(int from, int to)
        {
            (from, to) = (Math.Clamp(from, 0, known.Length - 1), Math.Clamp(to, 0, known.Length - 1));
            return from == to ? 0 : (double)(At(to) - At(from)) / (known[to] - known[from]);
        }

        // Between two live traces, the mute is the shorter of theirs, unless it slopes on from one to the other as it does outside the gap.
        int Between(int i, int left)
        {
            double slope = Slope(left, left + 1);
            bool GoesOn(double outside) => outside / slope > 0.4;
            bool sloping =
                slopes && slope != 0 && (GoesOn(Slope(left - SlopeTraces, left)) || GoesOn(Slope(left + 1, left + 1 + SlopeTraces)));
            int line = (int)Math.Ceiling(At(left) + slope * (i - known[left])) - MuteEdges.Margin;
            return Math.Max(Math.Min(At(left), At(left + 1)), sloping ? line : 0);
        }

        // Beyond the last live trace, a mute that is shrinking goes on shrinking, and one that grows steadily goes on growing.
        int Beyond(int i, int last, int inwards)
        {
            int distance = Math.Abs(i - known[last]);
            int inner = Math.Clamp(last + inwards, 0, known.Length - 1);
            long shrinking = inner == last ? 0 : Math.Max(0, At(inner) - At(last)) * (long)distance / Math.Abs(known[inner] - known[last]);
            int middle = last + inwards * SlopeTraces;
            double growth = Math.Min(-inwards * Slope(last, middle), -inwards * Slope(middle, middle + inwards * SlopeTraces));
            int growing = slopes && shrinking == 0 ? (int)Math.Ceiling(growth * distance) - MuteEdges.Margin : 0;
            return (int)Math.Max(0, At(last) - shrinking + Math.Max(0, growing));
        }
        for (int i = 0, next = 0; i < slice.Length; i++)
        {
            if (live[slice[i]])
            {
                next++;
                continue;
            }
            int length =
                next == 0 ? Beyond(i, 0, inwards: 1)
                : next == known.Length ? Beyond(i, next - 1, inwards: -1)
                : Between(i, next - 1);
            lengths[slice[i]] = Math.Min(lengths[slice[i]], length);
        }
    }
}
