using SeisOnnx.ML.Devices;
using SeisOnnx.ML.Steps;
using SeisOnnx.Multiples;
using SeisOnnx.Reports;

namespace SeisOnnx.ML.Operations;

/// <summary>Checks the result of any demultiple, and shows what was removed.</summary>
internal class MultiplesReport(FinishedPass done) : StepReport
{
    public override IEnumerable<string> Warnings => Plan?.Line.Warnings ?? [];

    protected FinishedPass Done => done;

    /// <summary>Null if the rows are not gathers.</summary>
    protected MarinePlan? Plan => done.Plan as MarinePlan;

    /// <summary>The gathers that were processed and have data. Under a selection they are not all.</summary>
    protected int[] LiveRows =>
        [.. done.Rows.Windows.Select(window => window.Grid).Where(row => Plan!.Line.Shots[row].Live.Contains(true))];

    /// <summary>The sea floor, if the method knows it.</summary>
    protected virtual SeaFloor? Floor => null;

    public override StepReport Check(Device? device, Work work) =>
        Plan is null || LiveRows.Length == 0
            ? new Unchecked(done.Plan.Survey.Path)
            : new MultiplesEvidence(done, LiveRows, Floor, device, work);

    public override IReadOnlyList<PageSection>? Pictures(Survey? truth) =>
        Plan is null || LiveRows.Length == 0
            ? null
            : new MultiplePictures(Plan.Line with { SeaFloor = Floor }, Plan.Survey, done.Output, done.States).Of(LiveRows, Plan.IsLine);

    protected IEnumerable<string> AboutTheFile(IEnumerable<string> doubts) => doubts.Select(doubt => $"{done.Plan.Survey.Path} {doubt}");

    private sealed class Unchecked(string path) : StepReport
    {
        public override IEnumerable<string> Warnings =>
            [$"The result was not checked: --check needs gathers with offsets, which {path} lacks."];
    }
}

/// <summary>Says where the multiples came from.</summary>
internal sealed class MatchReport(FinishedPass done, string prediction) : MultiplesReport(done)
{
    public override void Describe(Result result) =>
        result.Add("Prediction", $"{prediction}, matched to each gather or panel", ("prediction", prediction));
}

/// <summary>Says which events Radon took for multiples.</summary>
internal sealed class RadonReport(FinishedPass done, RadonAnalysis analysis) : MultiplesReport(done)
{
    public override IEnumerable<object> Findings =>
        [
            new RadonFindings
            {
                CutSeconds = analysis.CutMs!.Value / 1000,
                ReferenceOffsetMetres = analysis.ReferenceOffsetMetres!.Value,
                SeaFloorSeconds = Floor?.Shallowest,
            },
        ];

    public override IEnumerable<string> Warnings => [.. base.Warnings, .. AboutTheFile(analysis.Doubts)];

    protected override SeaFloor? Floor => analysis.SeaFloorMs is > 0 and { } time ? new(time / 1000, time / 1000, 0) : null;

    public override void Describe(Result result) =>
        result
            .Add(
                "Radon",
                $"events with {analysis.CutMs:0.#} to {analysis.MostMoveoutMs:N0} ms of residual moveout at "
                    + $"{analysis.ReferenceOffsetMetres:N0} m were removed",
                ("cutMs", analysis.CutMs),
                ("mostMoveoutMs", analysis.MostMoveoutMs),
                ("referenceOffsetMetres", analysis.ReferenceOffsetMetres)
            )
            .Add(
                "Radon's start",
                Floor is null
                    ? "at time zero, as no sea floor is known"
                    : $"at the first multiple of a sea floor at {analysis.SeaFloorMs:N0} ms",
                ("radonStartMs", 2 * analysis.SeaFloorMs)
            );
}
