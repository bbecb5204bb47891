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

    private protected override MultiplesAnalysis Analyse(PassInput input, MultiplesAnalysis given, Work work) => given;

    internal override MarinePlan Plan(PassInput input, Work work)
    {
        var plan = MarinePlan.Of(input.Survey);
        return plan with { Prediction = new(plan.Line, Method, null) };
    }

    internal override Supplement? Supplement(PassInput input, RowPlan plan, Work work) =>
        ((MarinePlan)plan).Prediction is { } prediction ? new MultiplesSupplement(prediction) : null;

    internal override IEstimator<ITransformer>? Estimator(ChainContext chain) => null;

    internal override StepReport Report(FinishedPass done) => new SrmeReport(done, Analysis);
}

/// <summary>A prediction that has the multiples' own wavelet and size.</summary>
internal abstract record MatchedPredictionStep : PredictionStep
{
    /// <summary>Whether to find the line's gain, strengths and wavelet delay, interpolate its near offsets and match locally. Recorded lines need it.</summary>
    public bool Calibrate { get; init; }

    /// <summary>The power of time by which the data was multiplied, less 0.5 if its waves spread in three dimensions. It implies 'calibrate', which otherwise finds it.</summary>
    [Range(-2.0, 4.0)]
    public double? GainPower { get; init; }

    /// <summary>Whether to find the sea floor past the direct wave and its bubble, work in the signal's band, match more freely where much is left, and warn of unsuitable input. With it, srme works within each gather where there is no line. It implies 'calibrate'.</summary>
    public bool FieldData { get; init; }

    /// <summary>When the sea floor's reflection first peaks at zero offset, where the water is shallowest. It implies 'fieldData', which otherwise finds it.</summary>
    [Range(1.0, 20_000.0)]
    public double? SeaFloorMs { get; init; }

    private protected bool TakesFieldData => FieldData || SeaFloorMs is not null;

    private protected override bool Calibrates => Calibrate || GainPower is not null || TakesFieldData;

    private protected override MultiplesAnalysis Analyse(PassInput input, MultiplesAnalysis given, Work work)
    {
        var plan = MarinePlan.Of(input.Survey);
        var analysis = given with { GainPower = GainPower ?? given.GainPower };
        if (!TakesFieldData && given.SeaFloorMs is null)
        {
            return analysis.Calibrated(plan.Line, work);
        }
        var inspection = new SurveyInspection(plan.Line, plan.Survey, work);
        analysis = SeaFloorFinding.Complete(analysis, SeaFloorMs, plan, inspection);
        analysis = analysis with { HighestHz = given.HighestHz ?? Math.Ceiling(inspection.HighestFrequency()) };
        if (given.WaveletDelayMs is null && AsFieldData(analysis, plan.Line).LongerWaveletDelay() is { } delay)
        {
            analysis = analysis with { WaveletDelayMs = Math.Round(1000 * delay, 1) };
        }
        return analysis.Calibrated(AsFieldData(analysis, plan.Line).Line, work);
    }

    internal override MarinePlan Plan(PassInput input, Work work)
    {
        var plan = MarinePlan.Of(input.Survey);
        var analysis = Analysis;
        return plan with
        {
            Prediction = new(
                plan.Line,
                Method,
                analysis.Calibration,
                analysis.SeaFloor is null ? null : line => AsFieldData(analysis, line)
            ),
        };
    }

    private static FieldLine AsFieldData(MultiplesAnalysis analysis, MarineLine line) =>
        new(line, analysis.SeaFloor!, analysis.HighestHz!.Value);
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

    internal override bool NeedsGeometry => Analysis.WhyNoLine is not null;

    /// <summary>Within a gather, further rounds gain nothing.</summary>
    private int GatherIterations => Math.Min(Iterations, GatherSrme.Iterations);

    internal override void Require(PassInput input, Work work)
    {
        if (!TakesFieldData || MarinePlan.WhyNoLine(input.Survey) is null)
        {
            base.Require(input, work);
        }
    }

    private protected override MultiplesAnalysis Analyse(PassInput input, MultiplesAnalysis given, Work work) =>
        TakesFieldData && MarinePlan.WhyNoLine(input.Survey) is { } reason
            ? GatherSrmeStep.Analyse(
                input.Survey,
                given with
                {
                    GainPower = GainPower ?? given.GainPower,
                    WhyNoLine = reason,
                },
                SeaFloorMs,
                work
            )
            : base.Analyse(input, given, work);

    internal override MarinePlan Plan(PassInput input, Work work) =>
        Analysis.WhyNoLine is null ? base.Plan(input, work) : MarinePlan.OfGathers(input.Survey);

    internal override IEstimator<ITransformer>? Estimator(ChainContext chain) =>
        Analysis.WhyNoLine is null ? null : new GatherSrmeStage().Estimator(chain.Catalog, Analysis, GatherIterations);
}

/// <summary>Estimates the multiples along with the primaries, by sparse inversion.</summary>
internal sealed record EpsiStep : MatchedPredictionStep
{
    [Range(1, 100_000)]
    public int Iterations { get; init; } = 30;

    internal override IMultipleMethod Method => new EpsiSettings { Iterations = Iterations };
}
