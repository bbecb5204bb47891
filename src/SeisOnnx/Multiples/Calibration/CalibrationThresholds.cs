namespace SeisOnnx.Multiples;

/// <summary>What decides a line's <see cref="Calibration"/>. A period is that of the dominant frequency. They were set on modelled lines.</summary>
internal sealed record CalibrationThresholds
{
    public static CalibrationThresholds Default { get; } = new();

    /// <summary>The first arrival of any kind. Ghosts can leave the direct wave a twentieth as strong as the sea floor.</summary>
    public SeaFloorPicker FirstArrival { get; } = new(Share: 0.04f, AboveNoise: 3);

    /// <summary>The sea floor on a smooth envelope. It is seldom under a quarter of the strongest reflection.</summary>
    public SeaFloorPicker SeaFloor { get; } = new(Share: 0.25f, AboveNoise: 3);

    /// <summary>The same where it is followed across a shot, from the nearest trace.</summary>
    public SeaFloorPicker FollowedSeaFloor { get; } = new(Share: 0.25f);

    /// <summary>The same on a made zero-offset trace, whose interpolation leaves precursors.</summary>
    public SeaFloorPicker ZeroOffsetSeaFloor { get; } = new(Share: 0.4f);

    /// <summary>The first arrival is a direct wave if its slope is at least this share of water's. A near reflection is flatter.</summary>
    public double DirectWaveSlope { get; } = 0.9;

    /// <summary>The direct wave has ended where it has fallen to this share of its peak, 30 dB down.</summary>
    public float DirectWaveEnd { get; } = 0.03f;

    /// <summary>It lasts no longer than this after its peak, in periods, so that a shallow sea floor is not muted with it.</summary>
    public double DirectWavePeriods { get; } = 3;

    /// <summary>The sea floor's curve has three unknowns, and wants this many offsets.</summary>
    public int CurveOffsets { get; } = 8;

    /// <summary>The RMS by which its picks may miss a hyperbola, in periods. Picks that jumped to another event miss by far more.</summary>
    public double CurveMisfitPeriods { get; } = 0.06;

    /// <summary>The steepest decay with offset that is believed, as a power of the traveltime: spreading and two ghosts.</summary>
    public double MostDecay { get; } = 2.5;

    /// <summary>Less roughness than this in the logarithms of the amplitudes is the earth's, or noise.</summary>
    public double LeastRoughness { get; } = 0.015;

    /// <summary>No shot or channel is corrected by more than this natural logarithm, a factor of seven. Beyond it, it is faulty.</summary>
    public double MostRoughness { get; } = 2;

    /// <summary>What a change must add to a trial's score, as a share of it. The score is the mean logarithm of the energy that is left.</summary>
    public double Worth { get; } = 0.02;

    /// <summary>The same for a gain, which has many values to choose from and so can win by chance.</summary>
    public double WorthOfGain => 3 * Worth;

    /// <summary>Above this score, a tenth of the energy, no trial found multiples, so none can tell the gain.</summary>
    public double SomethingRemoved { get; } = -0.1;

    /// <summary>Above this score, about half of the energy, the gain may still be far off, where the score is nearly flat.</summary>
    public double MuchRemoved { get; } = -0.8;

    /// <summary>The lowest power of time that is tried: true amplitudes of a point source, and a little more.</summary>
    public double LeastGainPower { get; } = -1;

    /// <summary>The highest: more than any usual spreading correction.</summary>
    public double MostGainPower { get; } = 3;
}
