namespace SeisOnnx.Metrics;

/// <summary>The SNR to expect on the restored traces of a file, or of one gather or region.</summary>
/// <param name="Name">Such as "shot 12" or "traces 1 to 400".</param>
/// <param name="MissingTraces">The traces to restore there.</param>
/// <param name="SnrDb">For the method that was checked.</param>
/// <param name="ClassicalSnrDb">For each classical method, by name.</param>
/// <param name="IsLowerBound">True where only gaps wider than the real ones could be made, as in regularly decimated data.</param>
public sealed record ExpectedQuality(
    string Name,
    int MissingTraces,
    double SnrDb,
    IReadOnlyDictionary<string, double> ClassicalSnrDb,
    bool IsLowerBound
)
{
    /// <summary>Where <see cref="SnrDb"/> is a lower bound, an estimate for the real gaps, which may err either way. It is null elsewhere, and across gathers.</summary>
    public double? LikelySnrDb { get; init; }
}

/// <summary>What hiding live traces and restoring them says about a result that has no truth.</summary>
/// <param name="Overall">For the whole file.</param>
/// <param name="Regions">For each gather or region that was tried. In a large file they are a sample, spread evenly.</param>
public sealed record TrustReport(ExpectedQuality Overall, IReadOnlyList<ExpectedQuality> Regions);
