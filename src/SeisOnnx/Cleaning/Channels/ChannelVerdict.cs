namespace SeisOnnx.Cleaning;

/// <summary>The rule that decided a trace's fate. Parts store these numbers.</summary>
internal enum ChannelRule : byte
{
    None = 0,

    /// <summary>Reversed: it opposes its neighbours.</summary>
    Opposed = 1,

    /// <summary>Reversed: it is in a run that opposes the traces at both ends.</summary>
    OpposedRun = 2,

    /// <summary>Reversed: its station or channel is, in most gathers.</summary>
    ReversedStation = 3,

    /// <summary>Noisy: it has little in common with neighbours that fit each other.</summary>
    Unrelated = 4,

    /// <summary>Noisy: its signal is lost under louder noise.</summary>
    Drowned = 5,

    /// <summary>Noisy: its station or channel is, in most gathers.</summary>
    NoisyStation = 6,

    /// <summary>Left as it is: it misfits only because it is early or late.</summary>
    Shifted = 7,

    /// <summary>Noisy, and zeroed: it records next to nothing, as a channel that is not connected does. So it is a missing trace.</summary>
    Silent = 8,
}

/// <param name="Rule">What was decided.</param>
/// <param name="Fit">As <see cref="ChannelThresholds"/> defines it, with the gather's reversed traces put right.</param>
/// <param name="Usual">The agreement of adjacent traces around it, from zero to one.</param>
/// <param name="ShiftedFit">Its best fit at any shift in time, if it was a suspect.</param>
internal readonly record struct ChannelVerdict(ChannelRule Rule, double Fit, double Usual, double ShiftedFit)
{
    /// <summary>Whether its waveform proves that it is reversed, as <see cref="WaveformMatch.IsMirrored"/> says.</summary>
    public bool IsMirrored { get; init; }
}

internal static class ChannelRules
{
    public static NoiseKinds Kind(this ChannelRule rule) =>
        rule switch
        {
            ChannelRule.Opposed or ChannelRule.OpposedRun or ChannelRule.ReversedStation => NoiseKinds.ReversedChannels,
            ChannelRule.Unrelated or ChannelRule.Drowned or ChannelRule.NoisyStation or ChannelRule.Silent => NoiseKinds.NoisyChannels,
            _ => NoiseKinds.None,
        };
}
