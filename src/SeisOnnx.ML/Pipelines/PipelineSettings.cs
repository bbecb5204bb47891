using System.Text.RegularExpressions;
using SeisOnnx.Yaml;

namespace SeisOnnx.ML.Pipelines;

/// <summary>A pipeline as its YAML file has it. docs/pipelines.md describes each key.</summary>
internal sealed partial record PipelineSettings : ICheckedSettings
{
    public const int FormatVersion = 1;

    public int Version { get; init; } = FormatVersion;

    public string? Input { get; init; }

    public string? Output { get; init; }

    /// <summary>The labels or probabilities that a conditional model needs.</summary>
    public string? Condition { get; init; }

    public StageEntry[] Stages { get; init; } = [];

    public void Check()
    {
        string order = string.Concat(
            Stages.Select(stage =>
                stage switch
                {
                    { Mask: not null } or { Degrade: not null } => 'm',
                    { Srme: not null } or { Epsi: not null } or { Predict: not null } => 'p',
                    { Subtract: not null } => '-',
                    { Normalize: not null } => '(',
                    { Restore: not null } => ')',
                    { Measure: not null } => 's',
                    { Similarity: not null } => 'z',
                    { Refine: not null } => 'r',
                    { Slices: not null } => 'f',
                    { Generator: not null } => 'g',
                    _ => 'i',
                }
            )
        );
        if (!Order().IsMatch(order))
        {
            throw new InputException(
                order.Contains('p', StringComparison.Ordinal) || order.Contains('-', StringComparison.Ordinal)
                    ? "'stages' must list one of srme, epsi and predict; then either subtract (not after predict), or normalize, generator and restore."
                    : "'stages' must list, in this order: any masks or degrade; one or more groups of normalize, one method, refine or slices if wanted, and restore; then measure or similarity, which need a mask or degrade."
            );
        }
        if (order == "p-" && Stages[0].Predict is not null)
        {
            throw new InputException("'predict' gives multiples of the wrong wavelet and size, which cannot be subtracted as they are. Use srme or epsi.");
        }
    }

    [GeneratedRegex(@"^(p-|p\(g\)|(\(([ig]r*f?|f)\))+|m+(\(([ig]r*f?|f)\))*s?z?)$")]
    private static partial Regex Order();
}
