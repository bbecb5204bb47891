namespace SeisOnnx.Cleaning;

/// <summary>What <see cref="SwellBursts"/> takes for a burst. A cell is one window of one trace.</summary>
internal sealed record SwellThresholds
{
    public static SwellThresholds Default { get; } = new();

    /// <summary>Traces on each side in which quiet ones are sought. Bursts are seldom wider.</summary>
    public int ReachTraces { get; init; } = 8;

    /// <summary>A burst's power over the quiet traces', on both sides. The reflections of raw land shots vary by up to 10 dB.</summary>
    public float Louder { get; init; } = 12;

    /// <summary>Its excess as a share of the quiet traces' whole band. Less would hardly show in a stack.</summary>
    public float Worthwhile { get; init; } = 0.5f;

    /// <summary>The share of the gather's median power that is added to the quiet traces', so that nothing counts as loud beside a mute.</summary>
    public float Floor { get; init; } = 0.01f;

    /// <summary>Bursts are sought in this many bins, which reach 27 Hz.</summary>
    public int BurstBins { get; init; } = 7;

    /// <summary>The share of a burst's excess that must lie there. What is louder at all frequencies is an arrival or a bad channel.</summary>
    public float LowShare { get; init; } = 0.85f;

    /// <summary>Frequencies that the whole gather shares less of than this, and that lie an octave below its signal's peak, hold only noise.</summary>
    public double Unshared { get; init; } = 0.1;

    /// <summary>Their share of the gather's energy, after gain control, that proves swell on all channels.</summary>
    public double BelowTheSignal { get; init; } = 0.15;

    /// <summary>Its power below 12 Hz must be this many times the lowest from there to 50 Hz. White noise reaches 1.5, as the band's top is tapered.</summary>
    public (int Bins, double Factor) OverTheBackground { get; init; } = (3, 3);

    /// <summary>The bins from 20 to 50 Hz show a channel's coupling, as swell is weak there.</summary>
    public (int First, int End) CouplingBins { get; init; } = (5, 13);

    /// <summary>The most that is evened out, as the natural logarithm of a power. It is 60 dB, as groups of channels can differ by over 40.</summary>
    public float MostCoupling { get; init; } = 14;

    /// <summary>A burst still has this share of its power a quarter of a second before and after, and a single wavelet has not.</summary>
    public (int Windows, float Share) Lasts { get; init; } = (2, 0.04f);

    /// <summary>The most of a burst that the next traces but one may share. Arrivals share over half, and swell under a tenth.</summary>
    public float MostShared { get; init; } = 0.4f;

    /// <summary>The share of the cells that proves swell in a gather alone. Good gathers have up to half of it, at the edges of mutes.</summary>
    public double Proof { get; init; } = 0.004;

    /// <summary>The shares of the cells between which swell comes to count as everywhere. Raw land shots without any reach 0.03.</summary>
    public (double None, double All) Widespread { get; init; } = (0.035, 0.06);

    /// <summary>Where it is not, the power over the quiet traces' between which a frequency beside a burst comes to be cleaned.</summary>
    public (double None, double All) BesideABurst { get; init; } = (6, 18);

    /// <summary>The cells to each side that lie at a burst.</summary>
    public (int Traces, int Windows) AtABurst { get; init; } = (2, 3);

    /// <summary>The same for the flanks of ambient swell, which are too wide or too faint to stand out.</summary>
    public (int Traces, int Windows) Flanks { get; init; } = (6, 6);

    /// <summary>A burst is low if its mean frequency is under this share of the quiet traces'. Swell has 0.2 to 0.45, and loud arrivals over 0.7.</summary>
    public double LowBurst { get; init; } = 0.6;

    /// <summary>The share of that frequency at which the reflections' band ends. A Ricker wavelet has a twentieth of its energy below it.</summary>
    public double SignalEdge { get; init; } = 0.55;

    /// <summary>Ambient noise has at least this share of its power ahead of the shot's slow waves, or in the record's second half. Ground roll has under 0.05.</summary>
    public float Persists { get; init; } = 0.1f;

    /// <summary>The worst traces are left out of that, and of the share that lets bursts in the reflections' band count, as they may be bad channels.</summary>
    public int BadChannels { get; init; } = 2;
}

/// <summary>What <see cref="ConeSearch"/> takes for ground roll. A cell is one window of one trace.</summary>
internal sealed record ConeThresholds
{
    public static ConeThresholds Default { get; } = new();

