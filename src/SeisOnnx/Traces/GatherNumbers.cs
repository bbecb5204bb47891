using SeisOnnx.Geometry;

namespace SeisOnnx;

/// <summary>The numbers by which a user knows a file's gathers.</summary>
/// <param name="Name">Such as "shot".</param>
/// <param name="Of">The number of a trace's gather, or null if it is in none.</param>
internal sealed record GatherNumbers(string Name, Func<int, int?> Of)
{
    /// <summary>The key that the survey is grouped by: its shots or CDPs, a cube's inlines, or the gathers of an array counted from one.</summary>
    public static GatherNumbers In(Survey survey)
    {
        var keys = survey.Index.Keys;
        var geometry = survey.Geometry;
        if (geometry.Kind == GeometryKind.Cube || keys.Length == 0)
        {
            return ByPlace(survey);
        }
        if (GatherKey.Parse(survey.Options) is { Field: not null } chosen)
        {
            return new(chosen.Name, trace => keys[trace].Chosen);
        }
        if (geometry.Kind == GeometryKind.Prestack3D && !geometry.FoundShots)
        {
            return new("inline", trace => keys[trace].Inline);
        }
        // The file is sorted by the key that changes less often, whatever its traces are processed beside. A key that never changes is
        // unset, unless it is that of one gather. In a stack both change with every trace, and the gathers are its CDPs.
        int Changes(Func<TraceKeys, int> key) =>
            Enumerable.Range(1, keys.Length - 1).Count(trace => key(keys[trace]) != key(keys[trace - 1]));
        bool isGather = Changes(key => key.Offset) > 0;
        int Rank(Func<TraceKeys, int> key) =>
            Changes(key) is > 0 and var changes ? changes
            : isGather && key(keys[0]) != 0 ? 0
            : int.MaxValue;
        bool byShot = geometry.FoundShots || Rank(key => key.Shot) < Rank(key => key.Cdp);
        return byShot ? new("shot", trace => keys[trace].Shot) : new("CDP", trace => keys[trace].Cdp);
    }

    private static GatherNumbers ByPlace(Survey survey)
    {
        var numbers = new int?[survey.Traces];
        foreach (var (i, grid) in survey.Geometry.Grids.Index())
        {
            for (int place = 0; place < grid.Places; place++)
            {
                int line = place / grid.Traces;
                int number = grid.Axes is var (inlines, _) ? (int)(inlines.First + inlines.Step * line) : i + 1;
                foreach (int trace in (grid.Duplicates?[place] ?? []).Append(grid[line, place % grid.Traces]).Where(trace => trace >= 0))
                {
                    numbers[trace] = number;
                }
            }
        }
        return new(survey.Geometry.Kind == GeometryKind.Cube ? "inline" : "gather", trace => numbers[trace]);
    }
}
