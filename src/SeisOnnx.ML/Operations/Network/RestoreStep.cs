using Microsoft.ML;
using SeisOnnx.ML.Steps;

namespace SeisOnnx.ML.Operations;

/// <summary>Undoes the scaling. After interpolation it puts the recorded traces back, bit for bit.</summary>
internal sealed record RestoreStep : Step
{
    internal override Phase Phase => Phase.Restore;

    internal override Effects Effects => Effects.None;

    internal override IEstimator<ITransformer> Estimator(ChainContext chain) => new RestoreStage().Estimator(chain.Catalog);
}
