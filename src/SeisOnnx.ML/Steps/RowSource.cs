using SeisOnnx.Geometry;

namespace SeisOnnx.ML.Steps;

/// <summary>The rows that one pass needs of a survey. Making one refuses whatever about the survey does not suit the pass.</summary>
internal sealed class RowSource : IDisposable
{
    private readonly List<Supplement> _supplements = [];

    // The places in the plan of the windows that need work.
    private int[]? _numbers;

    public RowSource(Pass pass, PassInput input, Work work)
    {
        Pass = pass;
        Plan = pass.Steps.Select(step => step.Plan(input, work)).FirstOrDefault(plan => plan is not null) ?? RowPlan.Panels(input.Survey);
        bool skips = pass.Effects == Effects.FillsMissing && Plan.SkipsCompletePanels;
        Keep(window => !skips || HasGap(window));
        try
        {
            foreach (var step in pass.Steps)
            {
                if (step.Supplement(input, Plan, work) is { } supplement)
                {
                    _supplements.Add(supplement);
                }
            }
        }
        catch
        {
            Dispose();
            throw;
        }
    }

    public Pass Pass { get; }

    public RowPlan Plan { get; }

    /// <summary>The survey, arranged as the rows are.</summary>
    public Survey Survey => Plan.Survey;

    /// <summary>The plan's windows that need work. A part's items are their places in this list.</summary>
    public IReadOnlyList<PanelWindow> Windows { get; private set; } = [];

    /// <summary>What the rows depend on beyond the pipeline and its input.</summary>
    public IEnumerable<KeyValuePair<string, string>> Identity => Plan.Identity.Concat(_supplements.SelectMany(added => added.Identity));

    /// <summary>Leaves out the rows that change none of these traces, which are in rising order.</summary>
    public void KeepTo(int[] traces) => Keep(window => Plan.TracesOf(window).Any(trace => Array.BinarySearch(traces, trace) >= 0));

    /// <summary>The rows of the windows with the given places in <see cref="Windows"/>.</summary>
    public IEnumerable<RowBatch> Batches(IReadOnlyList<int> items, Work work)
    {
        // Supplements know a row by its place in the plan, whichever are left out.
        int[] numbers = _numbers!;
        IEnumerable<RowBatch> batches = [new([.. items.Select(item => numbers[item])], number => Plan.Windows[number], Plan.Row)];
        return _supplements
            .Aggregate(batches, (plain, supplement) => plain.SelectMany(batch => supplement.Extend(batch, work)))
            .Select(batch => new RowBatch(
                [.. batch.Items.Select(number => Array.BinarySearch(numbers, number))],
                item => Windows[item],
                batch.Row
            ));
    }

    public void Dispose() => _supplements.ForEach(supplement => supplement.Dispose());

    private void Keep(Func<PanelWindow, bool> needed)
    {
        _numbers = [.. (_numbers ?? Enumerable.Range(0, Plan.Windows.Count)).Where(number => needed(Plan.Windows[number]))];
        Windows = Array.ConvertAll(_numbers, number => Plan.Windows[number]);
    }

    private bool HasGap(PanelWindow window) =>
        Survey.Geometry.Grids[window.Grid].Duplicates is not null
        || Survey
            .StatesOf(window)
            .Index()
            .Any(trace => trace.Item is TraceState.Missing or TraceState.Damaged && window.CoreHolds(trace.Index));
}
