using System.Text.Json.Nodes;
using Cake.Core;
using Cake.Core.Annotations;
using Cake.Core.Diagnostics;
using Cake.Core.IO;

namespace SeisOnnx.Cake;

/// <summary>
/// Aliases that run the <c>seisonnx</c> tool, which is found as Cake finds any: by <c>ToolPath</c>, by
/// <c>#tool dotnet:?package=SeisOnnx.Tool</c>, or on the PATH. Each throws a <see cref="CakeException"/> with the tool's message if it fails.
/// </summary>
[CakeAliasCategory("SeisOnnx")]
public static class SeisOnnxAliases
{
    /// <summary>Trains a recipe to its end, and returns the exported model.</summary>
    /// <param name="context">The context.</param>
    /// <param name="recipe">A recipe file, or a shipped recipe's name.</param>
    /// <param name="settings">The options.</param>
    [CakeMethodAlias]
    public static FilePath? SeisOnnxTrain(this ICakeContext context, string recipe, SeisOnnxTrainSettings? settings = null)
    {
        settings ??= new();
        var result = new SeisOnnxTool(context).Call(
            "train",
            [recipe],
            settings,
            ("--output", settings.Output),
            ("--data", settings.Data),
            ("--steps", settings.Steps),
            ("--resume", settings.Resume)
        );
        return (string?)result["model"] is { } model
            ? new FilePath(model).MakeAbsolute((settings.WorkingDirectory ?? ".").MakeAbsolute(context.Environment))
            : null;
    }

    /// <summary>Exports a checkpoint to ONNX, and proves that Torch and ONNX Runtime agree.</summary>
    /// <param name="context">The context.</param>
    /// <param name="checkpoint">A checkpoint, or a run's folder.</param>
    /// <param name="model">The file to write.</param>
    /// <param name="settings">The options.</param>
    [CakeMethodAlias]
    public static void SeisOnnxExport(this ICakeContext context, FilePath checkpoint, FilePath model, SeisOnnxSettings? settings = null) =>
        new SeisOnnxTool(context).Call("export", [checkpoint, model], settings ?? new());

    /// <summary>Converts a file or joins a folder of shots, and returns the tool's JSON.</summary>
    /// <param name="context">The context.</param>
    /// <param name="input">A file, or a folder of SEG-2, SEG-Y or SU shots.</param>
    /// <param name="output">The file to write.</param>
    /// <param name="settings">The options.</param>
    [CakeMethodAlias]
    public static JsonObject SeisOnnxConvert(
        this ICakeContext context,
        FilePath input,
        FilePath output,
        SeisOnnxConvertSettings? settings = null
    )
    {
        settings ??= new();
        (string, object?)[] lists = [.. settings.Geometry.Select(list => ("--geometry", (object?)list))];
        return new SeisOnnxTool(context).Call(
            "convert",
            [input, output],
            settings,
            [("--format", settings.Format), ("--bin", settings.BinMetres), .. lists]
        );
    }

    /// <summary>Runs a pipeline, and returns the tool's JSON.</summary>
    /// <param name="context">The context.</param>
    /// <param name="pipeline">A pipeline file, or a shipped pipeline's name.</param>
    /// <param name="input">A file, a folder or a glob.</param>
    /// <param name="output">A file; or for many, a folder.</param>
    /// <param name="settings">The options.</param>
    [CakeMethodAlias]
    public static JsonObject SeisOnnxRun(
        this ICakeContext context,
        string pipeline,
        FilePath input,
        FilePath output,
        SeisOnnxRunSettings? settings = null
    ) => Run(context, pipeline, input, output, settings?.Model, settings ?? new());

