namespace SeisOnnx.ML;

/// <summary>The grid that the stage <c>regularise</c> filled.</summary>
public sealed class GridFindings
{
    internal GridFindings() { }

    /// <summary>The number of inlines, which is one for a 2D line.</summary>
    public int Inlines { get; internal init; }

    /// <summary>The number of bins along an inline.</summary>
    public int Crosslines { get; internal init; }

    /// <summary>The number of offset vectors in each bin.</summary>
    public int Offsets { get; internal init; }

    /// <summary>The distance between midpoints.</summary>
    public double BinMetres { get; internal init; }

    /// <summary>The distance between offset vectors.</summary>
    public double OffsetStepMetres { get; internal init; }

    /// <summary>The direction of the inlines, clockwise from north.</summary>
    public double AzimuthDegrees { get; internal init; }

    /// <summary>How much of the recorded traces' energy the new ones have, from the near offsets to the far ones.</summary>
    public IReadOnlyList<OffsetEnergy> EnergyByOffset { get; internal init; } = [];
}

/// <summary>The energy of regularised traces in one range of offsets.</summary>
public sealed class OffsetEnergy
{
    internal OffsetEnergy() { }

    /// <summary>The nearest offset.</summary>
    public double FromMetres { get; internal init; }

    /// <summary>The farthest offset.</summary>
    public double ToMetres { get; internal init; }

    /// <summary>The median energy of a new live trace over that of a recorded one, both gained in proportion to time.</summary>
    public double Share { get; internal init; }
}
