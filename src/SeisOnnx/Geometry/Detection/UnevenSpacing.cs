using SeisOnnx.Numerics;

namespace SeisOnnx.Geometry;

/// <summary>
/// Every method takes neighbouring places to be evenly spaced. So an unevenly spaced gather with traces to restore is laid on a
/// finer grid, each trace at the place nearest to its position, with empty places between.
/// </summary>
internal static class UnevenSpacing
{
    private static readonly Thresholds Rule = new();

    public static SurveyGeometry Apply(SurveyGeometry geometry, TraceIndex index, NeighbourMisfit likeness)
    {
        Dictionary<int, double[]> uneven = [];
        for (int number = 0; number < geometry.Grids.Count && index.Marks.Length > 0; number++)
        {
            var grid = geometry.Grids[number];
            if (!grid.IsCube && grid.Traces >= Rule.FewestTraces && UnevenSteps(index, grid.Cells ?? [.. grid.Members]) is { } steps)
            {
                uneven[number] = steps;
            }
        }
        return uneven.Count == 0 ? geometry : Spread(geometry, uneven, likeness);
    }

    // The distance from each trace to the next, if some are missing and the distance often changes by half or more.
    private static double[]? UnevenSteps(TraceIndex index, int[] traces)
    {
        if (Array.TrueForAll(traces, index.IsLive))
        {
            return null;
        }
        var path = TracePath.OnTheGround(index, traces) is { IsLine: true } ground ? ground : TracePath.AlongAKey(index, traces);
        if (path is not { IsLine: true })
        {
            return null;
        }
        int changes = 0;
        for (int point = 2; point < path.Points.Length; point++)
        {
            double ratio = path.StepsTo(point) / path.StepsTo(point - 1);
            changes += ratio > Rule.StepRatio || ratio < 1 / Rule.StepRatio ? 1 : 0;
        }
        return changes > Math.Max(Rule.FewestChanges, Rule.ShareOfChanges * path.Points.Length)
            ? StepsOf(path.WithoutStrays(Rule.WidestStep), traces.Length)
            : null;
    }

    private static double[] StepsOf(TracePath path, int traces)
    {
        double[] steps = new double[traces - 1];
        Array.Fill(steps, 1);
        for (int point = 1; point < path.Points.Length; point++)
        {
            steps.AsSpan(path.Places[point - 1]..path.Places[point]).Fill(path.StepsTo(point));
        }
        return steps;
    }

    private static SurveyGeometry Spread(SurveyGeometry geometry, Dictionary<int, double[]> uneven, NeighbourMisfit likeness)
    {
        // Coordinates that are rounded or noisy look uneven too, but then far neighbours are as alike as near ones.
        IEnumerable<TracePair> Third(bool far) =>
            uneven.SelectMany(gather =>
                NeighbourMisfit
                    .Neighbours([.. geometry.Grids[gather.Key].Members])
                    .Select((pair, i) => (Pair: pair, Step: gather.Value[i]))
                    .OrderBy(neighbours => far ? -neighbours.Step : neighbours.Step)
                    .Take(gather.Value.Length / 4)
                    .Select(neighbours => neighbours.Pair)
            );
        double near = likeness.Misfit(Third(far: false));
        double far = likeness.Misfit(Third(far: true));
        if (!(far > Rule.FarOverNear * near))
        {
            return geometry;
        }
        // Smooth data can be restored so well that the rounding of its positions would show.
        int fineness = near < Rule.SmoothMisfit ? 6 : 3;
        return geometry with
        {
            Grids =
            [
                .. geometry.Grids.Select((grid, number) => uneven.TryGetValue(number, out var steps) ? Lay(grid, steps, fineness) : grid),
            ],
            Refined = true,
            Remarks =
            [
                .. geometry.Remarks,
                $"The traces are unevenly spaced in {uneven.Count:N0} of its gathers or lines, and are restored at their true positions.",
            ],
        };
    }

    private static TraceGrid Lay(TraceGrid grid, double[] steps, int fineness)
    {
        double mean = steps.Average(step => Math.Min(step, Rule.WidestStep / 4.0));
        double shortest = Statistics.Quantile(steps, 0.1);
        // Where the traces are those that are left of a regular line, its own spacing is the grid.
        bool regular =
            shortest > mean / fineness && steps.All(step => Math.Abs(step / shortest - Math.Round(step / shortest)) < Rule.OffGrid);
        double spacing = regular ? shortest : mean / fineness;
        int[] traces = [.. grid.Members];
        List<int> cells = [traces[0]];
        double position = 0;
        for (int i = 0; i < steps.Length; i++)
        {
            position += Math.Min(steps[i] / spacing, Rule.WidestStep);
            cells.AddRange(Enumerable.Repeat(-1, Math.Max(0, (int)Math.Round(position) - cells.Count)));
            cells.Add(traces[i + 1]);
        }
        return grid with { Traces = cells.Count, Cells = [.. cells] };
    }

    private sealed record Thresholds
    {
        /// <summary>In a gather. Fewer have too few steps to show a pattern.</summary>
        public int FewestTraces { get; init; } = 8;

        /// <summary>In places. A wider gap would only cost time: no method sees across it.</summary>
        public int WidestStep { get; init; } = 24;

        /// <summary>From one step to the next, either way. Rounded coordinates change it by less.</summary>
        public double StepRatio { get; init; } = 1.5;

        /// <summary>Of the steps. Fewer changes are gaps in an even line.</summary>
        public double ShareOfChanges { get; init; } = 0.15;

        /// <summary>The same as a count, for short gathers: two gaps make four changes.</summary>
        public int FewestChanges { get; init; } = 4;

        /// <summary>The misfit of far neighbours over that of near ones. Where only the headers are uneven, it is about 1.</summary>
        public double FarOverNear { get; init; } = 1.3;

        /// <summary>Between near neighbours, where unrelated traces have 1. Smoother data gets the finer grid.</summary>
        public double SmoothMisfit { get; init; } = 0.05;

        /// <summary>In spacings: how far the steps may miss whole multiples, for the line to be a regular one with gaps.</summary>
        public double OffGrid { get; init; } = 0.15;
    }
}
