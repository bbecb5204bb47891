using SeisOnnx.Metrics;

namespace SeisOnnx.ML;

/// <summary>What a chain did to a survey.</summary>
/// <param name="RestoredTraces">Traces that now hold an estimate.</param>
/// <param name="MissingTraces">Traces that are missing in the output.</param>
/// <param name="FilledSamples">NaN and infinite samples of live traces that were filled.</param>
/// <param name="Whole">The score on all traces, if the chain masks and measures.</param>
/// <param name="Removed">The score on the traces that the mask removed.</param>
/// <param name="Warnings">Gathers that had no live trace, gaps too wide to restore, and whatever the output could not hold.</param>
public sealed record ProcessingResult(
    int RestoredTraces,
    int MissingTraces,
    long FilledSamples,
    Recovery? Whole,
    Recovery? Removed,
    IReadOnlyList<string> Warnings
)
{
    /// <summary>Recorded traces whose samples were remade, as by enhancement.</summary>
    public int ChangedTraces { get; init; }

    /// <summary>The mean over the panels, if the chain measures similarity.</summary>
    public Similarity? Similarity { get; init; }
}
