using System.Numerics;
using System.Numerics.Tensors;
using System.Runtime.InteropServices;
using SeisOnnx.Files;
using SeisOnnx.Geometry;
using SeisOnnx.ML.Data;
using SeisOnnx.ML.Steps;
using SeisOnnx.Numerics;
using SeisOnnx.Prestack;

namespace SeisOnnx.ML.Operations;

/// <summary>
/// One row for each window of a grid's cells: those cells as missing traces, and then the recorded traces around them. Under the balanced
/// method the places of the traces that lie in the cells are predicted too, after the cells, so that <see cref="RecordedRest"/> can keep the rest.
/// </summary>
internal sealed record GridPlan : RowPlan
{
    // Of one cell's traces. It bounds a row, whatever the grid.
    private const int MostKept = 32;

    private readonly KrigingWindows _windows;
    private readonly GriddedFile _blank;
    private readonly KrigingModel _model;

    private GridPlan(
        Survey survey,
        PanelWindow[] rows,
        TraceSet set,
        BinGrid grid,
        int[] cells,
        KrigingWindows windows,
        GriddedFile blank,
        KrigingModel model
    )
        : base(survey, rows)
    {
        Set = set;
        Grid = grid;
        Cells = cells;
        _windows = windows;
        _blank = blank;
        _model = model;
    }

    /// <summary>The recorded traces.</summary>
    public TraceSet Set { get; }

    public BinGrid Grid { get; }

    /// <summary>The cells that are filled.</summary>
    public int[] Cells { get; }

    public override string Unit => "windows";

    public override TraceFile Template => _blank;

    public override IEnumerable<KeyValuePair<string, string>> Identity =>
        [new("the grid", FormattableString.Invariant($"{Grid.Bin} m bins, {Grid.OffsetStep} m offsets, azimuth {Grid.Frame.Azimuth}"))];

    public static GridPlan Of(Survey survey, BinGrid grid, KrigingModel model)
    {
        var set = PrestackSurvey.Of(survey).Sets[0];
        int[] cells = [.. Enumerable.Range(0, grid.Count).Where(grid.IsCovered)];
        var windows = new KrigingWindows(set, model, cells, grid.StationsOf);
        var blank = new GriddedFile(survey, set, grid, cells);
        // A window is its cells alone. The recorded traces around them are looked up only when its row is read.
        PanelWindow Window(int i) => new(i, Extent.Whole(1), Extent.Whole(windows.Targets(i).Length), Extent.Whole(blank.Layout.Samples));
        return new(survey, [.. Enumerable.Range(0, windows.Count).Select(Window)], set, grid, cells, windows, blank, model);
    }

    public override SurveyPanel Row(PanelWindow window)
    {
        var (cells, centres, live) = _windows[window.Grid];
        Stations[] positions = [.. centres, .. cells.SelectMany(KeptIn).Select(trace => Set.Stations[trace])];
        var recorded = Set.Read(live);
        var panel = new Panel(1, positions.Length + live.Length, recorded.Samples.Samples);
        recorded.Samples.Values.CopyTo(panel.Values, positions.Length * panel.Samples);
        double[] Ends(Func<Stations, Complex> end) =>
            [.. positions.Concat(recorded.Stations).Select(end).SelectMany(point => (double[])[point.Real, point.Imaginary])];
        return new()
        {
            Samples = panel.Values,
            Shape = panel.Shape,
            States = SeismicPanel.Encode([.. positions.Select(_ => TraceState.Missing), .. live.Select(_ => TraceState.Live)]),
            Window = SeismicPanel.Encode(window with { Traces = new(0, panel.Count, 0, positions.Length) }),
            SampleInterval = Set.Interval,
            Delay = recorded.Start,
            Sources = Ends(trace => trace.Source),
            Receivers = Ends(trace => trace.Receiver),
        };
    }

    public override IEnumerable<int> TracesOf(PanelWindow window) => _windows.Targets(window.Grid);

    public override GatherNumbers NumberGathers() =>
        Grid.Inlines > 1 ? new("inline", cell => Grid.PlaceOf(cell).Inline + 1) : new("CDP", cell => Grid.PlaceOf(cell).Crossline + 1);

    public override PanelPatch PatchOf(ResultRow row)
    {
        var window = row.Panel.ToWindow();
        var panel = row.Panel.ToPanel().Copy();
        int[] cells = _windows.Targets(window.Grid);
        var rest = new RecordedRest(_model, Set.Interval);
        var deviations = row.Uncertainty.Length > 0 ? new Panel(1, panel.Count, panel.Samples, [.. row.Uncertainty]) : null;
        int next = cells.Length;
        foreach (var (place, cell) in cells.Index())
        {
            int[] traces = KeptIn(cell);
            if (traces.Length > 0)
            {
                rest.AddTo(panel[place], Grid.StationsOf(cell), Set.Read(traces), panel.Take([.. Enumerable.Range(next, traces.Length)]));
                next += traces.Length;
            }
            if (traces.Length > 0 && deviations is not null)
            {
                float left = rest.DoubtLeft(Grid.StationsOf(cell), Array.ConvertAll(traces, trace => Set.Stations[trace]));
                TensorPrimitives.Multiply(deviations[place], left, deviations[place]);
            }
        }
        return Patch(window, panel.Values, deviations?.Values ?? []);
    }

    // Every sample of every cell is new, so a part keeps nothing but those, and then their deviations if there are any.
    public override byte[] Pack(PanelPatch patch) =>
        MemoryMarshal.AsBytes<float>([.. patch.Edits.Concat(patch.Deviations).SelectMany(edit => edit.Samples)]).ToArray();

    public override PanelPatch Unpack(PanelWindow window, byte[] bytes)
    {
        float[] values = MemoryMarshal.Cast<byte, float>(bytes).ToArray();
        return Patch(window, values, values[(int)window.Size..]);
    }

    private int[] KeptIn(int cell) => _model.Surface is null ? [] : Subsample.Evenly(Grid.TracesIn(cell), MostKept);

    private PanelPatch Patch(PanelWindow window, float[] values, float[] deviations)
    {
        int samples = window.Samples.Count;
        TraceEdit[] Edits(float[] from) =>
            [
                .. TracesOf(window)
                    .Select((cell, place) => new TraceEdit(cell, 0, TraceState.Restored, from[(place * samples)..((place + 1) * samples)])),
            ];
        return new(Edits(values), default, default, default) { Deviations = deviations.Length > 0 ? Edits(deviations) : [] };
    }
}
