using SeisOnnx.ML.Steps;
using SeisOnnx.Yaml;

namespace SeisOnnx.ML.Pipelines;

/// <summary>A pipeline as its YAML file has it. docs/pipelines.md describes each key.</summary>
internal sealed record PipelineSettings : ICheckedSettings
{
    public const int FormatVersion = 1;

    public int Version { get; init; } = FormatVersion;

    public string? Input { get; init; }

    public string? Output { get; init; }

    /// <summary>The labels or probabilities that a conditional model needs.</summary>
    public string? Condition { get; init; }

    /// <summary>A file that a job saved with what it found, edited or not. Only what is absent from it is found anew.</summary>
    public string? Analysis { get; init; }

    public Step[] Stages { get; init; } = [];

    public void Check() => StepOrder.Check(Stages);
}
