namespace SeisOnnx;

/// <summary>A way to restore missing traces without a network.</summary>
public enum InterpolationMethod
{
    /// <summary>Adaptive f-x Wiener interpolation: x = C(missing, live) C(live, live)^-1 y, with the covariance C estimated in each window.</summary>
    Wiener,

    /// <summary>The mean of the two live neighbours, weighted by distance.</summary>
    Linear,

    /// <summary>A natural cubic spline across the live traces, at every time.</summary>
    Cubic,

    /// <summary>Projection onto convex sets (Abma and Kabir, 2006): threshold the f-k spectrum, put the recorded traces back, and repeat.</summary>
    Pocs,
}

/// <summary>How <see cref="Classical"/> restores traces.</summary>
public sealed class InterpolationOptions
{
    /// <summary>The method. The default is Wiener.</summary>
    public InterpolationMethod Method { get; init; }

    /// <summary>Wiener's passes or POCS's iterations. The defaults are the tool's: 3 and 40.</summary>
    public int? Iterations { get; init; }
}
