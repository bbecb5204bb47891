using System.Text.Json.Nodes;
using Cake.Core;
using Cake.Core.Annotations;
using Cake.Core.IO;

namespace SeisOnnx.Cake;

/// <summary>The options of <c>seisonnx learn</c>.</summary>
public sealed class SeisOnnxLearnSettings : SeisOnnxJobSettings
{
    /// <summary>A second input for every trace.</summary>
    public FilePath? Guide { get; set; }

    /// <summary>The longest time to spend, if not five minutes.</summary>
    public double? Minutes { get; set; }

    /// <summary>A number of steps in its place, which gives the same model every time.</summary>
    public int? Steps { get; set; }

    /// <summary>A page with scores and pictures to write.</summary>
    public FilePath? Report { get; set; }
}

/// <summary>The options of <c>seisonnx apply</c>.</summary>
public sealed class SeisOnnxApplySettings : SeisOnnxSettings
{
    /// <summary>The second input, if the model learnt with one.</summary>
    public FilePath? Guide { get; set; }

    /// <summary>"auto", "cpu", "cuda[:N]" or "webgpu[:N]".</summary>
    public string? Device { get; set; }

    /// <summary>A page with pictures to write.</summary>
    public FilePath? Report { get; set; }
}

/// <summary>Aliases that teach a network a process and run it, with the tool that <see cref="SeisOnnxAliases"/> use.</summary>
[CakeAliasCategory("SeisOnnx")]
public static class SeisOnnxLearningAliases
{
    /// <summary>Teaches a network a process, and returns the tool's JSON, which has <c>expectedSnrDb</c>.</summary>
    /// <param name="context">The context.</param>
    /// <param name="input">The survey before the process.</param>
    /// <param name="target">Some of its traces after the process; or the input again, to learn from its complete gathers.</param>
    /// <param name="model">The ONNX file to write.</param>
    /// <param name="settings">The options.</param>
    [CakeMethodAlias]
    public static JsonObject SeisOnnxLearn(
        this ICakeContext context,
        FilePath input,
        FilePath target,
        FilePath model,
        SeisOnnxLearnSettings? settings = null
    )
    {
        settings ??= new();
        return new SeisOnnxTool(context).Call(
            "learn",
            [input, target, model],
            settings,
            ("--guide", settings.Guide),
            ("--minutes", settings.Minutes),
            ("--steps", settings.Steps),
            ("--report", settings.Report)
        );
    }

    /// <summary>Runs a learnt process on a file, and returns the tool's JSON.</summary>
    /// <param name="context">The context.</param>
    /// <param name="model">What <see cref="SeisOnnxLearn"/> wrote.</param>
    /// <param name="input">The file to read.</param>
    /// <param name="output">The file to write.</param>
    /// <param name="settings">The options.</param>
    [CakeMethodAlias]
    public static JsonObject SeisOnnxApply(
        this ICakeContext context,
        FilePath model,
        FilePath input,
        FilePath output,
        SeisOnnxApplySettings? settings = null
    )
    {
        settings ??= new();
        return new SeisOnnxTool(context).Call(
            "apply",
            [model, input, output],
            settings,
            ("--guide", settings.Guide),
            ("--device", settings.Device),
            ("--report", settings.Report)
        );
    }
}
