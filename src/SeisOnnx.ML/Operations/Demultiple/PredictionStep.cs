using System.ComponentModel.DataAnnotations;
using Microsoft.ML;
using SeisOnnx.ML.Steps;
using SeisOnnx.Multiples;

namespace SeisOnnx.ML.Operations;

/// <summary>Estimates the multiples of a marine line. That needs the whole line, so it is done as rows are made, and not by an estimator.</summary>
internal abstract record PredictionStep : Step<MultiplesAnalysis>
{
    internal abstract IMultipleMethod Method { get; }

    private protected virtual bool Calibrates => false;

    private protected virtual double? Power => null;

    internal override Phase Phase => Phase.Predict;

    internal override Effects Effects => Effects.RemovesMultiples;

    internal override bool NeedsOwnPass => true;

    internal override Type? AnalysisType => Calibrates ? base.AnalysisType : null;

    internal override string BeyondChain =>
        $"its prediction, which needs the whole line. Give the chain rows whose Guide holds that, as ml.Data.{nameof(MultiplesCatalog.LoadWithMultiples)} does.";

    internal override string? FaultAmong(IReadOnlyList<Step> before, IReadOnlyList<Step> after) =>
        after is [SubtractStep] or [NormalizeStep, GeneratorStep, RestoreStep]
            ? null
            : "estimates multiples that nothing uses. Follow it with subtract, or with normalize, generator and restore.";

    internal override void Require(PassInput input, Work work) => MarinePlan.Of(input.Survey);

    private protected override MultiplesAnalysis Analyse(PassInput input, MultiplesAnalysis given, Work work)
    {
        var calibration = CalibrationSearch.Of(MarinePlan.Of(input.Survey).Line, Power ?? given.GainPower, work);
        return new() { GainPower = calibration.GainPower, Calibration = calibration };
    }

    internal override MarinePlan Plan(PassInput input, Work work)
    {
        var plan = MarinePlan.Of(input.Survey);
        return plan with { Prediction = new(plan.Line, Method, Analysis.Calibration) };
    }

    internal override Supplement Supplement(PassInput input, RowPlan plan, Work work) =>
        new MultiplesSupplement(((MarinePlan)plan).Prediction!);

    internal override IEstimator<ITransformer>? Estimator(ChainContext chain) => null;

    internal override StepReport Report(FinishedPass done) => new MultiplesReport(done);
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

    /// <summary>A pipeline with the gain in time given to its step that estimates multiples.</summary>
    internal static Pipeline WithGainPower(Pipeline pipeline, double power)
    {
        if (power is not (>= -2 and <= 4))
        {
            throw new InputException(
                $"--gain-power is {power}. Give a power of time from -2 to 4, such as 2 for data that was multiplied by time squared."
            );
        }
        return pipeline.Steps.Any(step => step is MatchedPredictionStep)
            ? pipeline.With(
                pipeline.Steps.Select(step => step is MatchedPredictionStep matched ? matched with { GainPower = power } : step)
            )
            : throw new InputException($"--gain-power would not be used: {pipeline.Model?.Name} does not start from SRME. Drop it.");
    }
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
