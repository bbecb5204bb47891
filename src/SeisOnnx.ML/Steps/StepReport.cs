using SeisOnnx.Files;
using SeisOnnx.Geometry;
using SeisOnnx.ML.Data;
using SeisOnnx.ML.Devices;
using SeisOnnx.Reports;

namespace SeisOnnx.ML.Steps;

/// <summary>A pass that is done.</summary>
/// <param name="Rows">Its rows, which can be made again.</param>
/// <param name="Output">The file that it wrote. If only some traces were, it has the input's samples for the others, and the rows are those that were done.</param>
/// <param name="States">The state of each trace in that.</param>
/// <param name="Notes">What its rows noted of their traces, in no order.</param>
internal sealed record FinishedPass(RowSource Rows, TraceFile Output, TraceState[] States, IReadOnlyList<TraceNote> Notes)
{
    public Pass Pass => Rows.Pass;

    public RowPlan Plan => Rows.Plan;

    /// <summary>Those of its steps.</summary>
    public IReadOnlyList<StepReport> Reports => field ??= [.. Pass.Steps.Select(step => step.Report(this)).OfType<StepReport>()];
}

/// <summary>What a step has to say and to show of a finished pass.</summary>
internal abstract class StepReport
{
    /// <summary>Public records, which a caller gets from <see cref="JobResult.Find{T}"/>.</summary>
    public virtual IEnumerable<object> Findings => [];

    public virtual IEnumerable<string> Warnings => [];

    /// <summary>Adds the summary's lines and their JSON fields.</summary>
    public virtual void Describe(Result result) { }

    /// <summary>Tests the result, if the step has a test of its own, and reports on that.</summary>
    public virtual StepReport? Check(Device? device, Work work) => null;

    /// <summary>The page's pictures of the pass, or null for the usual ones.</summary>
    public virtual IReadOnlyList<PageSection>? Pictures(Survey? truth) => null;
}
