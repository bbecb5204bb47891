using SeisOnnx.Geometry;
using SeisOnnx.Reports;

namespace SeisOnnx.ML.Steps;

/// <summary>What one pass works on.</summary>
/// <param name="Survey">The result of the pass before, or else the job's input.</param>
/// <param name="Original">The job's input, which has the same traces in the same order.</param>
/// <param name="Steps">The steps of the pass.</param>
internal sealed record PassInput(Survey Survey, Survey Original, IReadOnlyList<Step> Steps)
{
    /// <summary>The pipeline's file of labels or probabilities, if it has one.</summary>
    public string? Condition { get; init; }
}

/// <summary>How a survey is cut into rows. Parts number their panels by it, so a step's plan never changes.</summary>
/// <param name="Survey">The survey, arranged as the rows are.</param>
/// <param name="Windows">One for each row.</param>
internal record RowPlan(Survey Survey, IReadOnlyList<PanelWindow> Windows)
{
    /// <summary>Whether a pass that only fills missing traces leaves out the windows that have none.</summary>
    public virtual bool SkipsCompletePanels => true;

    /// <summary>The survey as the output's headers and shape follow it, which rows that overlap do not show.</summary>
    public virtual Survey Saved => Survey;

    /// <summary>Bounded panels of the sections, gathers or cubes that the headers show.</summary>
    public static RowPlan Panels(Survey survey) => new(survey, [.. survey.Windows()]);

    /// <summary>Each gather whole.</summary>
    public static RowPlan Gathers(Survey survey) => new(survey, [.. survey.Geometry.Grids.Select((_, grid) => survey.Whole(grid))]);

    /// <summary>Names the gaps that a pass over these rows could not restore, given the state of each trace after it.</summary>
    public virtual IEnumerable<string> GapWarnings(TraceState[] outcome) => Survey.GapWarnings(outcome);

    /// <summary>Says what a pass over these rows noted of their traces.</summary>
    public virtual void Describe(Result result, IReadOnlyList<Data.TraceNote> notes) { }

    /// <summary>A report's pictures of a pass over these rows, or null for the usual ones of its effects.</summary>
    public virtual IReadOnlyList<PageSection>? Pictures(Files.TraceFile output, TraceState[] states, Survey? truth, Result findings) =>
        null;
}

/// <summary>Rows that are ready together: their windows, by number, and what makes each, which any thread may call.</summary>
internal sealed record RowBatch(IReadOnlyList<int> Items, Func<int, PanelWindow> Window, Func<PanelWindow, SurveyPanel> Row)
{
    /// <summary>The same rows, with more set on each.</summary>
    public RowBatch Adding(Action<PanelWindow, SurveyPanel> set) =>
        this with
        {
            Row = window =>
            {
                var row = Row(window);
                set(window, row);
                return row;
            },
        };
}

/// <summary>What a step adds to rows from beyond each of them, such as a guide or a measure of the whole survey.</summary>
internal abstract class Supplement : IDisposable
{
    /// <summary>The content of any file that it reads, by a name that a user would know. Parts are merged only if it is the same.</summary>
    public virtual IEnumerable<KeyValuePair<string, string>> Identity => [];

    public virtual IEnumerable<string> Warnings => [];

    /// <summary>The same rows with its addition, in as many batches as memory needs.</summary>
    public abstract IEnumerable<RowBatch> Extend(RowBatch rows, Work work);

    /// <summary>Says what it found, once the rows are done.</summary>
    public virtual void Describe(Result result) { }

    public virtual void Dispose() { }
}
