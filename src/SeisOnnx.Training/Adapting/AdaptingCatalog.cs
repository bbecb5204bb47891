using Microsoft.ML;
using SeisOnnx.Files;
using SeisOnnx.ML;
using SeisOnnx.ML.Operations;
using SeisOnnx.ML.Stages;
using SeisOnnx.NetworkInputs;

namespace SeisOnnx.Training;

/// <summary>How long to fine-tune a model, and where.</summary>
public sealed record AdaptOptions
{
    /// <summary>How long to train, unless <see cref="Steps"/> is set. The default is a minute.</summary>
    public TimeSpan Duration { get; init; } = TimeSpan.FromMinutes(1);

    /// <summary>The number of training steps, which unlike a duration gives the same model every time.</summary>
    public int? Steps { get; init; }

    /// <summary>"auto", "cpu", "cuda[:N]" or "webgpu[:N]". Training itself uses CUDA if libtorch has it, and else the CPU.</summary>
    public string Device { get; init; } = "auto";

    internal AdaptBudget Budget =>
        Steps is < 1 || Duration <= TimeSpan.Zero
            ? throw new InputException("Adapting needs a duration or a number of steps above zero. Set one in AdaptOptions.")
            : new(Duration.TotalSeconds, Steps);
}

/// <summary>Fine-tunes a model on the data that it is to process, and keeps the result only if it scores better on data held out.</summary>
public static class AdaptingCatalog
{
    /// <summary>Fine-tunes a pipeline's first model, as <c>--adapt</c> does: an interpolator on the live traces, and a demultiple model on EPSI's primaries.</summary>
    /// <param name="pipeline">It is not changed: the result holds the new one.</param>
    /// <param name="survey">The data to learn from.</param>
    /// <param name="options">How long, and where.</param>
    /// <param name="work">Threads, progress and cancellation.</param>
    /// <exception cref="InputException">The model cannot be trained further, or the survey has too little to learn from.</exception>
    public static Adaptation Adapt(this Pipeline pipeline, Survey survey, AdaptOptions? options = null, Work? work = null)
    {
        options ??= new AdaptOptions();
        return Adaptation.Of(survey, pipeline, options.Budget, options.Device, work ?? new Work());
    }

    /// <summary>The chain of <see cref="SeismicTransformsCatalog.InterpolateTraces"/>, whose <c>Fit</c> first fine-tunes the network on the rows' live traces.</summary>
    /// <param name="catalog">The catalog.</param>
    /// <param name="adapting">How long to train.</param>
    /// <param name="options">The model to start from, and where the fitted chain runs.</param>
    /// <param name="onFit">Is told the outcome of each <c>Fit</c>.</param>
    public static IEstimator<ITransformer> AdaptAndInterpolateTraces(
        this TransformsCatalog catalog,
        AdaptOptions? adapting = null,
        GeneratorOptions? options = null,
        Action<Adaptation>? onFit = null
    )
    {
        // Enough for hours of training, and at most about 200 MB.
        const int MostRows = 100;
        var start = ShippedPipelines.For(ModelTask.Interpolate, options?.Model);
        IEstimator<ITransformer> Learn(IDataView rows)
        {
            using var file = new ScratchFile();
            using var survey = RowGathers.Open(file, LearningEstimator.Sample(rows, MostRows, "the network's weights"));
            var outcome = start.Adapt(survey, adapting);
            onFit?.Invoke(outcome);
            return outcome.Pipeline.CreateEstimator(catalog, options);
        }
        return new LearningEstimator(start.CreateEstimator(catalog, options), Learn);
    }
}
