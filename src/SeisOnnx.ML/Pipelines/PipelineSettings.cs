using System.ComponentModel.DataAnnotations;
using SeisOnnx.Masks;
using SeisOnnx.Models;
using SeisOnnx.Yaml;

namespace SeisOnnx.ML.Pipelines;

/// <summary>A pipeline as its YAML file has it. docs/pipelines.md describes each key.</summary>
internal sealed record PipelineSettings : ICheckedSettings
{
    public const int FormatVersion = 1;

    public int Version { get; init; } = FormatVersion;

    public string? Input { get; init; }

    public string? Output { get; init; }

    public StageEntry[] Stages { get; init; } = [];

    public void Check()
    {
        string order = string.Concat(
            Stages.Select(stage =>
                stage switch
                {
                    { Mask: not null } => 'm',
                    { Normalize: not null } => '(',
                    { Restore: not null } => ')',
                    { Measure: not null } => 's',
                    { Refine: not null } => 'r',
                    _ => 'i',
                }
            )
        );
        if (order == "" || !System.Text.RegularExpressions.Regex.IsMatch(order, @"^(m*\(ir*\)|m+(\(ir*\))?s?)$"))
        {
            throw new InputException(
                "'stages' must list, in this order: any masks; normalize, one method, refine if wanted, and restore; then measure, which needs a mask."
            );
        }
    }
}

/// <summary>One item of the list of stages. Exactly one of its keys is given.</summary>
internal sealed record StageEntry : ICheckedSettings
{
    public MaskSettings? Mask { get; init; }

    public NoSettings? Normalize { get; init; }

    public GeneratorSettings? Generator { get; init; }

    public NoSettings? Linear { get; init; }

    public NoSettings? Cubic { get; init; }

    public WienerSettings? Wiener { get; init; }

    public PocsSettings? Pocs { get; init; }

    public NoSettings? Refine { get; init; }

    public NoSettings? Restore { get; init; }

    public NoSettings? Measure { get; init; }

    /// <summary>Such as "wiener (passes = 3)".</summary>
    public override string ToString()
    {
        var given = typeof(StageEntry).GetProperties().First(property => property.GetValue(this) is not null);
        string settings = string.Join(
            ", ",
            YamlBinder.Flatten(given.GetValue(this)!).Select(setting => $"{setting.Key} = {setting.Value}")
        );
        return given.Name.ToLowerInvariant() + (settings == "" ? "" : $" ({settings})");
    }

    public void Check()
    {
        if (typeof(StageEntry).GetProperties().Count(property => property.GetValue(this) is not null) != 1)
        {
            throw new InputException(
                "each item of 'stages' names one stage. Start each with its own dash, and indent its settings under it."
            );
        }
    }
}

internal sealed record NoSettings;

internal sealed record MaskSettings
{
    public TraceMask Pattern { get; init; } = TraceMask.Random(0.5);

    public int Seed { get; init; }
}

internal sealed record GeneratorSettings
{
    public string Model { get; init; } = ModelInfo.Interpolation;
}

internal sealed record WienerSettings
{
    [Range(1, 100)]
    public int Passes { get; init; } = 3;
}

internal sealed record PocsSettings
{
    [Range(1, 10_000)]
    public int Iterations { get; init; } = 40;
}
