namespace SeisOnnx.ML;

/// <summary>How <see cref="MultiplesCatalog.RemoveMultiplesByRadon"/> tells multiples from primaries. What is null is found from each gather.</summary>
public sealed record RadonOptions
{
    /// <summary>An event that NMO leaves later than this at the reference offset is a multiple.</summary>
    public double? CutMs { get; init; }

    /// <summary>The offset at which the cut is measured. The default is each gather's farthest.</summary>
    public double? ReferenceOffsetMetres { get; init; }

    /// <summary>The sea floor's time. Nothing changes before twice this, and with zero all times are worked on.</summary>
    public double? SeaFloorMs { get; init; }

    /// <summary>A file with one function of stacking velocity in metres a second, for gathers before NMO. Without it, they must be after NMO.</summary>
    public string? Velocity { get; init; }
}
