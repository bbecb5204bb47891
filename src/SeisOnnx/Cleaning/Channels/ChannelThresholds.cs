namespace SeisOnnx.Cleaning;

/// <summary>
/// What makes a channel bad. A trace's fit is its agreement with its neighbours as a share of the agreement that is usual there: 1 for a
/// good trace, 0 for noise and -1 if it is reversed. A level is a trace's RMS over that of the traces around it.
/// </summary>
internal sealed record ChannelThresholds
{
    public static ChannelThresholds Default { get; } = new();

    /// <summary>With fewer live traces or samples, nothing is usual.</summary>
    public (int Traces, int Samples) Fewest { get; init; } = (8, 48);

    /// <summary>Swell and ground roll lie below this, and set good traces apart too.</summary>
    public double LowCutHz { get; init; } = 15;

    /// <summary>The same in cycles a sample, where the interval is unknown.</summary>
    public double LowCutCycles { get; init; } = 0.02;

    /// <summary>The quantile of the agreements around that counts as usual. It is above the median, so that bad traces do not lower it.</summary>
    public double UsualQuantile { get; init; } = 0.6;

    /// <summary>A trace that fits better is not judged at all.</summary>
    public double SuspectFit { get; init; } = 0.9;

    /// <summary>Nor is one that fits this well and is no louder than this.</summary>
    public (double Fit, double Level) Sound { get; init; } = (0.55, 1.2);

    /// <summary>The most traces in a run that is wired the wrong way round, which is a cable's section.</summary>
    public int LongestRun { get; init; } = 12;

    /// <summary>The fit within such a run; and across each of its ends, between adjacent traces and between the next but one.</summary>
    public (double Within, double Adjacent, double Second) Run { get; init; } = (0.4, -0.6, -0.4);

    /// <summary>At a run's end, the usual agreement in standard deviations of chance; and the share of the opposition that no shift may reach.</summary>
    public (double Deviations, double Shifted) RunEnd { get; init; } = (4, 0.95);

    /// <summary>The fit of a reversed trace. Another one two places on makes up for half of it, and then both adjacent links must be opposed.</summary>
    public (double Alone, double BesideAnother, double Link) Opposed { get; init; } = (-0.55, -0.3, -0.7);

    /// <summary>Reversing must beat the best shift by this factor, as half a period of statics looks the same, and chance by these deviations.</summary>
    public (double OverShift, double Deviations) Reversal { get; init; } = (1.05, 2.5);

    /// <summary>A level beyond this factor, either way, is odd.</summary>
    public double OddLevel { get; init; } = 2.5;

    /// <summary>A noisy trace's fit, its best fit at any shift, and its misfit in deviations of chance.</summary>
    public (double Fit, double Shifted, double Deviations) Unrelated { get; init; } = (0.45, 0.65, 3.5);

    /// <summary>The same for a trace of an odd level, which needs less proof.</summary>
    public (double Fit, double Shifted, double Deviations) UnrelatedAndOdd { get; init; } = (0.55, 0.75, 2);

    /// <summary>A drowned trace's level, the correlation between its two neighbours, and its own with them as a share of that.</summary>
    public (double Level, double Neighbours, double Own) Drowned { get; init; } = (1.7, 0.6, 0.65);

    /// <summary>A trace records the shot if the logarithm of its envelope varies this much, and correlates this well with a neighbour's.</summary>
    public (double Variation, double Correlation) Envelope { get; init; } = (0.5, 0.7);

    /// <summary>The correlation with an adjacent trace, at the best shift, that shows a good trace which is only early or late.</summary>
    public double ShiftedCorrelation { get; init; } = 0.6;

    /// <summary>A reversed trace's best positive correlation is a side lobe, which stays under this share of its negative one.</summary>
    public double SideLobe { get; init; } = 0.93;

    /// <summary>The negative correlation that proves a reversal in one shot. Good traces amid aliased ground roll reach 0.58.</summary>
    public double MirroredCorrelation { get; init; } = 0.65;

    /// <summary>If this share of a gather's traces are only shifted, it heaves, and only a mirrored waveform proves a fault.</summary>
    public double Heaving { get; init; } = 0.04;

    /// <summary>Within this many stations of the source, good traces differ too much for one shot to show their polarity.</summary>
    public double NearSourceStations { get; init; } = 3.5;

    /// <summary>The gathers that must have recorded a station for their votes to count.</summary>
    public int FewestWitnesses { get; init; } = 4;

    /// <summary>The fit below which a gather votes that a station is reversed, if no shift does better. Many weak votes outweigh chance.</summary>
    public double ReversedVote { get; init; } = -0.25;

    /// <summary>To overrule a station's other gathers, a trace must fit this well once reversed, and be mirrored or lie where the usual agreement is this high. Amid ground roll it is under 0.3.</summary>
    public (double Fit, double Usual) BeyondDoubt { get; init; } = (0.75, 0.37);

    /// <summary>A trace is silent below this share of the level on each side of it, which is 50 dB.</summary>
    public double SilentLevel { get; init; } = 0.003;

    /// <summary>If it is silent, or its station is noisy in most gathers, a trace is kept only if it fits this well.</summary>
    public double RecoveredFit { get; init; } = 0.7;
}
