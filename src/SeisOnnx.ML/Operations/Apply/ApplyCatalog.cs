using Microsoft.ML;
using SeisOnnx.ML.Operations;

namespace SeisOnnx.ML;

/// <summary>The stages that run a learnt process. Like the others, they survive <c>Model.Save</c> and <c>Model.Load</c>.</summary>
public static class ApplyCatalog
{
    /// <summary>
    /// The whole chain of <c>seisonnx apply</c>. If the model learnt with a guide, each row's <see cref="SeismicPanel.Guide"/> must hold it.
    /// If it uses offsets, the rows must be those of <see cref="SurveyPanel"/>.
    /// </summary>
    /// <param name="catalog">The catalog.</param>
    /// <param name="learnt">A model that <c>seisonnx learn</c> wrote, and where it runs.</param>
    public static IEstimator<ITransformer> ApplyProcess(this TransformsCatalog catalog, GeneratorOptions learnt)
    {
        ArgumentNullException.ThrowIfNull(learnt?.Model);
        return ShippedPipelines.Applying(learnt.Model, guide: null).CreateEstimator(catalog, learnt);
    }
}
