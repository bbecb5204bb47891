namespace SeisOnnx.Geometry;

/// <summary>Sorts the gathers that are in no order, and cuts each gather or section where it starts again.</summary>
internal sealed class LineRefiner(TraceIndex index, NeighbourMisfit likeness)
{
    private static readonly Thresholds Rule = new();

    public static SurveyGeometry Refine(SurveyGeometry geometry, TraceIndex index, NeighbourMisfit likeness)
    {
        var refiner = new LineRefiner(index, likeness);
        Dictionary<int, Line> odd = [];
        for (int number = 0; number < geometry.Grids.Count; number++)
        {
            var grid = geometry.Grids[number];
            if (!grid.IsCube && grid.Traces >= Rule.FewestTraces)
            {
                var line = refiner.Examine(grid.Cells ?? [.. grid.Members], geometry.Kind == GeometryKind.Section);
                if (line.IsInDoubt || line.Joins.Count > 0)
                {
                    odd[number] = line;
                }
            }
        }
        return odd.Count == 0 ? geometry : refiner.Rearrange(geometry, odd);
    }

    private static IEnumerable<TraceGrid> Parts(TraceGrid grid, Line line)
    {
        int[] cuts = [0, .. line.Joins, line.Traces.Length];
        for (int part = 0; part < cuts.Length - 1; part++)
        {
            string name = line.Joins.Count > 0 ? $"part {part + 1} of {grid.Name}" : grid.Name;
            var piece = TraceGrid.Line(name, line.Traces.AsSpan(cuts[part]..cuts[part + 1]));
            yield return piece with
            {
                Component = grid.Component,
                Part = part,
                PartOf = grid.Name,
            };
        }
    }

    private Line Examine(int[] traces, bool isSection)
    {
        var ground = TracePath.OnTheGround(index, traces);
        var key = TracePath.AlongAKey(index, traces);
        var path = ground is { IsLine: true } ? ground : key;
        var joins = path is null ? [] : LineBreaks.Of(path, index, traces);
        var evidence = path is { IsOnTheGround: true } ? Evidence.Coordinates : Evidence.Key;
        // Parts that coordinates set side by side, such as cables, have their own order.
        bool cables = evidence == Evidence.Coordinates && joins.Count > 0 && ground!.Turns <= 2 * joins.Count;
        bool inDoubt = LineOrder.IsInDoubt(ground, key) && !cables;
        if (joins.Count == 0 && isSection && evidence == Evidence.Key && !inDoubt)
        {
            return new(traces, LineBreaks.Hinted(index, traces), Evidence.Hint, IsInDoubt: false);
        }
        return new(traces, joins, evidence, inDoubt);
    }

    private SurveyGeometry Rearrange(SurveyGeometry geometry, Dictionary<int, Line> odd)
    {
        List<string> findings = [.. geometry.Remarks];
        HashSet<int> sorted = [];
        int[] doubtful = [.. odd.Keys.Where(number => odd[number].IsInDoubt)];
        if (LineOrder.Choose([.. doubtful.Select(number => (odd[number].Traces, odd[number].Joins))], index, likeness) is { } order)
        {
            foreach (int number in doubtful)
            {
                int[] traces = order.Sort(odd[number].Traces, odd[number].Joins.Count > 0);
                if (!traces.SequenceEqual(odd[number].Traces))
                {
                    odd[number] = Examine(traces, isSection: false);
                    sorted.Add(number);
                }
            }
            findings.Add(
                $"The traces are out of order in {sorted.Count:N0} of its gathers or lines, and are taken in order of {order.Name}."
            );
        }
        foreach (var evidence in (ReadOnlySpan<Evidence>)[Evidence.Key, Evidence.Hint])
        {
            Line[] cut = [.. odd.Values.Where(line => line.Evidence == evidence && line.Joins.Count > 0)];
            if (cut.Length > 0 && !AreBreaks(cut, evidence))
            {
                Array.ForEach(cut, line => line.Joins.Clear());
            }
        }
        bool Changed(int number) => sorted.Contains(number) || odd.GetValueOrDefault(number)?.Joins.Count > 0;
        if (!odd.Keys.Any(Changed))
        {
            return geometry;
        }
        List<TraceGrid> grids = [.. geometry.Grids.SelectMany((grid, number) => Changed(number) ? Parts(grid, odd[number]) : [grid])];
        string description = geometry.Description;
        if (grids.Count > geometry.Grids.Count)
        {
            description += $", in {grids.Count:N0} parts of {SurveyGeometry.SizesOf(grids)}";
            findings.Add(
                "Its positions or keys start again, as at the next cable, azimuth sector or line, so each part is processed alone. "
                    + "--gather-by none takes the traces in file order."
            );
        }
        return geometry with { Grids = grids, Description = description, Remarks = findings, Refined = true };
    }

    // Numbers also start again on the next reel of one line. There, the traces on either side are as alike as any other neighbours.
    private bool AreBreaks(Line[] lines, Evidence evidence)
    {
        const int MostTried = 100;
        TracePair Across(int[] traces, int join) =>
            new(traces.Take(join).LastOrDefault(index.IsLive, -1), traces.Skip(join).FirstOrDefault(index.IsLive, -1));
        var tried = lines.Take(MostTried);
        double across = likeness.Misfit(tried.SelectMany(line => line.Joins.Take(MostTried).Select(join => Across(line.Traces, join))));
        double usual = likeness.Misfit(tried.SelectMany(line => NeighbourMisfit.Neighbours(line.Traces)));
        // Where noise hides the answer, a key is believed and a hint is not.
        return evidence == Evidence.Hint
            ? across > Rule.Unlike && across > Rule.OverUsual * usual
            : !(across < Rule.Unlike && across < Rule.OverUsual * usual + Rule.Slack);
    }

    /// <summary>What shows a line's joins, from the surest down.</summary>
    private enum Evidence
    {
        Coordinates,
        Key,
        Hint,
    }

    private sealed record Line(int[] Traces, List<int> Joins, Evidence Evidence, bool IsInDoubt);

    private sealed record Thresholds
    {
        /// <summary>In a gather. Fewer cannot hold two parts.</summary>
        public int FewestTraces { get; init; } = 6;

        /// <summary>A misfit, where unrelated traces have 1. Across a break it is above this.</summary>
        public double Unlike { get; init; } = 0.6;

        /// <summary>Across a break, the misfit is also this many times the usual neighbours'. Noise alone raises both.</summary>
        public double OverUsual { get; init; } = 2;

        /// <summary>A misfit that is allowed on top, so that in very smooth data twice next to nothing is no break.</summary>
        public double Slack { get; init; } = 0.01;
    }
}
