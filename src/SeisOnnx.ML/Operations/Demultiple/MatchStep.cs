using Microsoft.ML;
using SeisOnnx.ML.Steps;
using SeisOnnx.Multiples;

namespace SeisOnnx.ML.Operations;

/// <summary>Matches multiples that another system predicted to the data, and subtracts them. It suits any geometry.</summary>
internal sealed record MatchStep : Step
{
    /// <summary>A file with the input's traces in the same order, which holds the predicted multiples. A chain takes them from each row's Guide.</summary>
    public string? Prediction { get; init; }

    internal override Phase Phase => Phase.Alone;

    internal override Effects Effects => Effects.RemovesMultiples;

    internal override bool NeedsOwnPass => true;

    internal override bool NeedsGeometry => true;

    internal override string? BeyondChain =>
        Prediction is null ? null : $"the file {Prediction}. Give the chain rows whose Guide holds the prediction.";

    internal override IEnumerable<string> Files => Prediction is null ? [] : [Prediction];

    // The file counts by its content, which the supplement gives.
    internal override IEnumerable<KeyValuePair<string, string>> Identity(string prefix) => [];

    internal override void Require(PassInput input, Work work) => Supplement(input, RowPlan.Panels(input.Survey), work).Dispose();

    // A CMP gather or a shot has its events side by side, whatever the file's order.
    internal override RowPlan? Plan(PassInput input, Work work) =>
        PlacedSurvey.HasOffsets(input.Survey)
        && MarinePlan.OfGathers(input.Survey) is { } plan
        && plan.Line.Shots.Average(shot => shot.Live.Length) >= 8
            ? plan
            : null;

    internal override Supplement Supplement(PassInput input, RowPlan plan, Work work) =>
        new PredictionSupplement(
            Prediction
                ?? throw new InputException(
                    "The stage 'match' needs a file of predicted multiples. Set its 'prediction', or use 'demultiple --prediction FILE'."
                ),
            plan.Survey,
            work
        );

    internal override IEstimator<ITransformer> Estimator(ChainContext chain) => Estimator(chain.Catalog);

    internal static IEstimator<ITransformer> Estimator(TransformsCatalog catalog) =>
        new AdaptiveMatchStage().Estimator(catalog).Append(new SubtractStage().Estimator(catalog));

    internal override StepReport Report(FinishedPass done) => new MatchReport(done, Prediction!);
}
