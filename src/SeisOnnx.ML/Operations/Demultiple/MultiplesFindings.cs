namespace SeisOnnx.ML;

/// <summary>What was found of marine data in order to predict its multiples.</summary>
public sealed class MultiplesFindings
{
    internal MultiplesFindings() { }

    /// <summary>The power of time by which the data was taken to be multiplied, less 0.5 if its waves spread in three dimensions.</summary>
    public double GainPower { get; internal init; }

    /// <summary>The sea floor's two-way time at zero offset, or null if its reflection could not be followed.</summary>
    public double? SeaFloorSeconds { get; internal init; }

    /// <summary>The time from the shot to the peak of its wavelet, if the sea floor showed it.</summary>
    public double? WaveletDelaySeconds { get; internal init; }

    /// <summary>Whether the sea floor's multiple was found at twice its time.</summary>
    public bool SeaFloorConfirmed { get; internal init; }

    /// <summary>Whether each gather was predicted from itself, as over flat layers, and not from its neighbours.</summary>
    public bool WithinGathers { get; internal init; }
}

/// <summary>Which events the Radon transform took for multiples.</summary>
public sealed class RadonFindings
{
    internal RadonFindings() { }

    /// <summary>The residual moveout at the reference offset above which an event was removed.</summary>
    public double CutSeconds { get; internal init; }

    /// <summary>The offset at which that is measured.</summary>
    public double ReferenceOffsetMetres { get; internal init; }

    /// <summary>The sea floor's time, before twice which nothing was changed; or null if all times were worked on.</summary>
    public double? SeaFloorSeconds { get; internal init; }
}
