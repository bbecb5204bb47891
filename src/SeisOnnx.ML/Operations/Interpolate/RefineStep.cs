using Microsoft.ML;
using SeisOnnx.ML.Steps;

namespace SeisOnnx.ML.Operations;

/// <summary>Improves an estimate with a Wiener pass that takes its spectra from it.</summary>
internal sealed record RefineStep : Step
{
    internal override Phase Phase => Phase.Refine;

    internal override Effects Effects => Effects.FillsMissing;

    internal override IEstimator<ITransformer> Estimator(ChainContext chain) => ClassicalStage.Refining(chain.Catalog);
}
