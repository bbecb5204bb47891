using SeisOnnx.Files;
using SeisOnnx.ML.Onnx;
using SeisOnnx.NetworkInputs;

namespace SeisOnnx.ML.Operations;

/// <summary>Chooses among the shipped pipelines, for the verbs and for the catalogs' one-line methods.</summary>
internal static class ShippedPipelines
{
    /// <summary>The pipeline that runs a learnt model, which may also be one that restores traces.</summary>
    public static Pipeline Applying(string model, string? guide)
    {
        if (guide is null && ModelFile.Load(model).Info.Task == ModelTask.Interpolate)
        {
            return For(ModelTask.Interpolate, model);
        }
        string?[] overrides = [$"stages.apply.model={model}", guide is null ? null : $"stages.apply.guide={guide}"];
        return Pipeline.Load(ModelTask.Apply.Name(), overrides.OfType<string>());
    }

    /// <summary>The shipped pipeline of a task, with another model if one is named.</summary>
    public static Pipeline For(ModelTask task, string? model, params IEnumerable<string> overrides)
    {
        if (model is null)
        {
            return Pipeline.Load(task.Name(), overrides);
        }
        var file = ModelFile.Load(model);
        if (file.Info.Task == ModelTask.Apply && task != ModelTask.Interpolate && !overrides.Any())
        {
            // Only its user knows which process it learnt.
            return Applying(model, guide: null);
        }
        string[] stages = (task, file.For(task).Info.Inputs.Guide) switch
        {
            (ModelTask.Demultiple, Guide.Prediction) => ["stages=[predict, normalize, generator, restore]"],
            (ModelTask.Demultiple, Guide.None) => ["stages=[normalize, generator, restore]"],
            _ => [],
        };
        return Pipeline.Load(task.Name(), [.. stages, $"stages.generator.model={model}", .. overrides]);
    }
}
