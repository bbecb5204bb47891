using Microsoft.ML;
using SeisOnnx.ML.Checks;
using SeisOnnx.ML.Steps;

namespace SeisOnnx.ML.Operations;

/// <summary>Undoes the scaling. After interpolation it puts the recorded traces back, bit for bit.</summary>
internal sealed record RestoreStep : Step<UncertaintyAnalysis>
{
    internal override Phase Phase => Phase.Restore;

    internal override Effects Effects => Effects.None;

    internal override Type? AnalysisType => GivesUncertainty ? base.AnalysisType : null;

    // An analysis that was saved with the uncertainty also serves a job without it.
    internal override bool Takes(Analysis analysis) => analysis is UncertaintyAnalysis;

    private protected override UncertaintyAnalysis Analyse(PassInput input, UncertaintyAnalysis given, Work work)
    {
        if (given.Factor is not null)
        {
            return given;
        }
        var restoring = new Pass(StepOrder.Operations(input.Steps).First(operation => operation[^1].GivesUncertainty));
        var (factor, hidden) = ErrorCalibration.Find(input.Survey, restoring, work);
        return new() { Factor = factor, HiddenTraces = hidden };
    }

    internal override IEstimator<ITransformer> Estimator(ChainContext chain)
    {
        var restore = new RestoreStage().Estimator(chain.Catalog);
        return GivesUncertainty ? restore.Append(UncertaintyStage.For(chain.Catalog, Analysis.Factor ?? 1)) : restore;
    }

    internal override StepReport? Report(FinishedPass done) => GivesUncertainty ? new UncertaintyReport(Analysis) : null;
}
