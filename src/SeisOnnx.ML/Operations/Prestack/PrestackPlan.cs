using SeisOnnx.Files;
using SeisOnnx.Geometry;
using SeisOnnx.ML.Steps;
using SeisOnnx.Numerics;
using SeisOnnx.Prestack;
using SeisOnnx.Reports;

namespace SeisOnnx.ML.Operations;

/// <summary>One row for each window over midpoints and offsets: its missing traces, which are its core, and then the live ones around them.</summary>
internal sealed record PrestackPlan : RowPlan
{
    private readonly Survey _input;
    private readonly Survey _holed;
    private readonly PrestackAnalysis _recipe;
    private readonly int[] _outOfReach;

    private PrestackPlan(Survey rows, PanelWindow[] windows, Survey input, Survey holed, PrestackAnalysis recipe, int[] outOfReach)
        : base(rows, windows)
    {
        _input = input;
        _holed = holed;
        _recipe = recipe;
        _outOfReach = outOfReach;
    }

    public override bool SkipsCompletePanels => false;

    public override Survey Saved => _input;

    /// <param name="input">Where the samples are read from.</param>
    /// <param name="holed">The same survey, or the one that it was restored from, which says what is missing.</param>
    /// <param name="recipe">What shapes the windows.</param>
    /// <param name="work">Threads, progress and cancellation.</param>
    public static PrestackPlan Of(Survey input, Survey holed, PrestackAnalysis recipe, Work work)
    {
        List<(TraceGrid Grid, int Targets)> rows = [];
        List<int> outOfReach = [];
        foreach (var set in PrestackSurvey.Of(holed).Sets.Where(set => set.Missing.Length > 0))
        {
            var windows = new KrigingWindows(set, recipe, set.Missing, trace => set.Stations[trace]);
            var own = new (TraceGrid, int)[windows.Count];
            int[][] far = new int[windows.Count][];
            work.For(windows.Count, i =>
            {
                var (targets, _, live) = windows[i];
                own[i] = (TraceGrid.Line("a window", [.. targets, .. live]), targets.Length);
                far[i] = Array.FindAll(targets, trace => windows.IsOutOfReach(set.Stations[trace]));
            });
            rows.AddRange(own);
            outOfReach.AddRange(far.SelectMany(traces => traces));
        }
        var arranged = input.Arranged(new(input.Geometry.Kind, [.. rows.Select(row => row.Grid)], input.Description), commonTime: true);
        PanelWindow[] all = [.. rows.Select((row, i) => arranged.Whole(i) with { Traces = new(0, row.Grid.Traces, 0, row.Targets) })];
        return new(arranged, all, input, holed, recipe, [.. outOfReach.Order()]);
    }

    public override IEnumerable<string> GapWarnings(TraceState[] outcome)
    {
        if (_outOfReach.Length > 0)
        {
            yield return $"{_holed.Path} has gaps too wide to restore: {PrestackSurvey.Named(_outOfReach)}. What is written there is a guess, which fades toward zero.";
        }
        int[] left =
        [
            .. Enumerable
                .Range(0, outcome.Length)
                .Where(trace => outcome[trace] == TraceState.Missing && _holed.Table.Roles[trace] == TraceRole.Seismic),
        ];
        if (left.Length > 0)
        {
            yield return $"{_holed.Path} has missing traces without usable coordinates, which were not restored: {PrestackSurvey.Named(left)}. Set their coordinates to restore them.";
        }
    }

    public override IReadOnlyList<PageSection> Pictures(TraceFile output, TraceState[] states, Survey? truth, Result findings)
    {
        var set = PrestackSurvey.Of(_holed).Sets[0];
        int[] all = [.. set.Live, .. set.Missing];
        var timed = _holed.Arranged(_holed.Geometry with { Grids = [TraceGrid.Line("all", all)] }, commonTime: true);
        var whole = timed.Whole(0);
        PrestackView View(int[] traces, TraceFile file, TraceState[] known)
        {
            var reader = new WindowReader(file, timed.Index, timed.Corrections with { RemovesLevel = false });
            return new(
                traces,
                trace => set.Stations[trace],
                chosen => reader.Read(whole with { Traces = Extent.Whole(chosen.Length) }, chosen, known)
            );
        }
        var centre = TraceSet.Centre(Array.ConvertAll(Subsample.Evenly(all, 1000), trace => set.Stations[trace]));
        double Remoteness(Stations trace) =>
            (trace.Midpoint - centre).Magnitude + Math.Abs(trace.Offset.Magnitude - _recipe.Scales.TypicalOffset / 2);
        var focus = (set.Missing.Length > 0 ? set.Missing : all).Select(trace => set.Stations[trace]).MinBy(Remoteness);
        var before = View(set.Live, _holed.File, _holed.Index.States);
        return new PrestackPictures(
            before,
            View(all, output, states),
            _recipe.Scales,
            (timed.StartTime(whole), set.Interval),
            _recipe.Scales.Spacing / 2
        ).All(focus);
    }
}
