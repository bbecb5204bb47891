using System.ComponentModel.DataAnnotations;
using SeisOnnx.Enhancement;
using SeisOnnx.Masks;
using SeisOnnx.Models;
using SeisOnnx.Multiples;
using SeisOnnx.Yaml;

namespace SeisOnnx.ML.Pipelines;

/// <summary>One item of the list of stages. Exactly one of its keys is given.</summary>
internal sealed record StageEntry : ICheckedSettings
{
    public MaskSettings? Mask { get; init; }

    public Degradation? Degrade { get; init; }

    public NoSettings? Predict { get; init; }

    public SrmeSettings? Srme { get; init; }

    public EpsiSettings? Epsi { get; init; }

    public NoSettings? Subtract { get; init; }

    public NoSettings? Normalize { get; init; }

    public GeneratorSettings? Generator { get; init; }

    public NoSettings? Linear { get; init; }

    public NoSettings? Cubic { get; init; }

    public WienerSettings? Wiener { get; init; }

    public PocsSettings? Pocs { get; init; }

    public NoSettings? Refine { get; init; }

    public SliceSettings? Slices { get; init; }

    public NoSettings? Restore { get; init; }

    public NoSettings? Measure { get; init; }

    public NoSettings? Similarity { get; init; }

    /// <summary>How the multiples are estimated, if this stage does that.</summary>
    internal IMultipleMethod? Prediction => Predict is not null ? new SelfConvolution() : (IMultipleMethod?)Srme ?? Epsi;

    /// <summary>The key that is given.</summary>
    internal string Name => Key.Name.ToLowerInvariant();

    /// <summary>That key's settings.</summary>
    internal object Given => Key.GetValue(this)!;

    private System.Reflection.PropertyInfo Key => typeof(StageEntry).GetProperties().First(property => property.GetValue(this) is not null);

    /// <summary>Such as "wiener (passes = 3)".</summary>
    public override string ToString() =>
        string.Join(", ", YamlBinder.Flatten(Given).Select(setting => $"{setting.Key} = {setting.Value}")) is { Length: > 0 } settings
            ? $"{Name} ({settings})"
            : Name;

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
    public string Model { get; init; } = Tasks.Interpolate;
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

internal sealed record SliceSettings : ICheckedSettings
{
    /// <summary>The band's ends, in Hz.</summary>
    [Range(0.0, 1e6)]
    public double Low { get; init; } = 3;

    [Range(0.0, 1e6)]
    public double High { get; init; } = 8;

    /// <summary>A network for slices. Without one, they are restored by minimum weighted norm interpolation.</summary>
    public string? Model { get; init; }

    public void Check()
    {
        if (Low > High)
        {
            throw new InputException($"'low' is {Low} Hz, above the {High} of 'high'. Swap them.");
        }
    }
}
