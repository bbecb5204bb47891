using SeisOnnx.Geometry;

namespace SeisOnnx.Pairs;

/// <summary>
/// Cuts a survey into the windows on which a learnt process is taught and applied. Their halos are wide, as a seam would show at the
/// precision that such a model reaches. A cube is processed along its inlines, so its windows are thin.
/// </summary>
internal static class PairWindows
{
    /// <summary>The most lines of a cube that a network sees on each side.</summary>
    public const int MostLinesAside = 2;

    private const int TraceHalo = 32,
        SampleHalo = 96,
        LongestWhole = 1536,
        LongestCut = 1024,
        WidestLine = 1024,
        WidestCube = 256,
        CubeLines = 12;

    // A line of a window is then one tile for the network, which needs no further halos.
    private const int LineSamples = 520_000;

    // Windows start on whole cells of the network's coarsest level, so that it treats a sample alike in each of them.
    private const int TraceCell = 8,
        SampleCell = 16;

    public static IEnumerable<PanelWindow> Of(Survey survey) =>
        from number in Enumerable.Range(0, survey.Geometry.Grids.Count)
        let grid = survey.Geometry.Grids[number]
        let times = survey.Whole(number).Samples
        from lines in Extent.Split(grid.Lines, CubeLines, MostLinesAside)
        from samples in Extent.Split(
            times.Count,
            times.Count <= LongestWhole && !grid.IsCube ? LongestWhole : LongestCut,
            SampleHalo,
            SampleCell
        )
        let widest = Math.Min(
            grid.IsCube ? WidestCube : WidestLine,
            LineSamples / Math.Min(times.Count, times.Count <= LongestWhole ? LongestWhole : LongestCut)
        )
        from traces in Extent.Split(grid.Traces, widest, TraceHalo, TraceCell)
        select new PanelWindow(number, lines, traces, samples.Moved(times.Start)) { GridSize = (grid.Lines, grid.Traces) };
}
