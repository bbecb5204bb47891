namespace SeisOnnx.ML.Steps;

/// <summary>What a step does to a survey.</summary>
[Flags]
internal enum Effects
{
    None = 0,

    /// <summary>It makes the data worse, for an experiment.</summary>
    Spoils = 1,

    /// <summary>It estimates missing traces. If a pass does nothing else, panels without any are left out.</summary>
    FillsMissing = 2,

    /// <summary>It remakes recorded traces, as an image.</summary>
    Enhances = 4,

    /// <summary>It remakes recorded traces, without their multiples.</summary>
    RemovesMultiples = 8,

    /// <summary>It remakes the recorded traces in which it finds noise.</summary>
    Cleans = 16,

    /// <summary>Its output has other traces than its input.</summary>
    Regrids = 32,

    /// <summary>It remakes recorded traces, by a process that it was taught.</summary>
    Remakes = 64,
}

internal static class EffectsOfSteps
{
    /// <summary>Whether something is subtracted from recorded traces.</summary>
    public static bool Subtracts(this Effects effects) =>
        (effects & (Effects.Enhances | Effects.RemovesMultiples | Effects.Cleans | Effects.Remakes)) != 0;

    /// <summary>What a progress bar calls the work.</summary>
    public static string Activity(this Effects effects) =>
        effects.HasFlag(Effects.Enhances) ? "Enhancing"
        : effects.HasFlag(Effects.RemovesMultiples) ? "Subtracting"
        : effects.HasFlag(Effects.Cleans) ? "Cleaning"
        : effects.HasFlag(Effects.FillsMissing) ? "Restoring"
        : effects.HasFlag(Effects.Regrids) ? "Regularising"
        : "Processing";

    /// <summary>The JSON field that names the file of what was removed, beside "removed".</summary>
    public static string FieldOfRemoved(this Effects effects) =>
        effects == Effects.Remakes ? "removed"
        : effects.HasFlag(Effects.Cleans) && !effects.HasFlag(Effects.RemovesMultiples) ? "noise"
        : "multiples";
}
