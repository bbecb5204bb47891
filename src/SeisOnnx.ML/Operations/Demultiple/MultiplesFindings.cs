namespace SeisOnnx.ML;

/// <summary>What was found of a marine line in order to predict its multiples.</summary>
public sealed class MultiplesFindings
{
    internal MultiplesFindings() { }

    /// <summary>The power of time by which the data was taken to be multiplied, less 0.5 if its waves spread in three dimensions.</summary>
    public double GainPower { get; internal init; }

    /// <summary>The sea floor's two-way time at zero offset, or null if its reflection could not be followed.</summary>
    public double? SeaFloorSeconds { get; internal init; }

    /// <summary>The time from the shot to the peak of its wavelet, if the sea floor showed it.</summary>
    public double? WaveletDelaySeconds { get; internal init; }
}
