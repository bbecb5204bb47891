using Microsoft.ML;
using SeisOnnx.Files;
using SeisOnnx.Masks;
using SeisOnnx.ML.Onnx;
using SeisOnnx.ML.Operations;
using SeisOnnx.ML.Stages;
using SeisOnnx.NetworkInputs;

namespace SeisOnnx.ML;

/// <summary>The stages of a chain over rows of <see cref="SeismicPanel"/>. None needs training, and all survive <c>Model.Save</c> and <c>Model.Load</c>.</summary>
public static class SeismicTransformsCatalog
{
    /// <summary>The whole chain that restores each section, cube or gather alone. <see cref="Pipeline.Interpolate"/> also works across gathers.</summary>
    /// <param name="catalog">The catalog.</param>
    /// <param name="options">The model and where it runs.</param>
    public static IEstimator<ITransformer> InterpolateTraces(this TransformsCatalog catalog, GeneratorOptions? options = null) =>
        ShippedPipelines.For(ModelTask.Interpolate, options?.Model).CreateEstimator(catalog, options);

    /// <summary>Removes traces, and keeps the input as the column <c>Truth</c> for <see cref="MeasureRecovery"/>.</summary>
    public static IEstimator<ITransformer> MaskTraces(this TransformsCatalog catalog, TraceMask mask) =>
        new MaskStage().Estimator(catalog, new StageSettings { Mask = mask.ToString(), Seed = mask.Seed });

    /// <summary>Fills stray NaN samples and scales each panel by a power of two. Every method needs this before it, and <see cref="RestoreAmplitudes"/> after.</summary>
    public static IEstimator<ITransformer> NormalizeAmplitudes(this TransformsCatalog catalog) => new NormalizeStage().Estimator(catalog);

    /// <summary>Runs a network in ONNX Runtime, for whichever task it has. Panels may have any size.</summary>
    /// <exception cref="InputException">The model is unreadable or is for frequency slices, or the device is not available.</exception>
    public static IEstimator<ITransformer> ApplyGenerator(this TransformsCatalog catalog, GeneratorOptions? options = null)
    {
        options ??= new GeneratorOptions();
        var model = ModelFile.Load(options.Model ?? ModelTask.Interpolate.Name());
        return NetworkStages.Estimator(
            options.HostFor(catalog),
            model.Info.Task is ModelTask.Slices or ModelTask.Clean ? model.For(ModelTask.Interpolate) : model
        );
    }

    /// <summary>Estimates the missing traces by linear interpolation between their neighbours.</summary>
    public static IEstimator<ITransformer> InterpolateLinear(this TransformsCatalog catalog) =>
        ClassicalStage.For(catalog, ClassicalStage.Linear);

    /// <summary>Estimates the missing traces with a natural cubic spline.</summary>
    public static IEstimator<ITransformer> InterpolateCubic(this TransformsCatalog catalog) =>
        ClassicalStage.For(catalog, ClassicalStage.Cubic);

    /// <summary>Estimates the missing traces by adaptive f-x Wiener interpolation.</summary>
    public static IEstimator<ITransformer> InterpolateWiener(this TransformsCatalog catalog, int passes = 3) =>
        ClassicalStage.For(catalog, ClassicalStage.Wiener, passes);

    /// <summary>Estimates the missing traces by projection onto convex sets in the f-k domain.</summary>
    public static IEstimator<ITransformer> InterpolatePocs(this TransformsCatalog catalog, int iterations = 40) =>
        ClassicalStage.For(catalog, ClassicalStage.Pocs, iterations);

    /// <summary>Estimates a band of the missing traces of 3D shot records, slice by slice. Other frequencies stay as an earlier method left them.</summary>
    /// <param name="catalog">The catalog.</param>
    /// <param name="low">The band's lowest frequency in cycles a sample, which is Hz times the sample interval.</param>
    /// <param name="high">Its highest.</param>
    /// <param name="options">A network for slices. Without one, they are restored by minimum weighted norm interpolation.</param>
    public static IEstimator<ITransformer> InterpolateSlices(
        this TransformsCatalog catalog,
        double low,
        double high,
        GeneratorOptions? options = null
    ) =>
        options?.Model is { } model
            ? NetworkStages.Estimator(options.HostFor(catalog), ModelFile.Load(model).For(ModelTask.Slices), [low, high])
            : new ClassicalStage().Estimator(catalog, new StageSettings { Method = ClassicalStage.WeightedNorm, Band = [low, high] });

    /// <summary>Subtracts each row's <see cref="SeismicPanel.Guide"/>, which holds its estimated multiples.</summary>
    public static IEstimator<ITransformer> SubtractMultiples(this TransformsCatalog catalog) => new SubtractStage().Estimator(catalog);

    /// <summary>Improves an estimate with a Wiener pass that takes its spectra from it. In a cube, the pass uses both directions at once, and is left out after a model that has had it among its inputs, as the default has.</summary>
    public static IEstimator<ITransformer> RefineEstimate(this TransformsCatalog catalog) => ClassicalStage.Refining(catalog);

    /// <summary>Undoes <see cref="NormalizeAmplitudes"/>. After interpolation it puts the recorded traces back bit for bit, and carries mutes over to the restored ones.</summary>
    public static IEstimator<ITransformer> RestoreAmplitudes(this TransformsCatalog catalog) => new RestoreStage().Estimator(catalog);

    /// <summary>
    /// After traces are restored within panels, adds the column <c>Uncertainty</c>: the standard deviation of each sample's error, laid out like
    /// <c>Samples</c>. It is zero on recorded traces, and in a panel's halo.
    /// </summary>
    /// <param name="catalog">The catalog.</param>
    /// <param name="factor">Scales every deviation. A job finds one for its survey, and saves it with its analysis.</param>
    public static IEstimator<ITransformer> EstimateUncertainty(this TransformsCatalog catalog, double factor = 1) =>
        factor > 0 && double.IsFinite(factor)
            ? UncertaintyStage.For(catalog, factor)
            : throw new ArgumentOutOfRangeException(nameof(factor), factor, "It must be above zero.");

    /// <summary>Scores each panel against what <see cref="MaskTraces"/> kept, as the columns <c>SnrDb</c>, <c>Rmse</c>, <c>RemovedSnrDb</c> and <c>RemovedRmse</c>.</summary>
    public static IEstimator<ITransformer> MeasureRecovery(this TransformsCatalog catalog) => new MeasureStage().Estimator(catalog);
}
