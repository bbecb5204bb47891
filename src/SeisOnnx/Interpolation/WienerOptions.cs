namespace SeisOnnx.Interpolation;

/// <summary>The windows and the smoothing of one pass of <see cref="WienerInterpolation"/>.</summary>
internal sealed record WienerOptions
{
    /// <summary>Lines in a window: one for sections, several to use both directions of a cube at once.</summary>
    public int Lines { get; init; } = 1;

    public int Traces { get; init; } = 48;

    /// <summary>Samples in a window, a multiple of 32.</summary>
    public int Samples { get; init; } = 64;

    /// <summary>The standard deviation, in traces, of the Gaussian that tapers the covariance.</summary>
    public float Reach { get; init; } = 8;

    /// <summary>The standard deviation, in frequency bins, of the Gaussian that smooths the covariance.</summary>
    public float Smoothing { get; init; } = 2;

    /// <summary>White noise assumed in the live traces, as a share of their power.</summary>
    public float Noise { get; init; } = 1e-3f;

    /// <summary>How strongly dips that all frequencies share are favoured over their aliases. Zero turns that off.</summary>
    public int DipFocus { get; init; }
}
