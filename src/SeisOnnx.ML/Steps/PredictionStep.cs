using System.ComponentModel.DataAnnotations;
using Microsoft.ML;
using SeisOnnx.Multiples;

namespace SeisOnnx.ML.Steps;

/// <summary>Estimates the multiples of a marine line. That needs the whole line, so it is done as rows are made, and not by an estimator.</summary>
internal abstract record PredictionStep : Step
{
    internal abstract IMultipleMethod Method { get; }

    internal override Phase Phase => Phase.Predict;

    internal override Effects Effects => Effects.RemovesMultiples;

    internal override bool ReadsWholeSurvey => true;

    internal override string? FaultAmong(IReadOnlyList<Step> before, IReadOnlyList<Step> after) =>
        after is [SubtractStep] or [NormalizeStep, GeneratorStep, RestoreStep]
            ? null
            : "estimates multiples that nothing uses. Follow it with subtract, or with normalize, generator and restore.";

    internal override RowPlan Plan(PassInput input, Work work) => MarinePlan.Of(input.Survey);

    internal override Supplement Supplement(PassInput input, RowPlan plan, Work work) =>
        new MultiplesSupplement(new LineMultiples(((MarinePlan)plan).Line, Method));

    internal override IEstimator<ITransformer>? Estimator(ChainContext chain) => null;
}

/// <summary>Convolves the line with itself, which gives multiples at the right times with the wrong wavelet and size.</summary>
internal sealed record PredictStep : PredictionStep
{
    internal override IMultipleMethod Method => new SelfConvolution();
}

/// <summary>Estimates the multiples by surface-related multiple elimination.</summary>
internal sealed record SrmeStep : PredictionStep
{
    [Range(1, 100)]
    public int Iterations { get; init; } = 5;

    internal override IMultipleMethod Method => new SrmeSettings { Iterations = Iterations };
}

/// <summary>Estimates the multiples along with the primaries, by sparse inversion.</summary>
internal sealed record EpsiStep : PredictionStep
{
    [Range(1, 100_000)]
    public int Iterations { get; init; } = 30;

    internal override IMultipleMethod Method => new EpsiSettings { Iterations = Iterations };
}
