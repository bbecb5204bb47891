namespace SeisOnnx.Geometry;

/// <summary>Names the missing traces that no method can restore.</summary>
internal static class WideGaps
{
    private const int MostNamed = 8;

    /// <summary>The gathers without a live trace, and the gaps that are too wide, given the state of each trace after restoring.</summary>
    public static IEnumerable<string> Warnings(string path, SurveyGeometry geometry, TraceState[] outcome)
    {
        bool Recorded(int trace) => trace >= 0 && outcome[trace] is TraceState.Live or TraceState.Damaged;
        var grids = geometry.Grids.Where(grid => !grid.Members.All(Recorded)).ToLookup(grid => grid.Members.Any(Recorded));
        if (grids[false].Any())
        {
            string names = List([.. grids[false].Select(grid => grid.Name)]);
            yield return $"{path} has no live trace in {names}. Those traces are left as they are.";
        }
        string[] wide = [.. grids[true].SelectMany(grid => TooWide(grid, Recorded))];
        if (wide.Length > 0)
        {
            yield return $"{path} has gaps too wide to restore: {List(wide)}. What is written there is a guess, or is still missing.";
        }
    }

    private static IEnumerable<string> TooWide(TraceGrid grid, Func<int, bool> recorded)
    {
        // The empty places between unevenly spaced traces are no gaps.
        int[] traces = grid.IsCube && grid.Cells is { } cells ? cells : [.. grid.Members];
        bool[] live = [.. traces.Select(recorded)];
        float[] difficulty = DifficultyOf(new Panel(grid.Lines, traces.Length / grid.Lines, 0), live);
        int[] hopeless = [.. Enumerable.Range(0, live.Length).Where(place => traces[place] >= 0 && difficulty[place] > Gaps.Hopeless)];
        if (hopeless.Length == 0)
        {
            return [];
        }
        if (grid.Axes is var (inlines, crosslines))
        {
            string lines = Span(inlines, hopeless.Select(place => place / grid.Traces));
            string across = Span(crosslines, hopeless.Select(place => place % grid.Traces));
            return [$"{hopeless.Length:N0} traces of {grid.Name} within inlines {lines} and crosslines {across}"];
        }
        var near = Gaps.Neighbours(live);
        string Name(int place)
        {
            bool before = near[place].Left < place;
            bool after = near[place].Right > place;
            int first = before ? near[place].Left + 1 : 0;
            int last = after ? near[place].Right - 1 : live.Length - 1;
            return $"traces {traces[first] + 1} to {traces[last] + 1} ({grid.Name})" + (before && after ? "" : " beyond its live traces");
        }
        return hopeless.Where(place => traces[place] >= 0).Select(Name).Distinct();
    }

    // Where a dead inline crosses a dead crossline, neither has a live trace. That place is restored from the restored ones around it.
    private static float[] DifficultyOf(Panel shape, bool[] live)
    {
        float[] direct = Gaps.Difficulty(shape, live);
        if (!direct.Contains(float.PositiveInfinity))
        {
            return direct;
        }
        float[] second = Gaps.Difficulty(shape, Array.ConvertAll(direct, value => value <= Gaps.Hopeless));
        return [.. direct.Select((value, place) => float.IsFinite(value) ? value : second[place])];
    }

    private static string Span(KeyAxis axis, IEnumerable<int> places) =>
        $"{axis.First + axis.Step * places.Min()} to {axis.First + axis.Step * places.Max()}";

    private static string List(string[] names) =>
        string.Join(", ", names.Take(MostNamed)) + (names.Length > MostNamed ? $" and {names.Length - MostNamed:N0} more" : "");
}
