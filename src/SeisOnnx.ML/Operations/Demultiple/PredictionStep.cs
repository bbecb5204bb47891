using System.ComponentModel.DataAnnotations;
using Microsoft.ML;
using SeisOnnx.ML.Steps;
using SeisOnnx.Multiples;

namespace SeisOnnx.ML.Operations;

/// <summary>Estimates the multiples of a marine line. That needs the whole line, so it is done as rows are made, and not by an estimator.</summary>
internal abstract record PredictionStep : Step
{
    internal abstract IMultipleMethod Method { get; }

    private protected virtual bool Calibrates => false;

    private protected virtual double? Power => null;

    internal override Phase Phase => Phase.Predict;

    internal override Effects Effects => Effects.RemovesMultiples;

    internal override bool ReadsWholeSurvey => true;

    internal override string? FaultAmong(IReadOnlyList<Step> before, IReadOnlyList<Step> after) =>
        after is [SubtractStep] or [NormalizeStep, GeneratorStep, RestoreStep]
            ? null
            : "estimates multiples that nothing uses. Follow it with subtract, or with normalize, generator and restore.";

    internal override RowPlan Plan(PassInput input, Work work) => PlanOf(input.Survey);

    internal MarinePlan PlanOf(Survey survey) =>
        MarinePlan.Of(survey) is var plan && Calibrates
            ? plan with
            {
                Prediction = LinePrediction.Of(plan.Line, Method, Power),
            }
            : plan with
            {
                Prediction = new(plan.Line, Method, null),
            };

    internal override Supplement Supplement(PassInput input, RowPlan plan, Work work) =>
        new MultiplesSupplement(((MarinePlan)plan).Prediction!);

    internal override IEstimator<ITransformer>? Estimator(ChainContext chain) => null;
}

/// <summary>A prediction that has the multiples' own wavelet and size.</summary>
internal abstract record MatchedPredictionStep : PredictionStep
{
    /// <summary>Whether to find the line's gain, strengths and wavelet delay, interpolate its near offsets and match locally. Recorded lines need it.</summary>
    public bool Calibrate { get; init; }

    /// <summary>The power of time by which the data was multiplied, less 0.5 if its waves spread in three dimensions. It implies 'calibrate', which otherwise finds it.</summary>
    [Range(-2.0, 4.0)]
    public double? GainPower { get; init; }

    private protected override bool Calibrates => Calibrate || GainPower is not null;

    private protected override double? Power => GainPower;

    internal override IEnumerable<KeyValuePair<string, string>> Identity(string prefix) =>
        base.Identity(prefix).Where(setting => Calibrates || setting.Key != $"{prefix}gainPower" && setting.Key != $"{prefix}calibrate");
}

/// <summary>Convolves the line with itself, which gives multiples at the right times with the wrong wavelet and size.</summary>
internal sealed record PredictStep : PredictionStep
{
    internal override IMultipleMethod Method => new SelfConvolution();
}

/// <summary>Estimates the multiples by surface-related multiple elimination.</summary>
internal sealed record SrmeStep : MatchedPredictionStep
{
    [Range(1, 100)]
    public int Iterations { get; init; } = 5;

    internal override IMultipleMethod Method => new SrmeSettings { Iterations = Iterations };
}

/// <summary>Estimates the multiples along with the primaries, by sparse inversion.</summary>
internal sealed record EpsiStep : MatchedPredictionStep
{
    [Range(1, 100_000)]
    public int Iterations { get; init; } = 30;

    internal override IMultipleMethod Method => new EpsiSettings { Iterations = Iterations };
}
