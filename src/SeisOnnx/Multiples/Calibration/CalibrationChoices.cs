namespace SeisOnnx.Multiples;

/// <summary>The parts of a <see cref="Calibration"/> that take trials to find. Each that is null is found.</summary>
internal sealed record CalibrationChoices
{
    public double? GainPower { get; init; }

    public int? Obliquity { get; init; }

    public bool? ExtendsBeyondEnds { get; init; }

    /// <summary>Whether to use the <see cref="SeaFloorCurve"/>, where there is one.</summary>
    public bool? FollowsSeaFloor { get; init; }
}
