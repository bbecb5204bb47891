using Microsoft.ML;
using SeisOnnx.ML.Steps;

namespace SeisOnnx.ML.Operations;

/// <summary>Scores the result by its PSNR, SSIM and MS-SSIM against the data before mask or degrade.</summary>
internal sealed record SimilarityStep : Step
{
    internal override Phase Phase => Phase.Similarity;

    internal override Effects Effects => Effects.None;

    internal override string? FaultAmong(IReadOnlyList<Step> before, IReadOnlyList<Step> after) => MeasureStep.FaultOfTruth(before);

    internal override IEstimator<ITransformer> Estimator(ChainContext chain) => new SimilarityStage().Estimator(chain.Catalog);
}
