using Microsoft.ML;
using SeisOnnx.Cleaning;

namespace SeisOnnx.ML;

/// <summary>Removes the noises of raw recordings.</summary>
public static class CleaningCatalog
{
    /// <summary>
    /// Cleans each <see cref="SurveyPanel"/>, which must be a gather or a line. The new column <c>Noise</c> has a byte of
    /// <see cref="NoiseKinds"/> for each trace. Swell and ground roll need the row's sample interval, and ground roll its sources and receivers too.
    /// Each row is cleaned alone, by the method of release 0.2, which can erase low reflections. The pipeline "clean" guards them, and treats a
    /// whole <see cref="Survey"/> alike.
    /// </summary>
    /// <param name="catalog">The catalog.</param>
    /// <param name="kinds">The noises to look for.</param>
    /// <param name="options">Another network than the shipped one, and where it runs.</param>
    /// <exception cref="InputException">The model is at fault, the device is not available, or the rows lack a sample interval in seconds.</exception>
    public static IEstimator<ITransformer> CleanTraces(
        this TransformsCatalog catalog,
        NoiseKinds kinds = NoiseKinds.All,
        GeneratorOptions? options = null
    )
    {
        ArgumentOutOfRangeException.ThrowIfEqual((int)(kinds & NoiseKinds.All), 0, nameof(kinds));
        return Pipeline
            .Load(
                "clean",
                "stages.clean.keepReflections=false",
                $"stages.clean.only=[{string.Join(", ", kinds.Words())}]",
                $"stages.clean.model={options?.Model ?? "clean"}"
            )
            .CreateEstimator(catalog, options);
    }
}
