using SeisOnnx.Geometry;

namespace SeisOnnx.Interpolation;

/// <summary>Chooses the lines of a cube that a network must see, if its inputs already hold what the other direction knows.</summary>
internal static class CubeDirections
{
    // A trace this deep in a gap of its line, as at the middle of a gap of sixteen, is worth a second look from the other direction.
    private const float LeastPrecision = 0.25f;

    /// <summary>
    /// The slices of the direction in which live traces lie nearer to the missing ones, and those of the other that reach a trace
    /// which the first leaves deep in a gap.
    /// </summary>
    public static int[][] Needed(Panel cube, bool[] live, Func<int, bool> isWanted)
    {
        var precisions = Gaps.Precisions(cube, live);
        double Total(Func<(float Along, float Across), float> direction) => precisions.Where((_, trace) => isWanted(trace)).Sum(direction);
        // A longer line shows the network fewer edges, which decides between directions that are nearly alike.
        bool along = Total(both => both.Along) * (cube.Traces >= cube.Lines ? 1.2 : 1 / 1.2) >= Total(both => both.Across);
        bool IsNeglected(int trace)
        {
            (float main, float other) = along ? precisions[trace] : (precisions[trace].Across, precisions[trace].Along);
            return isWanted(trace) && main < LeastPrecision && other > 2 * main;
        }
        bool IsMain(int[] slice) => (slice[0] / cube.Traces == slice[1] / cube.Traces) == along;
        return [.. CubeSlices.Worthwhile(cube, live).Where(slice => IsMain(slice) || slice.Any(IsNeglected))];
    }
}
