using System.ComponentModel.DataAnnotations;
using Microsoft.ML;
using SeisOnnx.ML.Data;
using SeisOnnx.ML.Operations;
using SeisOnnx.ML.Stages;
using SeisOnnx.ML.Steps;
using SeisOnnx.Multiples;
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

/// <summary>Removes multiples from marine data. Predicting them along a line needs the whole line, so a loader does that.</summary>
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
    /// <exception cref="InputException">The survey has no offsets, is no line for a method other than SRME, or its far offsets do not fit in memory.</exception>
    public static IDataView LoadWithMultiples(
        this DataOperationsCatalog catalog,
        Survey survey,
        MultipleMethod method = MultipleMethod.Srme,
        Work? work = null
    )
    {
        PredictionStep step = method switch
        {
            MultipleMethod.Srme => new SrmeStep { FieldData = true },
            MultipleMethod.Epsi => new EpsiStep { FieldData = true },
            MultipleMethod.SelfConvolution => new PredictStep(),
            _ => throw new ArgumentOutOfRangeException(nameof(method)),
        };
        survey.RequireLiveTraces();
        work ??= new Work();
        var input = new PassInput(survey, survey, [step]);
        step = step with { Found = step.AnalysisType is null ? null : step.Find(input, work) };
        var plan = step.Plan(input, work);
        // A view has no way to warn, and traces that kept their multiples must not pass for clean.
        if ((plan.Prediction?.Multiples.Warnings ?? plan.Line.Warnings) is [var warning, ..])
        {
            throw new InputException($"{survey.Path}: {warning} {nameof(ProcessingJob)} processes the rest.");
        }
        KeyValuePair<int, Panel> Within(int gather) =>
            new(
                gather,
                GatherSrmeStage.Multiples(plan.Line.Gather(gather), step.Analysis.SeaFloor, step.Analysis.GainPower, GatherSrme.Iterations)
            );
        IEnumerable<Lazy<SurveyPanel>> Shots()
        {
            var estimates = plan.Prediction?.Estimate(work).SelectMany(aperture => aperture)
                ?? Enumerable.Range(0, plan.Windows.Count).Select(Within);
            foreach (var (shot, guide) in estimates)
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
    /// SRME within each <see cref="SurveyPanel"/>, which must be a shot, a cable or a CMP gather before NMO, as over flat layers.
    /// A gather with fewer than four live traces, or with no reflection, stays as it is.
    /// </summary>
    /// <param name="catalog">The catalog.</param>
    /// <param name="seaFloorMs">When the sea floor's reflection first peaks at zero offset. Without it, it is found from each gather.</param>
    /// <param name="gainPower">The power of time by which the data was multiplied, less 0.5 for a point source. Without it, likewise.</param>
    public static IEstimator<ITransformer> RemoveMultiplesWithinGathers(
        this TransformsCatalog catalog,
        double? seaFloorMs = null,
        double? gainPower = null
    ) => Checked(new GatherSrmeStep { SeaFloorMs = seaFloorMs, GainPower = gainPower }).Estimator(catalog);

    /// <summary>
    /// The high-resolution parabolic Radon transform on each <see cref="SurveyPanel"/>, which must be a CMP gather after NMO unless the options
    /// name its velocities. A gather with fewer than six live traces stays as it is.
    /// </summary>
    /// <param name="catalog">The catalog.</param>
    /// <param name="options">The cut and the velocities.</param>
    /// <exception cref="InputException">The velocities or a value are at fault.</exception>
    public static IEstimator<ITransformer> RemoveMultiplesByRadon(this TransformsCatalog catalog, RadonOptions? options = null) =>
        Checked(
                new RadonStep
                {
                    CutMs = options?.CutMs,
                    ReferenceOffsetMetres = options?.ReferenceOffsetMetres,
                    SeaFloorMs = options?.SeaFloorMs,
                    Velocity = options?.Velocity,
                }
            )
            .Estimator(catalog);

    /// <summary>
    /// Matches each <see cref="SurveyPanel"/>'s <see cref="SeismicPanel.Guide"/>, which holds multiples that another system predicted, to its
    /// samples, as a whole and then in windows, and subtracts it. The prediction's wavelet, timing and strength may all be off.
    /// </summary>
    /// <param name="catalog">The catalog.</param>
    public static IEstimator<ITransformer> SubtractPrediction(this TransformsCatalog catalog) => MatchStep.Estimator(catalog);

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

    private static TStep Checked<TStep>(TStep step)
        where TStep : Step
    {
        List<ValidationResult> faults = [];
        return Validator.TryValidateObject(step, new(step), faults, validateAllProperties: true)
            ? step
            : throw new InputException(faults[0].ErrorMessage!);
    }
}
