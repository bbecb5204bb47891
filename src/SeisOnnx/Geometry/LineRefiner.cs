namespace SeisOnnx.Geometry;

/// <summary>Sorts the gathers that are in no order, and cuts each gather or section where it starts again.</summary>
internal sealed class LineRefiner(TraceIndex index, Likeness likeness)
{
    private const int FewestTraces = 6;

    public static SurveyGeometry Refine(SurveyGeometry geometry, TraceIndex index, Likeness likeness)
    {
        var refiner = new LineRefiner(index, likeness);
        Dictionary<int, Line> odd = [];
        for (int number = 0; number < geometry.Grids.Count; number++)
        {
            var grid = geometry.Grids[number];
            if (!grid.IsCube && grid.Traces >= FewestTraces)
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
            yield return piece with { Component = grid.Component, Part = part, PartOf = grid.Name };
        }
    }

    private Line Examine(int[] traces, bool isSection)
    {
        var ground = TracePath.OnTheGround(index, traces);
        var key = TracePath.AlongAKey(index, traces);
        var path = ground is { IsLine: true } ? ground : key;
        var joins = path is null ? [] : Joins.Of(path, index, traces);
        bool byCoordinates = path is { IsOnTheGround: true };
        if (joins.Count == 0 && isSection && !byCoordinates)
        {
            joins = Joins.OfSequence(index, traces);
        }
        // Parts that coordinates set side by side, such as cables, have their own order.
        bool inDoubt = LineOrder.IsInDoubt(ground, key) && !(byCoordinates && joins.Count > 0 && ground!.Turns <= 2 * joins.Count);
        return new(traces, joins, byCoordinates, inDoubt);
    }

    private SurveyGeometry Rearrange(SurveyGeometry geometry, Dictionary<int, Line> odd)
    {
        List<string> findings = [.. geometry.Findings];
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
            findings.Add($"The traces are out of order in {sorted.Count:N0} of its gathers or lines, and are taken in order of {order.Name}.");
        }
        if (!AreBreaks([.. odd.Values.Where(line => !line.ByCoordinates)]))
        {
            odd.Values.Where(line => !line.ByCoordinates).ToList().ForEach(line => line.Joins.Clear());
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
        return geometry with { Grids = grids, Description = description, Findings = findings, Refined = true };
    }

    // Numbers also start again on the next reel of one line. There, the traces on either side are as alike as any other neighbours.
    private bool AreBreaks(Line[] lines)
    {
        TracePair Across(int[] traces, int join) =>
            new(traces.Take(join).LastOrDefault(index.IsLive, -1), traces.Skip(join).FirstOrDefault(index.IsLive, -1));
        var cut = lines.Where(line => line.Joins.Count > 0).Take(100).ToArray();
        double across = likeness.Misfit(cut.SelectMany(line => line.Joins.Take(100).Select(join => Across(line.Traces, join))));
        double usual = likeness.Misfit(cut.SelectMany(line => Likeness.Neighbours(line.Traces)));
        return !(across < 0.6 && across < 2 * usual + 0.01);
    }

    private sealed record Line(int[] Traces, List<int> Joins, bool ByCoordinates, bool IsInDoubt);
}
