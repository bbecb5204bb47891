using System.ComponentModel.DataAnnotations;
using SeisOnnx.ML.Steps;
using SeisOnnx.Yaml;

namespace SeisOnnx.ML.Pipelines;

/// <summary>A pipeline as its YAML file has it. docs/pipelines.md describes each key.</summary>
internal sealed record PipelineSettings : ICheckedSettings
{
    public const int FormatVersion = 1;
    public const double MostStrength = 2;

    public int Version { get; init; } = FormatVersion;

    public string? Input { get; init; }

    public string? Output { get; init; }

    /// <summary>The labels or probabilities that a conditional model needs.</summary>
    public string? Condition { get; init; }

    /// <summary>Scales what each operation subtracts: 0 returns its input. Reversed and replaced channels are all or nothing.</summary>
    [Range(0.0, MostStrength)]
    public double Strength { get; init; } = 1;

    /// <summary>Writes only the gathers with these shot or CDP numbers, or these inlines, such as "5,40:44".</summary>
    public string[] Gathers { get; init; } = [];

    /// <summary>Writes only these traces, counted from 1, such as "101:180".</summary>
    public string[] Traces { get; init; } = [];

    /// <summary>A file that a job saved with what it found, edited or not. Only what is absent from it is found anew.</summary>
    public string? Analysis { get; init; }

    /// <summary>A YAML file to write with what the stages find of the survey.</summary>
    public string? SaveAnalysis { get; init; }

    /// <summary>A file to write with the input less the output.</summary>
    public string? Removed { get; init; }

    /// <summary>A file to write with the standard deviation of each restored sample's error. A chain gets the column Uncertainty.</summary>
    public string? Uncertainty { get; init; }

    /// <summary>A JSON file to write with the numbers of the restored, replaced and reversed traces.</summary>
    public string? TraceList { get; init; }

    /// <summary>Whether to add the release and the settings to a SEG-Y output's text header.</summary>
    public bool History { get; init; }

    /// <summary>Whether to test the result: on hidden traces where traces are restored, and with added reflections where something is subtracted.</summary>
    public bool Check { get; init; }

    public Step[] Stages { get; init; } = [];

    /// <summary>Whether the uncertainty is estimated, for a file or only for a chain's column.</summary>
    internal bool GivesUncertainty { get; init; }

    internal TraceSelection? Selection =>
        (Gathers, Traces) switch
        {
            ([], []) => null,
            (_, []) => TraceSelection.OfGathers(string.Join(',', Gathers)),
            ([], _) => TraceSelection.OfTraces(string.Join(',', Traces)),
            _ => throw new InputException("--gathers and --traces are two ways to choose traces. Drop one."),
        };

    /// <summary>Whatever steers the stages as a whole, in words.</summary>
    internal IEnumerable<string> Controls() =>
        new[] { Strength == 1 ? null : FormattableString.Invariant($"strength {Strength}"), Selection?.ToString() }.OfType<string>();

    void ICheckedSettings.Check()
    {
        StepOrder.Check(Stages);
        _ = Selection;
    }
}