    /// <summary>Tries settings of a pipeline on a few gathers, writes one page to compare them, and returns the tool's JSON.</summary>
    /// <param name="context">The context.</param>
    /// <param name="pipeline">A pipeline file, or a shipped pipeline's name.</param>
    /// <param name="input">The file to read.</param>
    /// <param name="page">The page to write.</param>
    /// <param name="settings">The gathers, and what to vary.</param>
    [CakeMethodAlias]
    public static JsonObject SeisOnnxPreview(
        this ICakeContext context,
        string pipeline,
        FilePath input,
        FilePath page,
        SeisOnnxPreviewSettings? settings = null
    )
    {
        settings ??= new();
        static string Listed(IEnumerable<string> values) =>
            string.Join(',', values.Select(value => value.Replace(",", @"\,", StringComparison.Ordinal)));
        var varied = settings.Vary.Select(option => $"--vary={option.Key}={Listed(option.Value)}");
        return new SeisOnnxTool(context).Call(
            "preview",
            ["--json", "--report", page, .. varied, "--", "run", pipeline],
            settings,
            ("--input", input),
            ("--gathers", settings.Gathers),
            ("--traces", settings.Traces),
            ("--analysis", settings.Analysis),
            ("--save-analysis", settings.SaveAnalysis)
        );
    }

    /// <summary>Scores a model on a file, and fails the build if the score is below a threshold.</summary>
    /// <param name="context">The context.</param>
    /// <param name="model">An ONNX file, or a shipped model's name.</param>
    /// <param name="data">The file to score on.</param>
    /// <param name="minimum">The lowest score that passes: by default, in dB.</param>
    /// <param name="settings">The pipeline and the measure.</param>
    /// <returns>The score.</returns>
    [CakeMethodAlias]
    public static double SeisOnnxRequireScore(
        this ICakeContext context,
        FilePath model,
        FilePath data,
        double minimum,
        SeisOnnxScoreSettings? settings = null
    )
    {
        settings ??= new();
        var scratch = Directory.CreateTempSubdirectory("seisonnx-score-");
        try
        {
            string name = model.HasExtension ? model.MakeAbsolute(context.Environment).FullPath : model.FullPath;
            var result = Run(context, settings.Pipeline, data, System.IO.Path.Combine(scratch.FullName, "scored"), name, settings);
            string measure = settings.Measure ?? (result.ContainsKey("removedSnrDb") ? "removedSnrDb" : "snrDb");
            double score =
                result[measure] is JsonValue value && value.TryGetValue(out double number)
                    ? number
                    : throw new CakeException(
                        $"SeisOnnx: the pipeline '{settings.Pipeline}' gave no finite '{measure}'. Use a pipeline that measures, or set Truth."
                    );
            string verdict = FormattableString.Invariant(
                $"SeisOnnx: {model} has {measure} = {score:0.###} on {data}, and needs {minimum}."
            );
            context.Log.Information("{0}", verdict);
            return score >= minimum ? score : throw new CakeException(verdict);
        }
        finally
        {
            scratch.Delete(recursive: true);
        }
    }

    private static JsonObject Run(
        ICakeContext context,
        string pipeline,
        FilePath input,
        FilePath output,
        string? model,
        SeisOnnxRunSettings settings
    ) =>
        new SeisOnnxTool(context).Call(
            "run",
            [pipeline],
            settings,
            ("--input", input),
            ("--output", output),
            ("--set", model is null ? null : $"stages.generator.model={model}"),
            (
                "--set",
                settings.Prediction is { } prediction ? $"stages.match.prediction={prediction.MakeAbsolute(context.Environment)}" : null
            ),
            (
                "--set",
                settings.RadonVelocity is { } velocity ? $"stages.radon.velocity={velocity.MakeAbsolute(context.Environment)}" : null
            ),
            ("--set", settings.RadonCutMs is { } cut ? FormattableString.Invariant($"stages.radon.cutMs={cut}") : null),
            ("--condition", settings.Condition),
            ("--truth", settings.Truth),
            ("--report", settings.Report),
            ("--format", settings.Format),
            ("--strength", settings.Strength),
            ("--removed", settings.Removed),
            ("--gathers", settings.Gathers),
            ("--traces", settings.Traces),
            ("--analysis", settings.Analysis),
            ("--save-analysis", settings.SaveAnalysis),
            ("--uncertainty", settings.Uncertainty),
            ("--trace-list", settings.TraceList),
            ("--history", settings.History),
            ("--check", settings.Check),
            ("--force", settings.Force)
        );
}
