using SeisOnnx.Files;

namespace SeisOnnx.Geometry;

/// <summary>Mends, in the index only, a few wild inline or crossline numbers that would stretch a cube's grid or halve its step.</summary>
internal static class StrayBins
{
    private static readonly Thresholds Rule = new();

    /// <summary>The traces that have a place in the cube once the strays are mended, or null if there are no strays or no cube.</summary>
    public static int[]? Mend(TraceFile file, TraceIndex index, int[] traces, CubeBins before)
    {
        var keys = index.Keys;
        bool IsPlaced(int trace) => index.IsLive(trace) || keys[trace] != default;
        int[] placed = Array.FindAll(traces, IsPlaced);
        if (
            MainAxis(Array.ConvertAll(placed, trace => keys[trace].Inline)) is not { } inlines
            || MainAxis(Array.ConvertAll(placed, trace => keys[trace].Crossline)) is not { } crosslines
        )
        {
            return null;
        }
        bool IsStray(int trace) => IsPlaced(trace) && !(inlines.Holds(keys[trace].Inline) && crosslines.Holds(keys[trace].Crossline));
        int[] strays = Array.FindAll(traces, IsStray);
        // A small patch far from the main one is no fault, as long as the two make a cube as they are.
        int most = Math.Max(2, traces.Length / (before.IsArea ? Rule.TracesToAStrayInCube : Rule.TracesToAStray));
        if (strays.Length == 0 || strays.Length > most)
        {
            return null;
        }
        var bins = new CubeBins(keys, index.States, Array.FindAll(traces, trace => !IsStray(trace)));
        if (!bins.IsArea)
        {
            return null;
        }
        string example = $"trace {strays[0] + 1:N0} (inline {keys[strays[0]].Inline}, crossline {keys[strays[0]].Crossline})";
        HashSet<long> taken = [];
        HashSet<int> unplaced = [.. strays.Where(stray => !Place(keys, traces, Array.BinarySearch(traces, stray), bins, taken))];
        file.Warnings.Add(
            $"{file.Path} has {strays.Length:N0} stray inline or crossline numbers, such as in {example}. "
                + (unplaced.Count == 0 ? "Each trace takes the free place beside its neighbours in the file. " : "")
                + (unplaced.Count > 0 ? $"{unplaced.Count:N0} of those traces fit no place, and are copied as they are. " : "")
                + "Correct the headers, or pass --gather-by."
        );
        return Array.FindAll(traces, trace => !unplaced.Contains(trace));
    }

    // The axis of the largest cluster of numbers, at the step of those that several traces have.
    private static KeyAxis? MainAxis(int[] numbers)
    {
        Dictionary<int, int> counts = [];
        double mostLines = 100 + 20 * Math.Sqrt(numbers.Length);
        foreach (int number in numbers)
        {
            counts[number] = counts.GetValueOrDefault(number) + 1;
            if (counts.Count > mostLines)
            {
                return null;
            }
        }
        int[] lines = [.. counts.Keys];
        Array.Sort(lines);
        int[] common = Array.FindAll(lines, line => counts[line] > Rule.MostOnAStrayLine);
        if (common.Length < 2)
        {
            return null;
        }
        long[] gaps = new long[common.Length - 1];
        for (int i = 0; i < gaps.Length; i++)
        {
            gaps[i] = (long)common[i + 1] - common[i];
        }
        Array.Sort(gaps);
        int[] main = LargestCluster(lines, counts, Rule.FarSteps * gaps[(gaps.Length - 1) / 2]);
        var coarse = KeyAxis.Of(Array.FindAll(main, line => counts[line] > Rule.MostOnAStrayLine));
        return KeyAxis.Of(Array.FindAll(main, line => (line - coarse.First) % coarse.Step == 0));
    }

    private static int[] LargestCluster(int[] lines, Dictionary<int, int> counts, long widestGap)
    {
        Range best = default;
        int most = 0;
        for (int first = 0, end; first < lines.Length; first = end)
        {
            int traces = 0;
            for (end = first; end == first || (end < lines.Length && (long)lines[end] - lines[end - 1] <= widestGap); end++)
            {
                traces += counts[lines[end]];
            }
            if (traces > most)
            {
                best = first..end;
                most = traces;
            }
        }
        return lines[best];
    }

    // A stray keeps whichever of its numbers is good, and takes the other from a neighbour in the file, or one step on from there.
    private static bool Place(TraceKeys[] keys, int[] traces, int position, CubeBins bins, HashSet<long> taken)
    {
        ref var stray = ref keys[traces[position]];
        var (inlines, crosslines) = (bins.Inlines, bins.Crosslines);
        foreach (var (down, along) in (ReadOnlySpan<(int, int)>)[(0, 0), (0, 1), (0, -1), (1, 0), (-1, 0)])
        {
            foreach (int beside in (ReadOnlySpan<int>)[position - 1, position + 1])
            {
                var neighbour = keys[traces[Math.Clamp(beside, 0, traces.Length - 1)]];
                long inline = neighbour.Inline + down * inlines.Step;
                long crossline = neighbour.Crossline + along * crosslines.Step;
                bool agrees =
                    (inline == stray.Inline || !inlines.Holds(stray.Inline))
                    && (crossline == stray.Crossline || !crosslines.Holds(stray.Crossline));
                if (!agrees || !inlines.Holds(inline) || !crosslines.Holds(crossline))
                {
                    continue;
                }
                if (
                    bins.Fold >= Rule.StackedFold
                    || (bins[inlines.IndexOf(inline), crosslines.IndexOf(crossline)] < 0 && taken.Add((inline << 32) + crossline))
                )
                {
                    stray.Inline = (int)inline;
                    stray.Crossline = (int)crossline;
                    return true;
                }
            }
        }
        return false;
    }

    private sealed record Thresholds
    {
        /// <summary>In line steps. Lines that lie so far from the rest are apart from them.</summary>
        public int FarSteps { get; init; } = 8;

        /// <summary>Where the numbers make no cube as they are. With more strays, they are no line numbers.</summary>
        public int TracesToAStray { get; init; } = 10;

        /// <summary>Where they do make one. More strays are a second patch, which is no fault.</summary>
        public int TracesToAStrayInCube { get; init; } = 500;

        /// <summary>In traces. A number that more share is a real line.</summary>
        public int MostOnAStrayLine { get; init; } = 2;

        /// <summary>In traces to a bin. From it on, a stray may join a bin that is taken.</summary>
        public double StackedFold { get; init; } = 1.5;
    }
}
