using System.ComponentModel.DataAnnotations;
using Microsoft.ML;
using SeisOnnx.ML.Steps;

namespace SeisOnnx.ML.Operations;

/// <summary>Estimates the missing traces by projection onto convex sets in the f-k domain.</summary>
internal sealed record PocsStep : Step
{
    [Range(1, 10_000)]
    public int Iterations { get; init; } = 40;

    internal override Phase Phase => Phase.Estimate;

    internal override Effects Effects => Effects.FillsMissing;

    internal override IEstimator<ITransformer> Estimator(ChainContext chain) =>
        ClassicalStage.For(chain.Catalog, ClassicalStage.Pocs, Iterations);
}
