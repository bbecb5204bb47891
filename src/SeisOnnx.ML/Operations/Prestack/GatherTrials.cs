using SeisOnnx.Geometry;
using SeisOnnx.ML.Devices;
using SeisOnnx.ML.Pipelines;
using SeisOnnx.ML.Steps;
using SeisOnnx.Prestack;

namespace SeisOnnx.ML.Operations;

/// <summary>Gives a pass that works on each gather alone the same hidden traces as the cross-validation or a check across gathers.</summary>
internal sealed class GatherTrials
{
    // Of each trial. Its scored traces lie in many gathers, and each costs a run of the pass.
    private const int MostGathers = 4;

    private readonly Survey _survey;
    private readonly int[] _gridOf;
    private readonly (double Start, int Samples) _time;

    public GatherTrials(Survey survey)
    {
        _survey = survey;
        _gridOf = new int[survey.Traces];
        foreach (var (number, grid) in survey.Geometry.Grids.Index())
        {
            foreach (int trace in grid.Members)
            {
                _gridOf[trace] = number;
            }
        }
        var set = PrestackSurvey.Of(survey).Sets[0];
        var first = set.Read([set.Live[0]]);
        _time = (first.Start, first.Samples.Samples);
    }

    /// <summary>The scored traces of a trial that lie in the few gathers with the most of them.</summary>
    public int[] Tried(HiddenTrial trial) =>
        [
            .. trial
                .Scored.GroupBy(trace => _gridOf[trace])
                .OrderByDescending(gather => gather.Count())
                .Take(MostGathers)
                .SelectMany(gather => gather),
        ];

    /// <summary>For each trial, the pass's estimates of those traces, on the time axis that all gathers share. A wholly hidden gather has none.</summary>
    public IReadOnlyDictionary<int, float[]>[] Restore(IReadOnlyList<HiddenTrial> trials, Pass pass, Device? device, Work work)
    {
        int[][] tried = [.. trials.Select(Tried)];
        var grids = tried.SelectMany(traces => traces).Select(trace => _gridOf[trace]).ToHashSet();
        TraceState[] StatesOf(PanelWindow window, int trial) =>
            [
                .. _survey
                    .TracesOf(window)
                    .Zip(_survey.StatesOf(window), (trace, state) => trials[trial].Hidden.Contains(trace) ? TraceState.Missing : state),
            ];
        var runs = (
            from window in _survey.Windows()
            where grids.Contains(window.Grid)
            from trial in Enumerable.Range(0, trials.Count)
            where _survey.TracesOf(window).Where((_, place) => window.CoreHolds(place)).Intersect(tried[trial]).Any()
            where StatesOf(window, trial).Any(TraceStates.HasData)
            select (Trial: trial, Window: window)
        ).ToArray();
        Dictionary<int, float[]>[] estimates = [.. trials.Select(_ => new Dictionary<int, float[]>())];
        if (runs.Length == 0)
        {
            return estimates;
        }
        SurveyPanel Row(int run)
        {
            var row = SurveyPanel.Of(_survey, runs[run].Window);
            row.States = SeismicPanel.Encode(StatesOf(runs[run].Window, runs[run].Trial));
            return row;
        }
        using var chain = FittedChain.Create(pass, device, runs.Length, runs.Max(run => run.Window.Size), work);
        chain.Run(runs.Length, Row, (run, row) => Keep(runs[run].Window, row.Panel, tried[runs[run].Trial], estimates[runs[run].Trial]));
        return estimates;
    }

    private void Keep(PanelWindow window, SeismicPanel row, int[] wanted, Dictionary<int, float[]> estimates)
    {
        var panel = row.ToPanel();
        int shift = (int)Math.Round((_survey.StartTime(window) - _time.Start) / _survey.RequireInterval());
        var (first, count) = window.Samples.Core.GetOffsetAndLength(panel.Samples);
        foreach (
            var (place, trace) in _survey
                .TracesOf(window)
                .Index()
                .Where(trace => window.CoreHolds(trace.Index) && wanted.Contains(trace.Item))
        )
        {
            lock (estimates)
            {
                float[] estimate = estimates[trace] = estimates.GetValueOrDefault(trace) ?? new float[_time.Samples];
                for (int t = Math.Max(first, -shift); t < Math.Min(first + count, estimate.Length - shift); t++)
                {
                    estimate[t + shift] = panel[place][t];
                }
            }
        }
    }
}
