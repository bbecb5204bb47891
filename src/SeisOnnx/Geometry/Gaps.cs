using SeisOnnx.Interpolation;

namespace SeisOnnx.Geometry;

/// <summary>How hard the missing traces are to restore, judged by their distance from live ones.</summary>
internal static class Gaps
{
    /// <summary>The difficulty at the middle of a gap of 24 traces, which is half a Wiener window and more than the default model was trained on.</summary>
    public const float Hopeless = 6.25f;

    private const int MostNamed = 8;

    /// <summary>At each trace of a line, the variance of a random walk that is tied down at the live ones: a half for a single missing trace.</summary>
    public static float[] Variances(bool[] live) =>
        [
            .. LinearInterpolation
                .Neighbours(live)
                .Select(
                    (near, i) =>
                        near.Left < 0 ? float.PositiveInfinity
                        : near.Left == near.Right ? Math.Abs(i - near.Left)
                        : (float)(i - near.Left) * (near.Right - i) / (near.Right - near.Left)
                ),
        ];

    /// <summary>The same for every trace of a panel, with a cube's two directions combined.</summary>
    public static float[] Difficulty(Panel shape, bool[] live) =>
        Array.ConvertAll(Precisions(shape, live), both => 1 / (both.Along + both.Across));

    /// <summary>One over the variance, along each trace's line and across the lines.</summary>
    public static (float Along, float Across)[] Precisions(Panel shape, bool[] live)
    {
        var precisions = new (float Along, float Across)[shape.Count];
        foreach (var (number, slice) in shape.Slices().Index())
        {
            foreach (var (i, variance) in Variances(Array.ConvertAll(slice, trace => live[trace])).Index())
            {
                (number < shape.Lines ? ref precisions[slice[i]].Along : ref precisions[slice[i]].Across) = 1 / variance;
            }
        }
        return precisions;
    }

    /// <summary>Names the gathers without a live trace, and the gaps that are too wide, given the state of each trace after restoring.</summary>
    public static IEnumerable<string> Warnings(Survey survey, TraceState[] outcome)
    {
        bool Recorded(int trace) => trace >= 0 && outcome[trace] is TraceState.Live or TraceState.Damaged;
        var grids = survey.Geometry.Grids.Where(grid => !grid.Members.All(Recorded)).ToLookup(grid => grid.Members.Any(Recorded));
        if (grids[false].Any())
        {
            yield return $"{survey.Path} has no live trace in {List([.. grids[false].Select(grid => grid.Name)])}. Those traces are left as they are.";
        }
        string[] wide = [.. grids[true].SelectMany(grid => TooWide(grid, Recorded))];
        if (wide.Length > 0)
        {
            yield return $"{survey.Path} has gaps too wide to restore: {List(wide)}. What is written there is a guess, or is still missing.";
        }
    }

    private static IEnumerable<string> TooWide(TraceGrid grid, Func<int, bool> recorded)
    {
        int[] traces = grid.Cells ?? [.. grid.Members];
        bool[] live = [.. traces.Select(recorded)];
        float[] difficulty = Difficulty(new Panel(grid.Lines, grid.Traces, 0), live);
        int[] hopeless = [.. Enumerable.Range(0, live.Length).Where(place => traces[place] >= 0 && difficulty[place] > Hopeless)];
        if (hopeless.Length > 0 && grid.Axes is var (inlines, crosslines))
        {
            static string Span(KeyAxis axis, IEnumerable<int> places) =>
                $"{axis.First + axis.Step * places.Min()} to {axis.First + axis.Step * places.Max()}";
            return
            [
                $"{hopeless.Length:N0} traces of {grid.Name} within inlines {Span(inlines, hopeless.Select(p => p / grid.Traces))} and crosslines {Span(crosslines, hopeless.Select(p => p % grid.Traces))}",
            ];
        }
        var near = LinearInterpolation.Neighbours(hopeless.Length > 0 ? live : []);
        return hopeless
            .Select(p => (First: near[p].Left < p ? near[p].Left + 1 : 0, End: near[p].Right > p ? near[p].Right : live.Length))
            .Distinct()
            .Select(gap => $"traces {grid.First + gap.First + 1} to {grid.First + gap.End} ({grid.Name})");
    }

    private static string List(string[] names) =>
        string.Join(", ", names.Take(MostNamed)) + (names.Length > MostNamed ? $" and {names.Length - MostNamed:N0} more" : "");
}
