using Microsoft.ML;
using SeisOnnx.ML.Steps;

namespace SeisOnnx.ML.Operations;

/// <summary>Scores the result by its SNR against the data before mask or degrade.</summary>
internal sealed record MeasureStep : Step
{
    internal override Phase Phase => Phase.Measure;

    internal override Effects Effects => Effects.None;

    internal override string? FaultAmong(IReadOnlyList<Step> before, IReadOnlyList<Step> after) => FaultOfTruth(before);

    /// <summary>The truth travels in a column of each row, and so does not outlast its pass.</summary>
    internal static string? FaultOfTruth(IReadOnlyList<Step> before) =>
        before.Any(step => step.Phase == Phase.Spoil)
            ? null
            : "has no truth. Put mask or degrade before it, with no stage between that reads the whole survey; or drop it and pass --truth FILE.";

    internal override IEstimator<ITransformer> Estimator(ChainContext chain) => new MeasureStage().Estimator(chain.Catalog);
}