    /// <summary>No reflection, refraction or wave in water is slower than this, and ground roll is.</summary>
    public double FastestMetresPerSecond { get; init; } = 1400;

    /// <summary>The lowest velocity of a reflection's moveout, which is that of cold water.</summary>
    public double WaterMetresPerSecond { get; init; } = 1480;

    /// <summary>The slope in seconds a metre that dipping layers add to a reflection's, and the step of the scan.</summary>
    public double DipSlope { get; init; } = 0.1e-3;

    /// <summary>Over this distance, slow and fast waves of 10 Hz part by a third of a period.</summary>
    public double BaselineMetres { get; init; } = 50;

    /// <summary>The semblance that makes a cell a reflection. Noise reaches 0.4 by chance.</summary>
    public float Reflection { get; init; } = 0.55f;

    /// <summary>The same for a refraction or a direct wave. It is higher, as aliased ground roll can mimic their slopes.</summary>
    public float Refraction { get; init; } = 0.8f;

    /// <summary>Slow waves are sought in this many bins, which reach 31 Hz.</summary>
    public int Bins { get; init; } = 8;

    /// <summary>The power over the reflections' at the same time, beyond which a frequency is in excess.</summary>
    public float Louder { get; init; } = 4;

    /// <summary>The excess, as a share of the reflections' power, that marks a cell.</summary>
    public float Worthwhile { get; init; } = 1;

    /// <summary>The share of marked cells in a fan of velocities that makes a cone. The tug of a streamer's near channels reaches 0.1.</summary>
    public double OneSided { get; init; } = 0.27;

    /// <summary>The same over several split spreads, which no streamer records.</summary>
    public double SplitSpreads { get; init; } = 0.1;

    /// <summary>That share over the one ahead of the cone. Swell marks both alike.</summary>
    public double Contrast { get; init; } = 3;

    /// <summary>The marks ahead of the cone, as a share of what the same times have at all offsets. Ground roll gives up to 0.2, and swell over 0.6.</summary>
    public double MostAhead { get; init; } = 0.5;

    /// <summary>The share of the peak's marks at which the cone ends.</summary>
    public double Edge { get; init; } = 0.15;

    /// <summary>Shorter spreads record the shallow ground, whose reflections and refractions are as slow as ground roll elsewhere.</summary>
    public double ShortestSpreadMetres { get; init; } = 200;

    /// <summary>The share of the cells ahead of the cone that are coherent, if the line has any fast arrival.</summary>
    public double FastArrivals { get; init; } = 0.05;
}

/// <summary>How <see cref="SwellAndGroundRoll"/> limits what the network would remove.</summary>
internal sealed record GuardThresholds
{
    public static GuardThresholds Default { get; } = new();

    /// <summary>The moveout that flattens reflections under ground roll. At those short offsets, any from 1,700 to 5,000 m/s is near enough.</summary>
    public double MoveoutMetresPerSecond { get; init; } = 2400;

    /// <summary>The width of the mix across traces times the frequency. It passes slopes within about 0.11 s/km of that moveout.</summary>
    public double MixMetresPerSecond { get; init; } = 2000;

    /// <summary>A trace counts in the mix by this negative power of its energy. More would let quiet traces, which lost no signal, speak for loud ones.</summary>
    public float QuietPreference { get; init; } = 0.35f;

    /// <summary>The most amplitude that a trace gets back, as a multiple of what was taken from it.</summary>
    public float MostReturned { get; init; } = 3;

    /// <summary>The most swell that is taken from a trace at a frequency, as a multiple of its amplitude there. Signal can cancel some of it.</summary>
    public float MostTaken { get; init; } = 1.5f;

    /// <summary>The mix reaches this far to each side.</summary>
    public double ReachMetres { get; init; } = 500;

    /// <summary>The coherent shares of the removed energy between which the removal fades to nothing. Pure noise stays under 0.1.</summary>
    public (double None, double All) Coherent { get; init; } = (0.15, 0.32);

    /// <summary>The same for ground roll, whose coherent part is given back in any case. Beyond this, it is mostly reflections with statics.</summary>
    public (double None, double All) CoherentInCone { get; init; } = (0.35, 0.6);

    /// <summary>The traces and windows to each side over which that share is measured. Chance then moves it by about 0.04.</summary>
    public (int Traces, int Windows) Neighbourhood { get; init; } = (8, 6);

    /// <summary>A trace whose noise nowhere reaches this share of its power keeps its bytes.</summary>
    public float Faint { get; init; } = 0.004f;
}
