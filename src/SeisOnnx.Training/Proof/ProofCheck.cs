using SeisOnnx.Metrics;

namespace SeisOnnx.Training;

/// <summary>One check of a <see cref="DeviceProof"/>.</summary>
public sealed class ProofCheck
{
    // A perfect score would be infinite, which JSON cannot hold.
    private const double PerfectDb = 140;

    internal ProofCheck(string kind, string name)
    {
        Kind = kind;
        Name = name;
    }

    /// <summary>"probe", "model", "verb" or "training".</summary>
    public string Kind { get; }

    /// <summary>Which one of that kind, such as a model's name.</summary>
    public string Name { get; }

    /// <summary>How much was computed, in words.</summary>
    public string? Size { get; internal init; }

    /// <summary>It is null for a check that could not be tried, such as training without a libtorch for the device.</summary>
    public bool? Passed { get; internal init; }

    /// <summary>Why it failed, or was not tried.</summary>
    public string? Reason { get; internal init; }

    /// <summary>The SNR of the device's result against the CPU's in float32.</summary>
    public double? AgreementDb { get; internal init; }

    /// <summary>A verb's samples, or training's steps, each second. A wrong result has no rate.</summary>
    public double? PerSecond { get; internal init; }

    internal static ProofCheck Comparing(
        string kind,
        string name,
        string size,
        (float[] Expected, float[] Found) results,
        double leastDb,
        double? perSecond = null
    )
    {
        double agreement = Math.Min(PerfectDb, Recovery.Of(results.Expected, results.Found).SnrDb);
        bool agrees = agreement >= leastDb;
        return new(kind, name)
        {
            Size = size,
            Passed = agrees,
            Reason =
                agrees ? null
                : double.IsFinite(agreement) ? $"it agrees with the CPU to only {agreement:F0} dB, where {leastDb} are needed"
                : "its result is not finite",
            AgreementDb = double.IsFinite(agreement) ? agreement : null,
            PerSecond = agrees ? perSecond : null,
        };
    }
}
