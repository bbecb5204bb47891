namespace SeisOnnx.Cleaning;

/// <summary>What made <see cref="Spikes"/> mend a trace.</summary>
internal enum SpikeRule
{
    None,

    /// <summary>Single samples that the rest of the trace does not predict.</summary>
    Unpredicted,

    /// <summary>A short wavelet that dwarfs all around it.</summary>
    Glitch,
}

/// <summary>What makes a spike. Roughness is the RMS of the differences between successive samples.</summary>
internal sealed record SpikeThresholds
{
    public static SpikeThresholds Default { get; } = new();

    /// <summary>A block's largest prediction error over the usual one, for it to be examined. Noise reaches 4.</summary>
    public float Suspect { get; init; } = 6;

    /// <summary>As a share of the trace's roughness, a smaller spike does no harm, and may be the rounding of a mute.</summary>
    public float Harmless { get; init; } = 0.1f;

    /// <summary>A spike's size in standard deviations of its estimate. Several close together can mimic a wavelet, so each needs more.</summary>
    public (double Alone, double Together) Deviations { get; init; } = (7, 9);

    /// <summary>The same in units of the roughness around it.</summary>
    public (double Alone, double Together) Roughness { get; init; } = (1.5, 3);

    /// <summary>At the step of a mute's edge, its size over the peak around it.</summary>
    public double AtAMute { get; init; } = 2;

    /// <summary>A mended sample may be this many times the recorded peak around it. More shows a failed fit.</summary>
    public double Growth { get; init; } = 1.1;

    /// <summary>A glitch's height over its own trace before and after it, and over the neighbouring traces.</summary>
    public (float Own, float Neighbours) Glitch { get; init; } = (6, 5);

    /// <summary>What comes before a glitch, as a share of what follows. Before a first break it is quieter.</summary>
    public double BeforeAGlitch { get; init; } = 0.2;

    /// <summary>The samples that are this many times louder than all around belong to the glitch.</summary>
    public double GlitchEdge { get; init; } = 1.2;

    /// <summary>A recorder's anti-alias filter rings for no longer.</summary>
    public int LongestGlitchSamples { get; init; } = 20;
}
