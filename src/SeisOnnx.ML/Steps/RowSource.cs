using SeisOnnx.Geometry;

namespace SeisOnnx.ML.Steps;

/// <summary>The rows that one pass needs of a survey. Making one refuses whatever about the survey does not suit the pass.</summary>
internal sealed class RowSource : IDisposable
{
    private readonly List<Supplement> _supplements = [];

    public RowSource(Pass pass, PassInput input, Work work)
    {
        Pass = pass;
        Plan = pass.Steps.Select(step => step.Plan(input, work)).FirstOrDefault(plan => plan is not null) ?? RowPlan.Panels(input.Survey);
        Windows = pass.Effects == Effects.FillsMissing && Plan.SkipsCompletePanels ? [.. Plan.Windows.Where(HasGap)] : Plan.Windows;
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
    public IReadOnlyList<PanelWindow> Windows { get; }

    /// <summary>What the rows depend on beyond the pipeline and its input.</summary>
    public IEnumerable<KeyValuePair<string, string>> Identity => Plan.Identity.Concat(_supplements.SelectMany(added => added.Identity));

    /// <summary>The rows of the windows with the given numbers.</summary>
    public IEnumerable<RowBatch> Batches(IReadOnlyList<int> items, Work work)
    {
        IEnumerable<RowBatch> batches = [new(items, item => Windows[item], Plan.Row)];
        return _supplements.Aggregate(batches, (plain, supplement) => plain.SelectMany(batch => supplement.Extend(batch, work)));
    }

    public void Dispose() => _supplements.ForEach(supplement => supplement.Dispose());

    private bool HasGap(PanelWindow window) =>
        Survey.Geometry.Grids[window.Grid].Duplicates is not null
        || Survey
            .StatesOf(window)
            .Index()
            .Any(trace => trace.Item is TraceState.Missing or TraceState.Damaged && window.CoreHolds(trace.Index));
}
