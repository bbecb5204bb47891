using SeisOnnx.Geometry;

namespace SeisOnnx.ML.Operations;

/// <summary>One row for each gather, or stretch of a line or an inline. Traces stay whole, as hum and bad channels are judged over all their length.</summary>
internal static class CleaningRows
{
    private const int MostSamples = 1 << 19;
    private const int LongestTrace = 1 << 14;

    public static PanelWindow[] WholeTraces(Survey survey) =>
        [
            .. from grid in survey.Geometry.Grids.Index()
            let times = survey.Whole(grid.Index).Samples
            from line in Enumerable.Range(0, grid.Item.Lines)
            from traces in Extent.Split(grid.Item.Traces, Math.Clamp(MostSamples / times.Count, 128, 1024), halo: 24)
            from samples in Extent.Split(times.Count, LongestTrace, halo: 512)
            select new PanelWindow(grid.Index, new(line, 1, line, 1), traces, samples.Moved(times.Start))
            {
                GridSize = (grid.Item.Lines, grid.Item.Traces),
            },
        ];
}
