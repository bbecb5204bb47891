using Microsoft.ML;
using SeisOnnx.ML.Steps;

namespace SeisOnnx.ML.Operations;

/// <summary>Fills stray NaN samples, and scales each panel by a power of two.</summary>
internal sealed record NormalizeStep : Step
{
    internal override Phase Phase => Phase.Normalize;

    internal override Effects Effects => Effects.None;

    internal override IEstimator<ITransformer> Estimator(ChainContext chain) => new NormalizeStage().Estimator(chain.Catalog);
}
