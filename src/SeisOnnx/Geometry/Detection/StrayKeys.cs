using SeisOnnx.Files;

namespace SeisOnnx.Geometry;

/// <summary>Mends, in the index only, a wild shot or CDP number that would cut a gather in two or tear a line apart.</summary>
internal static class StrayKeys
{
    private static readonly Thresholds Rule = new();

    /// <summary>Tells whether it mended any.</summary>
    public static bool Mend(TraceFile file, TraceIndex index, int[] traces)
    {
        var keys = index.Keys;
        bool shots = Mend(file, index, traces, "shot", trace => keys[trace].Shot, (trace, value) => keys[trace].Shot = value);
        bool cdps = Mend(file, index, traces, "CDP", trace => keys[trace].Cdp, (trace, value) => keys[trace].Cdp = value);
        return shots || cdps;
    }

    private static bool Mend(TraceFile file, TraceIndex index, int[] traces, string name, Func<int, int> key, Action<int, int> set)
    {
        int[] values = new int[traces.Length];
        for (int i = 0; i < values.Length; i++)
        {
            values[i] = key(traces[i]);
        }
        List<int> strays = [];
        for (int i = 2; i < values.Length - 2; i++)
        {
            long step = (long)values[i - 1] - values[i - 2];
            long miss = Math.Abs(values[i] - (values[i - 1] + step));
            if (miss > Rule.FarSteps * Math.Abs(step) && values[i + 1] == values[i - 1] + 2 * step && values[i + 2] == values[i + 1] + step)
            {
                strays.Add(i);
            }
        }
        return strays.Count > 0 && Mend(file, index, traces, name, values, strays, set);
    }

    private static bool Mend(
        TraceFile file,
        TraceIndex index,
        int[] traces,
        string name,
        int[] values,
        List<int> found,
        Action<int, int> set
    )
    {
        // Two traces that have changed places are for sorting to put right.
        int Expected(int i) => (int)(((long)values[i - 1] + values[i + 1]) / 2);
        HashSet<int> vacant = [.. found.Where(i => values[i - 1] != values[i + 1]).Select(Expected)];
        bool IsBlank(int i) => values[i] == 0 && !index.IsLive(traces[i]);
        int[] blank = [.. found.Where(IsBlank)];
        int[] wild = [.. found.Where(i => !IsBlank(i) && !vacant.Contains(values[i]))];
        if (wild.Length > Math.Max(1, traces.Length / Rule.TracesToAStray))
        {
            wild = [];
        }
        if (wild.Length > 0)
        {
            file.Warnings.Add(
                $"{file.Path} has {wild.Length:N0} stray {name} numbers, such as {values[wild[0]]} in trace {traces[wild[0]] + 1:N0}, "
                    + $"which is taken for {Expected(wild[0])} like its neighbours. The headers are copied as they are."
            );
        }
        foreach (int i in blank.Concat(wild))
        {
            set(traces[i], Expected(i));
        }
        return blank.Length + wild.Length > 0;
    }

    private sealed record Thresholds
    {
        /// <summary>A number that departs from its neighbours more often is a pattern, such as a shot point on every tenth trace.</summary>
        public int TracesToAStray { get; init; } = 200;

        /// <summary>In steps of the key. A CDP so far from where it belongs is not merely out of order.</summary>
        public int FarSteps { get; init; } = 8;
    }
}
