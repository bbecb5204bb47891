using SeisOnnx.Geometry;
using SeisOnnx.ML.Steps;
using SeisOnnx.Prestack;

namespace SeisOnnx.ML.Operations;

/// <summary>One row for each window over midpoints and offsets: its missing traces, which are its core, and then the live ones around them.</summary>
internal sealed record PrestackPlan : RowPlan
{
    private readonly Survey _input;
    private readonly int[] _outOfReach;

    private PrestackPlan(Survey rows, PanelWindow[] windows, Survey input, Survey holed, int[] outOfReach)
        : base(rows, windows)
    {
        _input = input;
        Holed = holed;
        _outOfReach = outOfReach;
    }

    /// <summary>The survey that says which traces are missing.</summary>
    public Survey Holed { get; }

    public override bool SkipsCompletePanels => false;

    public override Survey Saved => _input;

    /// <param name="input">Where the samples are read from.</param>
    /// <param name="holed">The same survey, or the one that it was restored from, which says what is missing.</param>
    /// <param name="model">What shapes the windows.</param>
    /// <param name="work">Threads, progress and cancellation.</param>
    public static PrestackPlan Of(Survey input, Survey holed, KrigingModel model, Work work)
    {
        List<(TraceGrid Grid, int Targets)> rows = [];
        List<int> outOfReach = [];
        foreach (var set in PrestackSurvey.Of(holed).Sets.Where(set => set.Missing.Length > 0))
        {
            var windows = new KrigingWindows(set, model, set.Missing, trace => set.Stations[trace]);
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
        return new(arranged, all, input, holed, [.. outOfReach.Order()]);
    }

    public override IEnumerable<string> GapWarnings(TraceState[] outcome)
    {
        if (_outOfReach.Length > 0)
        {
            yield return $"{Holed.Path} has gaps too wide to restore: {PrestackSurvey.Named(_outOfReach)}. What is written there is a guess, which fades toward zero.";
        }
        int[] left =
        [
            .. Enumerable
                .Range(0, outcome.Length)
                .Where(trace => outcome[trace] == TraceState.Missing && Holed.Table.Roles[trace] == TraceRole.Seismic),
        ];
        if (left.Length > 0)
        {
            yield return $"{Holed.Path} has missing traces without usable coordinates, which were not restored: {PrestackSurvey.Named(left)}. Set their coordinates to restore them.";
        }
    }
}
