using Microsoft.ML;
using SeisOnnx.ML.Steps;

namespace SeisOnnx.ML.Operations;

/// <summary>Subtracts the multiples that srme or epsi estimated.</summary>
internal sealed record SubtractStep : Step
{
    internal override Phase Phase => Phase.Subtract;

    internal override Effects Effects => Effects.RemovesMultiples;

    internal override string? FaultAmong(IReadOnlyList<Step> before, IReadOnlyList<Step> after) =>
        before[^1] is PredictStep
            ? "follows 'predict', whose multiples have the wrong wavelet and size, and cannot be subtracted as they are. Use srme or epsi."
            : null;

    internal override IEstimator<ITransformer> Estimator(ChainContext chain) => new SubtractStage().Estimator(chain.Catalog);
}
