using Microsoft.ML;
using SeisOnnx.Cleaning;

namespace SeisOnnx.ML;

/// <summary>Removes the noises of raw recordings.</summary>
public static class CleaningCatalog
{
    /// <summary>
    /// Cleans each <see cref="SurveyPanel"/>, which must be a gather or a line. The new column <c>Noise</c> has a byte of
    /// <see cref="NoiseKinds"/> for each trace. Swell needs the row's sample interval, and ground roll its sources and receivers too.
    /// </summary>
    /// <param name="catalog">The catalog.</param>
    /// <param name="kinds">The noises to look for.</param>
    /// <param name="options">Another network than the shipped one, and where it runs.</param>
    /// <exception cref="InputException">The model is at fault, or the device is not available.</exception>
    public static IEstimator<ITransformer> CleanTraces(
        this TransformsCatalog catalog,
        NoiseKinds kinds = NoiseKinds.All,
        GeneratorOptions? options = null
    )
    {
        ArgumentOutOfRangeException.ThrowIfEqual((int)(kinds & NoiseKinds.All), 0, nameof(kinds));
        return Pipeline
            .Load("clean", $"stages.clean.only=[{string.Join(", ", kinds.Words())}]", $"stages.clean.model={options?.Model ?? "clean"}")
            .CreateEstimator(catalog, options);
    }
}
