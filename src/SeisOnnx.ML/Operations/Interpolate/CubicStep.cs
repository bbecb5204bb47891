using Microsoft.ML;
using SeisOnnx.ML.Steps;

namespace SeisOnnx.ML.Operations;

/// <summary>Estimates the missing traces with a natural cubic spline through the live ones.</summary>
internal sealed record CubicStep : Step
{
    internal override Phase Phase => Phase.Estimate;

    internal override Effects Effects => Effects.FillsMissing;

    internal override IEstimator<ITransformer> Estimator(ChainContext chain) => ClassicalStage.For(chain.Catalog, ClassicalStage.Cubic);
}
