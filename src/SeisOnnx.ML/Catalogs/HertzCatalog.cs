using Microsoft.ML;
using SeisOnnx.ML.Onnx;
using SeisOnnx.ML.Operations;
using SeisOnnx.ML.Stages;
using SeisOnnx.NetworkInputs;

namespace SeisOnnx.ML;

/// <summary>The stages whose frequencies are in Hz, as in a pipeline. They follow each row's sample interval, so they need <see cref="SurveyPanel"/>s.</summary>
public static class HertzCatalog
{
    /// <summary>The step <c>slices</c>: estimates a band of the missing traces of 3D shot records, slice by slice.</summary>
    /// <param name="catalog">The catalog.</param>
    /// <param name="lowHz">The band's lowest frequency.</param>
    /// <param name="highHz">Its highest.</param>
    /// <param name="options">A network for slices. Without one, they are restored by minimum weighted norm interpolation.</param>
    public static IEstimator<ITransformer> InterpolateSlicesInHertz(
        this TransformsCatalog catalog,
        double lowHz,
        double highHz,
        GeneratorOptions? options = null
    )
    {
        ArgumentOutOfRangeException.ThrowIfNegative(lowHz);
        ArgumentOutOfRangeException.ThrowIfGreaterThan(lowHz, highHz);
        if (options?.Model is { } model)
        {
            var network = ModelFile.Load(model).For(ModelTask.Slices);
            return NetworkStages.Estimator(options.HostFor(catalog), network, [lowHz, highHz], inHertz: true);
        }
        var settings = new StageSettings { Method = ClassicalStage.WeightedNorm, Band = [lowHz, highHz] };
        return new ClassicalStage().Estimator(catalog, settings, inHertz: nameof(StageSettings.Band));
    }

    /// <summary>The step <c>degrade</c>: applies a low-pass and adds uniform noise, and keeps the input as the column <c>Truth</c>.</summary>
    /// <param name="catalog">The catalog.</param>
    /// <param name="lowPassHz">Where the filter halves the amplitude; or zero for no filter.</param>
    /// <param name="noise">The noise's RMS, as a share of the panel's.</param>
    /// <param name="seed">The same seed always gives the same noise.</param>
    public static IEstimator<ITransformer> DegradeImagesInHertz(
        this TransformsCatalog catalog,
        double lowPassHz,
        double noise,
        int seed = 0
    )
    {
        ArgumentOutOfRangeException.ThrowIfNegative(lowPassHz);
        ArgumentOutOfRangeException.ThrowIfNegative(noise);
        var settings = new StageSettings
        {
            Corner = lowPassHz,
            Noise = noise,
            Seed = seed,
        };
        return new DegradeStage().Estimator(catalog, settings, inHertz: nameof(StageSettings.Corner));
    }
}
