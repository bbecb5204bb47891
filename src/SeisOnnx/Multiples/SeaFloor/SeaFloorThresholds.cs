namespace SeisOnnx.Multiples;

/// <summary>
/// What decides where the sea floor is. A slope is a share of that of a wave that runs along the surface, so it is the sine of the wave's angle.
/// They were set on modelled lines and on recorded shots from the North Sea, the Gulf of Mexico and Yilmaz's collection.
/// </summary>
internal sealed record SeaFloorThresholds
{
    public static SeaFloorThresholds Default { get; } = new();

    /// <summary>From this slope on, an event is the direct wave or its bubble.</summary>
    public double DirectSlope { get; } = 0.89;

    /// <summary>Under this slope it is surely a reflection. The bubble, whose shape changes near the source, can measure as little as 0.75.</summary>
    public double ReflectionSlope { get; } = 0.68;

    /// <summary>The semblance that an event has across the near traces. Noise on four traces reaches about 0.5.</summary>
    public double Semblance { get; } = 0.6;

    /// <summary>An arrival is this many times as strong as any reflection since 0.4 of its time. No gain rises so fast.</summary>
    public double Jump { get; } = 2;

    /// <summary>The share of the strongest event under which an arrival is ignored, as earlier shots' echoes are.</summary>
    public double LeastShare { get; } = 0.02;

    /// <summary>An arrival with this share of the strongest one is taken even without its multiple.</summary>
    public double StrongShare { get; } = 0.25;

    /// <summary>The correlation of the reversed reflection with its multiple that confirms a pick. Recorded ones reach 0.7 to 0.85.</summary>
    public double Confirmation { get; } = 0.6;

    /// <summary>The longest that a wavelet's peak comes after the shot, in seconds.</summary>
    public double LongestDelaySeconds { get; } = 0.11;

    /// <summary>The share by which a time from the headers or the user may be off: tides, the speed of water, and dip.</summary>
    public double Tolerance { get; } = 0.05;

    /// <summary>How many times the power the first reflection must stack to, flat or curved, to tell whether NMO was applied.</summary>
    public double MoveoutEvidence { get; } = 1.3;
}
