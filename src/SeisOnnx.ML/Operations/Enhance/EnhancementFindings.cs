namespace SeisOnnx.ML;

/// <summary>What enhancing found and did.</summary>
public sealed class EnhancementFindings
{
    internal EnhancementFindings() { }

    /// <summary>The corner of the low-pass that was undone, if the band was widened with one corner and the file states its sample interval.</summary>
    public double? CornerHz { get; internal init; }

    /// <summary>The same in cycles a sample, which needs no interval.</summary>
    public double? CornerCyclesPerSample { get; internal init; }

    /// <summary>Where only noise was removed: its energy over the input's, in dB. Of a large survey, a sample is measured.</summary>
    public double? RemovedDb { get; internal init; }
}
