using Microsoft.ML;
using SeisOnnx.ML.Operations;
using SeisOnnx.ML.Stages;

namespace SeisOnnx.ML;

/// <summary>The stages that degrade, enhance and score images. Like the others, they survive <c>Model.Save</c> and <c>Model.Load</c>.</summary>
public static class ImageTransformsCatalog
{
    /// <summary>The whole chain of <c>seisonnx enhance</c>, which removes noise and widens the band.</summary>
    /// <param name="catalog">The catalog.</param>
    /// <param name="options">The model and where it runs. The model "denoise-field" leaves the band as it is.</param>
    public static IEstimator<ITransformer> EnhanceImages(this TransformsCatalog catalog, GeneratorOptions? options = null) =>
        ShippedPipelines.For(SeisOnnx.NetworkInputs.ModelTask.Enhance, options?.Model).CreateEstimator(catalog, options);

    /// <summary>
    /// Judges the corner of the low-pass that its rows have been through, and gives that to every row as <see cref="SeismicPanel.BandEdge"/>. Before
    /// <see cref="EnhanceImages"/>, it makes all rows sharpened alike, also those of later files.
    /// </summary>
    public static IEstimator<ITransformer> LearnBandEdge(this TransformsCatalog catalog)
    {
        IEstimator<ITransformer> With(BandEdgeStage.Edge edge) => new BandEdgeStage().Estimator(catalog, edge);
        return new LearningEstimator(With(new()), rows => With(BandEdgeStage.Learn(rows)));
    }

    /// <summary>Applies a low-pass and adds uniform noise, and keeps the input as the column <c>Truth</c>.</summary>
    /// <param name="catalog">The catalog.</param>
    /// <param name="corner">The low-pass's corner in cycles a sample, which is Hz times the sample interval; or zero for none.</param>
    /// <param name="noise">The noise's RMS, as a share of the panel's.</param>
    /// <param name="seed">The same seed always gives the same noise.</param>
    public static IEstimator<ITransformer> DegradeImages(this TransformsCatalog catalog, double corner, double noise, int seed = 0)
    {
        ArgumentOutOfRangeException.ThrowIfNegative(corner);
        ArgumentOutOfRangeException.ThrowIfNegative(noise);
        return new DegradeStage().Estimator(
            catalog,
            new StageSettings
            {
                Corner = corner,
                Noise = noise,
                Seed = seed,
            }
        );
    }

    /// <summary>Scores each panel against its column <c>Truth</c>, as <c>PsnrDb</c>, <c>Ssim</c>, <c>MsSsim</c> and <c>MsSsimScales</c>.</summary>
    public static IEstimator<ITransformer> MeasureSimilarity(this TransformsCatalog catalog) => new SimilarityStage().Estimator(catalog);
}
