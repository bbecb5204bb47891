using Microsoft.ML;
using SeisOnnx.ML.Devices;
using SeisOnnx.ML.Onnx;
using SeisOnnx.ML.Steps;

namespace SeisOnnx.ML.Pipelines;

/// <summary>Steps that are done to each row in turn, as one ML.NET chain, from one file to the next.</summary>
internal sealed class Pass(IReadOnlyList<Step> steps)
{
    public IReadOnlyList<Step> Steps => steps;

    public Effects Effects { get; } = steps.Aggregate(Effects.None, (all, step) => all | step.Effects);

    public IEnumerable<ModelFile> Networks => steps.Select(step => step.Network).OfType<ModelFile>();

    /// <summary>What a progress bar calls it.</summary>
    public string Activity =>
        Effects.HasFlag(Effects.Enhances) ? "Enhancing"
        : Effects.HasFlag(Effects.RemovesMultiples) ? "Subtracting"
        : Effects.HasFlag(Effects.Cleans) ? "Cleaning"
        : Effects.HasFlag(Effects.FillsMissing) ? "Restoring"
        : "Processing";

    public IEstimator<ITransformer> Estimator(TransformsCatalog catalog, Func<NetworkHost> host)
    {
        var context = new ChainContext(catalog, new(host));
        return steps
            .Select(step => step.Estimator(context))
            .OfType<IEstimator<ITransformer>>()
            .Aggregate((chain, next) => chain.Append(next));
    }
}
