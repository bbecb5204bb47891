using SeisOnnx.Geometry;

namespace SeisOnnx.Multiples;

/// <summary>One shot of a line. Its traces are in order of offset.</summary>
/// <param name="Position">Metres along the line.</param>
/// <param name="Offsets">Each receiver's position less the shot's.</param>
/// <param name="Live">Which traces hold data.</param>
/// <param name="Read">Gives its traces, which are finite.</param>
internal sealed record LineShot(double Position, double[] Offsets, bool[] Live, Func<Panel> Read)
{
    /// <summary>The live traces of the side that has more traces, from the nearest outward.</summary>
    public IEnumerable<int> Outward()
    {
        int side = Offsets.Count(offset => offset > 0) * 2 >= Offsets.Length ? 1 : -1;
        return Enumerable.Range(0, Offsets.Length).Where(i => Live[i] && side * Offsets[i] >= 0).OrderBy(i => side * Offsets[i]);
    }
}

/// <summary>The shots of a 2D marine line, in order of position.</summary>
/// <param name="Shots">At least two, unless they are gathers that are worked on alone.</param>
/// <param name="Samples">In each trace.</param>
/// <param name="Interval">In seconds.</param>
/// <param name="Delay">The time of the first sample, in samples.</param>
internal sealed record MarineLine(IReadOnlyList<LineShot> Shots, int Samples, double Interval, double Delay = 0)
{
    public const double WaterVelocity = 1500;

    /// <summary>What was left out of the line.</summary>
    public IReadOnlyList<string> Warnings { get; init; } = [];

    /// <summary>The usual distance between neighbouring receivers, which becomes the grid's.</summary>
    public double Spacing { get; } = SpacingOf(Shots);

    /// <summary>Whether its receivers move with the shots.</summary>
    public bool IsTowed => Shots[^1].Position + Shots[^1].Offsets[0] - Shots[0].Position - Shots[0].Offsets[0] > 2 * Spacing;

    /// <summary>Whether the grid of a towed line is to go on a little beyond its ends.</summary>
    public bool ExtendsBeyondEnds { get; init; } = true;

    /// <summary>Whether the gap at the source is filled by <see cref="NearOffsets"/>, and not with copies of the nearest trace.</summary>
    public bool FillsNearOffsets { get; init; }

    /// <summary>The direct wave, if it is already known to be there.</summary>
    public DirectWave? DirectWave { get; init; }

    /// <summary>The sea floor, if it is known. Whatever comes before its reflection is then muted for the prediction.</summary>
    public SeaFloor? SeaFloor { get; init; }

    /// <summary>The most stations in an aperture, if memory allows that many.</summary>
    public int MostStations { get; init; } = int.MaxValue;

    public PredictionMode Mode { get; init; }

    /// <summary>How its traces are moved to other offsets.</summary>
    public OffsetChange OffsetChange { get; init; } = OffsetChange.Assumed;

    /// <summary>Whether its time zero is the peak of the source's wavelet.</summary>
    public bool StartsAtWaveletPeak { get; init; }

    /// <summary>The power of the <see cref="Multiples.Obliquity"/> that suits a calibrated line.</summary>
    public int Obliquity { get; init; }

    /// <summary>The samples from time zero to the record's end.</summary>
    public int SamplesFromZero => (int)Math.Ceiling(Samples + Delay);

    /// <summary>The samples that sound takes to go this far through water.</summary>
    public double WaterTime(double metres) => Math.Abs(metres) / WaterVelocity / Interval;

    /// <summary>Reads one shot.</summary>
    public MarineGather Gather(int shot) => new(Shots[shot].Read(), Shots[shot].Offsets, Shots[shot].Live, Interval, Delay * Interval);

    private static double SpacingOf(IReadOnlyList<LineShot> shots) =>
        StationSpacing.MeanNearMedianStep(
            shots.Take(200).SelectMany(shot => shot.Offsets.Skip(1).Select((offset, i) => offset - shot.Offsets[i]))
        );
}
