using System.Numerics.Tensors;

namespace SeisOnnx.Multiples;

/// <summary>
/// What stands between a line as it was recorded and the model that predicts its multiples: a gain in time, uneven shots and channels,
/// and the delay of the source's wavelet. They are taken out for the prediction, and put back into its result.
/// </summary>
internal sealed record Calibration
{
    /// <summary>The data is taken to have been multiplied by time to this power. A point source, whose waves spread in three dimensions, has -0.5.</summary>
    public double GainPower { get; init; }

    public SurfaceConsistentGains? Strengths { get; init; }

    public SeaFloorCurve? SeaFloor { get; init; }

    /// <summary>As the recorded traces show it. Under a trial gain it might go unseen, and would then predict the primaries themselves.</summary>
    public DirectWave? DirectWave { get; init; }

    /// <summary>Whether the sea goes on beyond the ends of a streamer line, so that the nearest traces may stand for those that were not shot there.</summary>
    public bool ExtendsBeyondEnds { get; init; } = true;

    /// <summary>The power of the <see cref="Multiples.Obliquity"/>.</summary>
    public int Obliquity { get; init; }

    public bool FillsNearOffsets { get; init; }

    /// <summary>The line without them. Its time zero is the wavelet's peak.</summary>
    public MarineLine Remove(MarineLine line)
    {
        double shift = Math.Clamp(Math.Round(SeaFloor?.Delay ?? 0), -line.Samples / 4, line.Samples / 4);
        return line with
        {
            Shots = [.. line.Shots.Select((shot, number) => shot with { Read = () => Scale(line, number, shot.Read(), -1) })],
            Delay = line.Delay - shift,
            DirectWave = DirectWave is { } wave ? wave with { End = wave.End - shift } : null,
            SeaFloor = line.SeaFloor?.Earlier(shift * line.Interval),
            Mode = PredictionMode.Calibrated,
            OffsetChange = SeaFloor is null ? OffsetChange.Assumed : OffsetChange.Measured(SeaFloor.Decay),
            StartsAtWaveletPeak = SeaFloor is not null,
            ExtendsBeyondEnds = ExtendsBeyondEnds,
            FillsNearOffsets = FillsNearOffsets,
            Obliquity = Obliquity,
        };
    }

    /// <summary>Scales a shot of the line that <see cref="Remove"/> made back, in place.</summary>
    public Panel PutBack(MarineLine line, int shot, Panel traces) => Scale(line, shot, traces, 1);

    /// <summary>The gain at each of a recorded line's samples, or with a sign of -1 its inverse.</summary>
    public float[] Gain(MarineLine line, int sign = 1)
    {
        // Relative to the middle of the record, which keeps the numbers in range. The first samples hold nothing to predict from.
        double middle = Math.Max(1, line.Delay + line.Samples / 2.0);
        return
        [
            .. Enumerable
                .Range(0, line.Samples)
                .Select(t => (float)Math.Pow(Math.Max(line.Delay + t + 0.5, middle / 30) / middle, sign * GainPower)),
        ];
    }

    private Panel Scale(MarineLine line, int shot, Panel traces, int sign)
    {
        float[] gain = Gain(line, sign);
        for (int trace = 0; trace < traces.Count && (GainPower != 0 || Strengths is not null); trace++)
        {
            TensorPrimitives.Multiply(traces[trace], gain, traces[trace]);
            TensorPrimitives.Multiply(traces[trace], (float)Math.Pow(Strengths?.At(line, shot, trace) ?? 1, sign), traces[trace]);
        }
        return traces;
    }
}
