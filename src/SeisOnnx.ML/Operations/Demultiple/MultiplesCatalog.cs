using Microsoft.ML;
using SeisOnnx.ML.Data;
using SeisOnnx.ML.Operations;
using SeisOnnx.ML.Stages;
using SeisOnnx.ML.Steps;
using SeisOnnx.NetworkInputs;
using SeisOnnx.Signal;

namespace SeisOnnx.ML;

/// <summary>How the multiples of a marine line are estimated.</summary>
public enum MultipleMethod
{
    /// <summary>Surface-related multiple elimination, as the stage <c>srme</c> does it.</summary>
    Srme,

    /// <summary>Estimation of primaries by sparse inversion, as the stage <c>epsi</c> does it.</summary>
    Epsi,

    /// <summary>The line convolved with itself, as the stage <c>predict</c> does it. Its wavelet and size are wrong until it is matched.</summary>
    SelfConvolution,
}

/// <summary>Removes surface multiples from the shots of a 2D marine line. Predicting them needs the whole line, so a loader does that.</summary>
public static class MultiplesCatalog
{
    /// <summary>
    /// One <see cref="SurveyPanel"/> for each shot, with its estimated multiples as its <see cref="SeismicPanel.Guide"/>.
    /// They are computed as the rows are read, and again each time that they are.
    /// </summary>
    /// <param name="catalog">The catalog.</param>
    /// <param name="survey">The shot records, in any order.</param>
    /// <param name="method">How the multiples are estimated.</param>
    /// <param name="work">Threads, progress and cancellation.</param>
    /// <exception cref="InputException">The survey is no 2D marine line, or its far offsets do not fit in memory.</exception>
    public static IDataView LoadWithMultiples(
        this DataOperationsCatalog catalog,
        Survey survey,
        MultipleMethod method = MultipleMethod.Srme,
        Work? work = null
    )
    {
        PredictionStep step = method switch
        {
            MultipleMethod.Srme => new SrmeStep { Calibrate = true },
            MultipleMethod.Epsi => new EpsiStep { Calibrate = true },
            MultipleMethod.SelfConvolution => new PredictStep(),
            _ => throw new ArgumentOutOfRangeException(nameof(method)),
        };
        survey.RequireLiveTraces();
        work ??= new Work();
        var input = new PassInput(survey, survey, [step]);
        var plan = (step with { Found = step.AnalysisType is null ? null : step.Find(input, work) }).Plan(input, work);
        var multiples = plan.Prediction!;
        // A view has no way to warn, and traces that kept their multiples must not pass for clean.
        if (multiples.Multiples.Warnings is [var warning, ..])
        {
            throw new InputException($"{survey.Path}: {warning} {nameof(ProcessingJob)} processes the rest.");
        }
        IEnumerable<Lazy<SurveyPanel>> Shots()
        {
            foreach (var (shot, guide) in multiples.Estimate(work).SelectMany(aperture => aperture))
            {
                var row = SurveyPanel.Of(plan.Survey, plan.Windows[shot]);
                row.Guide = guide.Values;
                yield return new(row);
            }
        }
        return new PanelView(Shots(), PanelView.ShotSchema, plan.Windows.Count);
    }

    /// <summary>The network of <c>seisonnx demultiple</c>, which corrects what SRME leaves. Its rows come from <see cref="LoadWithMultiples"/>.</summary>
    /// <param name="catalog">The catalog.</param>
    /// <param name="options">The model and where it runs.</param>
    public static IEstimator<ITransformer> RemoveMultiples(this TransformsCatalog catalog, GeneratorOptions? options = null) =>
        ShippedPipelines.For(ModelTask.Demultiple, options?.Model).CreateEstimator(catalog, options);

    /// <summary>
    /// Learns the one short filter that makes each row's <see cref="SeismicPanel.Guide"/> most like the multiples in its samples, and applies it
    /// to the guide. Follow it with <see cref="SeismicTransformsCatalog.SubtractMultiples"/>.
    /// </summary>
    /// <param name="catalog">The catalog.</param>
    /// <param name="lead">The most samples by which the filter may advance the guide. It must exceed the delay of the source's wavelet.</param>
    /// <param name="lag">The most samples by which it may delay the guide.</param>
    public static IEstimator<ITransformer> MatchMultiples(this TransformsCatalog catalog, int lead = 40, int lag = 15)
    {
        ArgumentOutOfRangeException.ThrowIfNegative(lead);
        ArgumentOutOfRangeException.ThrowIfNegative(lag);
        ArgumentOutOfRangeException.ThrowIfGreaterThan((long)lead + lag, MatchStage.MostTaps - 1);
        IEstimator<ITransformer> With(ShortFilter filter) => new MatchStage().Estimator(catalog, filter);
        return new LearningEstimator(With(new(0, [1])), rows => With(MatchStage.Learn(rows, lead, lag)));
    }
}
