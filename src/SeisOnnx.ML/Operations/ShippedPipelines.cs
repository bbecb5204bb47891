using SeisOnnx.Files;
using SeisOnnx.ML.Onnx;
using SeisOnnx.NetworkInputs;

namespace SeisOnnx.ML.Operations;

/// <summary>Chooses among the shipped pipelines, for the verbs and for the catalogs' one-line methods.</summary>
internal static class ShippedPipelines
{
    /// <summary>The shipped pipeline of a task, with another model if one is named.</summary>
    public static Pipeline For(ModelTask task, string? model, params IEnumerable<string> overrides)
    {
        if (model is null)
        {
            return Pipeline.Load(task.Name(), overrides);
        }
        string[] stages = (task, ModelFile.Load(model).For(task).Info.Inputs.Guide) switch
        {
            (ModelTask.Demultiple, Guide.Prediction) => ["stages=[predict, normalize, generator, restore]"],
            (ModelTask.Demultiple, Guide.None) => ["stages=[normalize, generator, restore]"],
            _ => [],
        };
        return Pipeline.Load(task.Name(), [.. stages, $"stages.generator.model={model}", .. overrides]);
    }
}
