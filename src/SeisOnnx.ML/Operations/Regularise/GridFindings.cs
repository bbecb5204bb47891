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
}
