using SeisOnnx.Enhancement;
using SeisOnnx.ML.Steps;

namespace SeisOnnx.ML.Operations;

/// <summary>Finds one band edge for each section, cube or gather that is cut into several panels, so that they are all sharpened alike.</summary>
internal sealed class BandEdgeSupplement(RowPlan plan, Func<double[], double> findCorner) : Supplement
{
    public override IEnumerable<RowBatch> Extend(RowBatch rows, Work work)
    {
        var wanted = rows.Items.Select(item => rows.Window(item).Grid).ToHashSet();
        Dictionary<int, double> edges = [];
        foreach (var panels in plan.Windows.GroupBy(window => window.Grid).Where(grid => wanted.Contains(grid.Key) && grid.Count() > 1))
        {
            var random = new SeededRandom(0);
            var sampled = panels.OrderBy(_ => random.Uniform()).Take(BandEdgeStage.SampledPanels);
            edges[panels.Key] = findCorner(BandEdge.Sampled(plan.Survey, [.. sampled], work));
        }
        return [rows.Adding((window, row) => row.BandEdge = edges.GetValueOrDefault(window.Grid))];
    }
}
