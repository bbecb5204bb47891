namespace SeisOnnx.Cleaning;

/// <summary>The noises that a line has throughout, so that all its gathers are treated alike. Saved chains hold it as JSON.</summary>
internal sealed record LineNoise
{
    /// <summary>Whether it has ambient swell, so that even a single burst is taken for some. If not, a gather must show swell beyond doubt.</summary>
    public bool HasSwell { get; init; }

    /// <summary>Zero for no limit but the low band's.</summary>
    public double SwellHighestHz { get; init; }

    /// <summary>Where the slow waves lie. Nothing in it is taken for swell.</summary>
    public Cone? Cone { get; init; }

    /// <summary>Whether the slow waves are ground roll, and not the line's signal.</summary>
    public bool HasGroundRoll { get; init; }

    /// <summary>Tones that are looked for on each trace, even in a gather whose spectrum does not show them.</summary>
    public double[] HumHz { get; init; } = [];

    /// <summary>What many gathers agree on, or null if there are too few.</summary>
    public StationFaults? Stations { get; init; }
}

/// <summary>The part of a shot record that slow waves fill.</summary>
/// <param name="SlowestMetresPerSecond">Offset over time at its late edge.</param>
/// <param name="FastestMetresPerSecond">The same at its early edge.</param>
/// <param name="HighestHz">Of the slow waves.</param>
internal sealed record Cone(double SlowestMetresPerSecond, double FastestMetresPerSecond, double HighestHz)
{
    // A wavelet of ground roll begins about a period before its centre, and rings for several after it.
    private const double LeadSeconds = 0.12;
    private const double TailSeconds = 0.4;

    /// <summary>For ground roll that is asked for and was not found.</summary>
    public static Cone Usual { get; } = new(100, 1400, 35);

    /// <summary>One inside, falling smoothly to zero beyond the edges.</summary>
    public float Share(double offsetMetres, double seconds) =>
        (float)(
            Math.Clamp(1 + (seconds - offsetMetres / FastestMetresPerSecond) / LeadSeconds, 0, 1)
            * Math.Clamp(2 - (seconds - offsetMetres / SlowestMetresPerSecond) / TailSeconds, 0, 1)
        );
}
