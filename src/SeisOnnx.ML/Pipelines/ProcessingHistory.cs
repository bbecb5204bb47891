using SeisOnnx.ML.Steps;
using SeisOnnx.Yaml;

namespace SeisOnnx.ML.Pipelines;

/// <summary>Puts what a job did into the words that a text header keeps. They hold no date, so that a job's bytes repeat.</summary>
internal static class ProcessingHistory
{
    /// <param name="pipeline">With its analyses.</param>
    /// <param name="verb">The tool's verb, if that ran it.</param>
    public static string Of(Pipeline pipeline, string? verb)
    {
        string[] parts = [string.Join(", ", pipeline.Steps.Select(InWords)), .. pipeline.Settings.Controls()];
        return $"SEISONNX {Release.Version} {verb ?? "pipeline"}: {string.Join("; ", parts)}";
    }

    // A model is always named. Other settings are, unless they are the defaults; and so are an analysis's single values.
    private static string InWords(Step step)
    {
        var defaults = YamlBinder.Flatten(Activator.CreateInstance(step.GetType())!).Where(setting => setting.Key != "model");
        var found = step.Found is null
            ? []
            : YamlBinder.Flatten(step.Found).Where(value => !value.Value.Contains('{', StringComparison.Ordinal));
        string[] settings =
        [
            .. YamlBinder
                .Flatten(step)
                .Except(defaults)
                .Concat(found)
                .Where(setting => setting.Value != "")
                .DistinctBy(setting => setting.Key)
                .Select(setting => $"{setting.Key}={Path.GetFileName(setting.Value)}"),
        ];
        return settings.Length == 0 ? step.Name : $"{step.Name} ({string.Join(' ', settings)})";
    }
}
