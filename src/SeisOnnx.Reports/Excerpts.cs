using SeisOnnx.Geometry;
using SeisOnnx.Numerics;

namespace SeisOnnx.Reports;

/// <summary>Chooses what to look at in a survey: gathers, inlines, or stretches of a section. Each is a grid of one line.</summary>
internal static class Excerpts
{
    /// <summary>The gathers, inlines or runs of a section that some traces make up.</summary>
    /// <param name="survey">The file.</param>
    /// <param name="selected">Its traces in rising order, or null for all.</param>
    public static TraceGrid[] Of(Survey survey, int[]? selected)
    {
        bool IsSelected(int trace) => trace >= 0 && (selected is null || Array.BinarySearch(selected, trace) >= 0);
        var grids = survey.Geometry.Grids;
        return survey.Geometry.Kind switch
        {
            GeometryKind.Section when !HasGathers(survey) => [.. grids.SelectMany(grid => Runs(grid, IsSelected))],
            GeometryKind.Cube => [.. grids.SelectMany(grid => grid.Axes is null ? Runs(grid, IsSelected) : Inlines(grid, IsSelected))],
            _ => Gathers(survey, selected ?? Enumerable.Range(0, survey.Traces), GatherNumbers.In(survey)),
        };
    }

    /// <summary>Some traces by their gathers, with each component's traces together. Auxiliary traces are left out.</summary>
    public static TraceGrid[] Gathers(Survey survey, IEnumerable<int> traces, GatherNumbers numbers) =>
        [
            .. traces
                .Where(trace => numbers.Of(trace) is not null && survey.Table.Roles[trace] != TraceRole.Auxiliary)
                .GroupBy(numbers.Of)
                .Select(gather =>
                    TraceGrid.Line($"{numbers.Name} {gather.Key}", [.. gather.OrderBy(trace => survey.Table.Components[trace])])
                ),
        ];

    /// <summary>A bounded sample of the fuller ones, from all through the survey.</summary>
    /// <param name="all">What <see cref="Of"/> gave.</param>
    /// <param name="most">How many are wanted.</param>
    /// <param name="widest">The most traces in one. Wider ones are cut into stretches.</param>
    /// <param name="matters">Those without any such trace are passed over, unless none has one.</param>
    public static TraceGrid[] Sample(IEnumerable<TraceGrid> all, int most, int widest, Func<int, bool> matters)
    {
        TraceGrid[] stretches = [.. all.SelectMany(line => Stretches(line, widest))];
        var wanted = Array.FindAll(stretches, line => line.Members.Any(matters));
        wanted = wanted.Length > 0 ? wanted : stretches;
        int usual = Statistics.Quantile(wanted.Select(line => line.Members.Count()).DefaultIfEmpty(), 0.75);
        return Subsample.Evenly(Array.FindAll(wanted, line => 2 * line.Members.Count() >= usual), most);
    }

    /// <summary>Of a sample, those with the middling changes, and then those with the largest. Each says which it is.</summary>
    public static (TraceGrid Line, string Reason)[] Choose(IReadOnlyList<TraceGrid> sample, Func<int, double> change, int count)
    {
        int[] rising = [.. Enumerable.Range(0, sample.Count).OrderBy(change)];
        count = Math.Min(count, rising.Length);
        int largest = count / 2;
        int typical = count - largest;
        int first = Math.Min((rising.Length - typical) / 2, rising.Length - count);
        return
        [
            .. rising.Skip(first).Take(typical).Select(i => (sample[i], "typical")),
            .. rising.TakeLast(largest).Reverse().Select(i => (sample[i], "changed most")),
        ];
    }

    // A line of few channels is processed in common-channel sections, but its user knows it by its shots.
    private static bool HasGathers(Survey survey)
    {
        var keys = survey.Index.Keys;
        if (survey.Geometry.Grids.Count == 1 || keys.All(key => key.Offset == keys[0].Offset))
        {
            return false;
        }
        int gathers = Enumerable.Range(0, survey.Traces).Select(GatherNumbers.In(survey).Of).Distinct().Count();
        return gathers > 1 && 2 * gathers <= survey.Traces;
    }

    private static IEnumerable<TraceGrid> Runs(TraceGrid section, Func<int, bool> isSelected)
    {
        List<int> run = [];
        foreach (int trace in section.Members.Append(-1))
        {
            if (isSelected(trace))
            {
                run.Add(trace);
            }
            else if (run.Count > 0)
            {
                yield return Run([.. run]);
                run.Clear();
            }
        }
    }

    private static TraceGrid Run(int[] traces) =>
        TraceGrid.Line(traces.Length == 1 ? $"trace {traces[0] + 1}" : $"traces {traces.Min() + 1} to {traces.Max() + 1}", traces);

    private static IEnumerable<TraceGrid> Inlines(TraceGrid cube, Func<int, bool> isSelected)
    {
        var (inlines, crosslines) = cube.Axes!.Value;
        for (int line = 0; line < cube.Lines; line++)
        {
            int[] cells = [.. Enumerable.Range(0, cube.Traces).Select(place => isSelected(cube[line, place]) ? cube[line, place] : -1)];
            int first = Array.FindIndex(cells, trace => trace >= 0);
            if (first >= 0)
            {
                long number = inlines.First + inlines.Step * line;
                var whole = new TraceGrid($"inline {number}", 1, cells.Length, 0) { Cells = cells, Axes = (new(number, 1, 1), crosslines) };
                yield return Part(whole, first, Array.FindLastIndex(cells, trace => trace >= 0) - first + 1);
            }
        }
    }

    private static IEnumerable<TraceGrid> Stretches(TraceGrid line, int widest)
    {
        var parts = Extent.Split(line.Traces, widest, 0);
        bool isRun = line.Name.StartsWith("traces ", StringComparison.Ordinal);
        TraceGrid Named(TraceGrid part, int i) =>
            isRun ? Run([.. part.Members]) : part with { Name = $"{line.Name}, part {i + 1} of {parts.Length}" };
        return parts.Length == 1 ? [line] : parts.Select(part => Part(line, part.Start, part.Count)).Select(Named);
    }

    private static TraceGrid Part(TraceGrid line, int first, int count)
    {
        int[] cells = [.. Enumerable.Range(first, count).Select(place => line[0, place])];
        return new(line.Name, 1, count, cells.Where(trace => trace >= 0).DefaultIfEmpty().Min())
        {
            Cells = cells,
            Axes = line.Axes is var (inline, crosslines)
                ? (inline, new KeyAxis(crosslines.First + crosslines.Step * first, crosslines.Step, count))
                : null,
        };
    }
}
