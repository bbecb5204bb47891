using Microsoft.ML;
using SeisOnnx.ML.Steps;

namespace SeisOnnx.ML.Operations;

/// <summary>Estimates each missing trace on the straight line between its live neighbours.</summary>
internal sealed record LinearStep : Step
{
    internal override Phase Phase => Phase.Estimate;

    internal override Effects Effects => Effects.FillsMissing;

    internal override IEstimator<ITransformer> Estimator(ChainContext chain) => ClassicalStage.For(chain.Catalog, ClassicalStage.Linear);
}
