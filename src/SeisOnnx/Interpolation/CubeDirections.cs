using SeisOnnx.Geometry;
using SeisOnnx.Masks;

namespace SeisOnnx.Interpolation;

/// <summary>Chooses the lines of a cube that a network must see, if its inputs already hold what the other direction knows.</summary>
internal static class CubeDirections
{
    // A trace this deep in a gap of its line, as at the middle of a gap of sixteen, is worth a second look from the other direction.
    private const float LeastPrecision = 0.25f;

    /// <summary>
    /// For each kind of gap, the slices of the direction in which live traces lie nearer to it, and those of the other that reach a trace
    /// which the first leaves deep in a gap.
    /// </summary>
    public static int[][] Needed(Panel cube, bool[] live, Func<int, bool> isWanted) =>
        [.. Choose(cube, live, isWanted).Select(chosen => chosen.Slice)];

    /// <summary>The same, each with the traces that it only passes through, if any: those of a kind for which it was not chosen.</summary>
    public static IEnumerable<(int[] Slice, bool[]? Passed)> Choose(Panel cube, bool[] live, Func<int, bool> isWanted)
    {
        var precisions = Gaps.Precisions(cube, live);
        var kinds = GapKinds
            .Of(cube, [.. Enumerable.Range(0, cube.Count).Select(isWanted)])
            .Select(kind => (Traces: kind, Needs: NeededFor(cube, precisions, trace => kind[trace])))
            .ToList();
        return from slice in CubeSlices.Worthwhile(cube, live)
            where kinds.Exists(kind => kind.Needs(slice))
            select (slice, kinds.Find(kind => !kind.Needs(slice)).Traces);
    }

    private static Predicate<int[]> NeededFor(Panel cube, (float Along, float Across)[] precisions, Func<int, bool> isWanted)
    {
        double Total(Func<(float Along, float Across), float> direction) => precisions.Where((_, trace) => isWanted(trace)).Sum(direction);
        // A longer line shows the network fewer edges, which decides between directions that are nearly alike.
        bool along = Total(both => both.Along) * (cube.Traces >= cube.Lines ? 1.2 : 1 / 1.2) >= Total(both => both.Across);
        bool IsNeglected(int trace)
        {
            (float main, float other) = along ? precisions[trace] : (precisions[trace].Across, precisions[trace].Along);
            return isWanted(trace) && main < LeastPrecision && other > 2 * main;
        }
        bool IsMain(int[] slice) => (slice[0] / cube.Traces == slice[1] / cube.Traces) == along;
        return slice => IsMain(slice) ? slice.Any(isWanted) : slice.Any(IsNeglected);
    }
}
