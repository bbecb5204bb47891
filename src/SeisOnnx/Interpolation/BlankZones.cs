namespace SeisOnnx.Interpolation;

/// <summary>The samples of one trace from <paramref name="First"/> up to, but without, <paramref name="End"/>.</summary>
internal readonly record struct SampleRun(int Trace, int First, int End)
{
    public int Length => End - First;
}

/// <summary>Finds the patches of zeros, or of NaN, in a panel: runs of such samples that overlap from one live trace to the next.</summary>
internal static class BlankZones
{
    /// <summary>Each zone's runs, in order of their traces. A zone stays within one line.</summary>
    public static IEnumerable<SampleRun[]> Find(Panel panel, bool[] live, Func<float, bool> isBlank)
    {
        List<SampleRun> runs = [];
        // The runs form a disjoint-set forest.
        List<int> parents = [];
        int Root(int run)
        {
            while (parents[run] != run)
            {
                run = parents[run] = parents[parents[run]];
            }
            return run;
        }
        for (int trace = 0, earlier = 0; trace < panel.Count; trace++)
        {
            earlier = trace % panel.Traces == 0 ? runs.Count : earlier;
            if (!live[trace])
            {
                continue;
            }
            int own = runs.Count;
            AddRuns(runs, trace, panel[trace], isBlank);
            parents.AddRange(Enumerable.Range(own, runs.Count - own));
            for (int a = earlier, b = own; a < own && b < runs.Count; )
            {
                if (runs[a].First <= runs[b].End && runs[b].First <= runs[a].End)
                {
                    parents[Root(b)] = Root(a);
                }
                (runs[a].End < runs[b].End ? ref a : ref b)++;
            }
            earlier = own;
        }
        return Enumerable.Range(0, runs.Count).GroupBy(Root, run => runs[run]).Select(zone => zone.ToArray());
    }

    /// <summary>How many traces a zone has runs in.</summary>
    public static int Width(SampleRun[] zone) => zone.DistinctBy(run => run.Trace).Count();

    private static void AddRuns(List<SampleRun> runs, int trace, ReadOnlySpan<float> samples, Func<float, bool> isBlank)
    {
        for (int first = 0, end; first < samples.Length; first = end + 1)
        {
            for (end = first; end < samples.Length && isBlank(samples[end]); )
            {
                end++;
            }
            if (end > first)
            {
                runs.Add(new(trace, first, end));
            }
        }
    }
}
