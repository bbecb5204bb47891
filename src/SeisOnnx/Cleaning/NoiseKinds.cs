namespace SeisOnnx.Cleaning;

/// <summary>The noises of raw recordings.</summary>
[Flags]
public enum NoiseKinds
{
    /// <summary>No noise.</summary>
    None = 0,

    /// <summary>Bursts of low frequencies on groups of channels.</summary>
    Swell = 1,

    /// <summary>A power line's frequency and its harmonics, or another steady tone.</summary>
    Hum = 2,

    /// <summary>Single samples, or a few in a row, that are far off.</summary>
    Spikes = 4,

    /// <summary>Channels that record only noise.</summary>
    NoisyChannels = 8,

    /// <summary>Channels that are wired the wrong way round.</summary>
    ReversedChannels = 16,

    /// <summary>Slow surface waves from the source.</summary>
    GroundRoll = 32,

    /// <summary>Every kind.</summary>
    All = 63,
}

/// <summary>How the kinds of noise are named.</summary>
internal static class NoiseNames
{
    public const NoiseKinds Channels = NoiseKinds.NoisyChannels | NoiseKinds.ReversedChannels;

    /// <summary>The kinds that the network removes, which need a sample interval.</summary>
    public const NoiseKinds SlowWaves = NoiseKinds.Swell | NoiseKinds.GroundRoll;

    /// <summary>Each kind with its word in options and YAML.</summary>
    public static IReadOnlyList<(NoiseKinds Kind, string Word)> Each { get; } =
    [
        (NoiseKinds.Swell, "swell"),
        (NoiseKinds.Hum, "hum"),
        (NoiseKinds.Spikes, "spikes"),
        (NoiseKinds.NoisyChannels, "noisy-channels"),
        (NoiseKinds.ReversedChannels, "reversed-channels"),
        (NoiseKinds.GroundRoll, "ground-roll"),
    ];

    /// <summary>Reads words, of which "channels" stands for both kinds of bad channel.</summary>
    public static NoiseKinds Parse(IEnumerable<string> words)
    {
        var known = Each.Append((Channels, "channels")).ToDictionary(name => name.Item2, name => name.Item1);
        return words.Aggregate(NoiseKinds.None, (kinds, word) =>
            kinds | Spelling.Choose(word.Trim().Replace('_', '-'), "kind of noise", known)
        );
    }

    public static string[] Words(this NoiseKinds kinds) => [.. Each.Where(name => kinds.HasFlag(name.Kind)).Select(name => name.Word)];
}
