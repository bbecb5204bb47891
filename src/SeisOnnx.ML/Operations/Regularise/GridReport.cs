using SeisOnnx.Geometry;
using SeisOnnx.ML.Steps;
using SeisOnnx.Numerics;
using SeisOnnx.Prestack;
using SeisOnnx.Reports;

namespace SeisOnnx.ML.Operations;

/// <summary>Says which grid was filled, and shows its gathers, stations and fold beside the recorded ones.</summary>
internal sealed class GridReport(KrigingModel model, FinishedPass done) : KrigingReport(model)
{
    // Half the amplitude. Averaging a cell's noise loses less, unless it holds many traces.
    private const double LeastEnergy = 0.25;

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
                EnergyByOffset = Energies,
            }
        );

    public override IEnumerable<string> Warnings =>
        Energies.Where(energy => energy.Share < LeastEnergy).ToArray() is [_, ..] weak
            ?
            [
                $"The traces made from {_plan.Survey.Path} have lost most of their energy: they keep {InWords(weak)}. What cannot be predicted fades "
                    + "in empty cells, and is averaged where a cell holds several traces. Choose --bin and --offset-step so that most cells hold one, "
                    + "or clean the traces first.",
            ]
            : [];

    private OffsetEnergy[] Energies => field ??= MeasureEnergies();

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
        if (Energies.Length > 0)
        {
            result.Add("Energy kept", InWords(Energies), ("energyByOffset", Result.Node(Energies)));
        }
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

    private static string InWords(OffsetEnergy[] energies) =>
        string.Join(", ", energies.Select(energy => $"{100 * energy.Share:F0}% at {energy.FromMetres:N0} to {energy.ToMetres:N0} m"));

    // Of the cells that were written, which may be a selection.
    private OffsetEnergy[] MeasureEnergies()
    {
        int[] written = Array.FindAll(_plan.Cells, cell => done.States[cell] == TraceState.Restored);
        int[] traces = Subsample.Evenly([.. written.SelectMany(Grid.TracesIn)], GridEnergy.Sampled);
        if (traces.Length == 0)
        {
            return [];
        }
        int[] cells = Subsample.Evenly(written, GridEnergy.Sampled);
        var recorded = _plan.Set.Read(traces);
        var gridded = new PlacedTraces(Array.ConvertAll(cells, Grid.StationsOf), ReadCells(cells), recorded.Start);
        return Array.ConvertAll(GridEnergy.Compare(recorded, gridded, _plan.Set.Interval), energy => new OffsetEnergy
        {
            FromMetres = Math.Round(energy.FromMetres, 1),
            ToMetres = Math.Round(energy.ToMetres, 1),
            Share = Math.Round(energy.Share, 4),
        });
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
