namespace SeisOnnx.Cleaning;

/// <summary>What made <see cref="HumSearch"/> accept a tone.</summary>
internal enum HumRule
{
    /// <summary>It lies at the frequency of a power line or a railway.</summary>
    Mains,

    /// <summary>It lies elsewhere, and is too strong and steady for ringing layers.</summary>
    StrongTone,
}

/// <summary>What makes hum. Each number without a unit is a tone's power over that of the frequencies beside it.</summary>
internal sealed record HumThresholds
{
    public static HumThresholds Default { get; } = new();

    /// <summary>Railways, and the two standards of power lines.</summary>
    public double[] MainsHz { get; init; } = [16.7, 50, 60];

    /// <summary>The share by which the mains and a recorder's clock may be off.</summary>
    public double Wander { get; init; } = 0.015;

    /// <summary>How much farther off a fitted tone may be, in steps of the spectrum. A short record's steps are wide, but the fit is far finer.</summary>
    public double SlackSteps { get; init; }

    /// <summary>
    /// The periods that a record must hold for a tone to count as the mains. With fewer, the frequencies beside it are over a quarter away, and a few
    /// evenly spaced reflections stand out of them as a tone does.
    /// </summary>
    public double FewestPeriods { get; init; } = 24;

    /// <summary>In the gather's summed spectrum, for a peak to be tried. A tone on a few channels is lost in the sum, so the mains need only a hint.</summary>
    public (double AtTheMains, double Elsewhere) Hint { get; init; } = (1.4, 5);

    /// <summary>On two traces, for the gather to have the tone. Away from the mains, ringing layers must not pass.</summary>
    public (double AtTheMains, double Elsewhere) Proof { get; init; } = (26, 80);

    /// <summary>The power of a steady tone's drift as a share of its own. An arrival, which fills part of the record, has more.</summary>
    public double Drift { get; init; } = 0.3;

    /// <summary>For the tone to be taken from a trace. One in 250 passes by chance, and loses next to nothing.</summary>
    public double Significant { get; init; } = 8;

    /// <summary>For a harmonic or a drift to count as present.</summary>
    public double Present { get; init; } = 14;

    /// <summary>For a tone's drift to be fitted at all.</summary>
    public double Loud { get; init; } = 100;
}
