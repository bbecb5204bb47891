using System.ComponentModel.DataAnnotations;
using Microsoft.ML;
using SeisOnnx.ML.Steps;
using SeisOnnx.Multiples;

namespace SeisOnnx.ML.Operations;

/// <summary>Removes surface multiples by SRME within each shot, cable or CMP gather before NMO, as over flat layers.</summary>
internal sealed record GatherSrmeStep : Step<MultiplesAnalysis>
{
    [Range(1, 100)]
    public int Iterations { get; init; } = GatherSrme.Iterations;

    /// <summary>When the sea floor's reflection first peaks at zero offset. Without it, it is found.</summary>
    [Range(1.0, 20_000.0)]
    public double? SeaFloorMs { get; init; }

    /// <summary>The power of time by which the data was multiplied, less 0.5 if its waves spread in three dimensions. Without it, it is found.</summary>
    [Range(-2.0, 4.0)]
    public double? GainPower { get; init; }

    internal override Phase Phase => Phase.Alone;

    internal override Effects Effects => Effects.RemovesMultiples;

    internal override bool NeedsOwnPass => true;

    internal override bool NeedsGeometry => true;

    /// <summary>Analyses a survey whose gathers are worked on alone.</summary>
    internal static MultiplesAnalysis Analyse(Survey survey, MultiplesAnalysis given, double? seaFloorMs, Work work)
    {
        var plan = MarinePlan.OfGathers(survey);
        static bool Suits(MarineGather gather) => gather.Sides().Length > 0;
        int unsuited = plan.CountUnsuited(Suits);
        if (unsuited == plan.CountUnsuited(_ => false))
        {
            throw new InputException(
                $"{survey.Path} has no gather with {MarineGather.FewestTraces} live traces at different offsets, as a stacked or a common-offset "
                    + "section has none. Demultiple needs prestack marine data, as shots or CMP gathers."
            );
        }
        var inspection = new SurveyInspection(plan.Line, plan.Survey, work);
        var analysis = SeaFloorFinding.Complete(given, seaFloorMs, plan, inspection).WithinGathers(inspection);
        string few = $"has {unsuited:N0} gathers with fewer than {MarineGather.FewestTraces} live traces, which keep their multiples.";
        return unsuited == 0 ? analysis : analysis with { Doubts = [.. analysis.Doubts, few] };
    }

    internal override void Require(PassInput input, Work work) => MarinePlan.OfGathers(input.Survey);

    private protected override MultiplesAnalysis Analyse(PassInput input, MultiplesAnalysis given, Work work) =>
        Analyse(input.Survey, given with { GainPower = GainPower ?? given.GainPower }, SeaFloorMs, work);

    internal override RowPlan Plan(PassInput input, Work work) => MarinePlan.OfGathers(input.Survey);

    internal override IEstimator<ITransformer> Estimator(ChainContext chain) => Estimator(chain.Catalog);

    internal IEstimator<ITransformer> Estimator(TransformsCatalog catalog)
    {
        var known = Analysis with { SeaFloorMs = SeaFloorMs ?? Analysis.SeaFloorMs, GainPower = GainPower ?? Analysis.GainPower };
        return new GatherSrmeStage().Estimator(catalog, known, Iterations).Append(new SubtractStage().Estimator(catalog));
    }

    internal override StepReport Report(FinishedPass done) => new SrmeReport(done, Analysis);
}
