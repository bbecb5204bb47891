namespace SeisOnnx.Multiples;

/// <summary>How a line's direct wave is muted.</summary>
/// <param name="End">The samples after its arrival at which the mute has let go.</param>
/// <param name="Ramp">The samples over which it lets go.</param>
internal readonly record struct DirectWave(double End, double Ramp);
