using SeisOnnx.ML.Steps;
using SeisOnnx.Prestack;
using SeisOnnx.Reports;

namespace SeisOnnx.ML.Operations;

/// <summary>Says which grid was filled, and shows its gathers, stations and fold beside the recorded ones.</summary>
internal sealed class GridReport(KrigingModel model, FinishedPass done) : KrigingReport(model)
{
    private readonly GridPlan _plan = (GridPlan)done.Plan;

    public override IEnumerable<object> Findings =>
        base.Findings.Append(
            new GridFindings
            {
                Inlines = Grid.Inlines,
                Crosslines = Grid.Crosslines,
                Offsets = Grid.Offsets,
                BinMetres = Grid.Bin,
                OffsetStepMetres = Grid.OffsetStep,
                AzimuthDegrees = Grid.Frame.Azimuth,
            }
        );

    private BinGrid Grid => _plan.Grid;

    public override void Describe(Result result)
    {
        string bins = Grid.Inlines == 1 ? $"{Grid.Crosslines:N0} CDPs" : $"{Grid.Inlines:N0} inlines x {Grid.Crosslines:N0} crosslines";
        result.Add(
            "Grid",
            $"{bins} {Grid.Bin:G6} m apart toward {Grid.Frame.Azimuth:F1} degrees, each with {Grid.Offsets:N0} offsets in steps of {Grid.OffsetStep:G6} m",
            ("inlines", Grid.Inlines),
            ("crosslines", Grid.Crosslines),
            ("offsets", Grid.Offsets),
            ("binMetres", Grid.Bin),
            ("offsetStepMetres", Grid.OffsetStep),
            ("azimuthDegrees", Grid.Frame.Azimuth)
        );
        int dead = Grid.Count - _plan.Cells.Length;
        result.Add(
            "Cells",
            $"{_plan.Cells.Length:N0} made from {_plan.Set.Live.Length:N0} traces; {dead:N0} lie beyond the recorded ones, and are dead"
        );
        base.Describe(result);
    }

    public override IReadOnlyList<PageSection> Pictures(Survey? truth)
    {
        var set = _plan.Set;
        var before = new PrestackView(set.Live, trace => set.Stations[trace], traces => set.Read(traces).Samples);
        var after = new PrestackView(_plan.Cells, Grid.StationsOf, ReadCells);
        int middle = (Grid.Inlines / 2 * Grid.Crosslines + Grid.Crosslines / 2) * Grid.Offsets + Grid.Offsets / 2;
        var focus = Grid.StationsOf(_plan.Cells.MinBy(cell => Math.Abs(cell - middle)));
        return new PrestackPictures(before, after, Scales, (set.Read([set.Live[0]]).Start, set.Interval), Grid.Bin).All(focus);
    }

    private Panel ReadCells(int[] cells)
    {
        var layout = done.Output.Layout;
        var panel = new Panel(1, cells.Length, layout.Samples);
        byte[] record = new byte[layout.RecordBytes];
        foreach (var (i, cell) in cells.Index())
        {
            done.Output.ReadRecords(cell, record);
            layout.Codec.Decode(record.AsSpan(layout.HeaderBytes), panel[i]);
        }
        return panel;
    }
}
