using System.ComponentModel.DataAnnotations;
using Microsoft.ML;
using SeisOnnx.ML.Steps;

namespace SeisOnnx.ML.Operations;

/// <summary>Estimates the missing traces by adaptive f-x Wiener interpolation.</summary>
internal sealed record WienerStep : Step
{
    /// <summary>How often the spectra are estimated again from the result.</summary>
    [Range(1, 100)]
    public int Passes { get; init; } = 3;

    internal override Phase Phase => Phase.Estimate;

    internal override Effects Effects => Effects.FillsMissing;

    internal override IEstimator<ITransformer> Estimator(ChainContext chain) =>
        ClassicalStage.For(chain.Catalog, ClassicalStage.Wiener, Passes);
}
