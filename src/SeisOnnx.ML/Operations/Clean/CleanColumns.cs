using SeisOnnx.Cleaning;
using SeisOnnx.Geometry;
using SeisOnnx.ML.Stages;

namespace SeisOnnx.ML.Operations;

/// <summary>What the stage before the network hands to the one after it. Meanwhile the row's samples are its low band.</summary>
internal class CleanColumns : SamplesAndStates
{
    public int[] Shape { get; set; } = [];

    /// <summary>The row as it came.</summary>
    public float[] Recorded { get; set; } = [];

    public int[] RecordedShape { get; set; } = [];

    public byte[] RecordedStates { get; set; } = [];

    public int GainPower { get; set; }

    /// <summary>Normalised, and without the noises that have an exact model.</summary>
    public float[] Mended { get; set; } = [];

    /// <summary>The low band, which the network's result replaces in the samples.</summary>
    public float[] Band { get; set; } = [];

    /// <summary>The row's samples for each of the low band's.</summary>
    public double BandStep { get; set; }

    public int WantedNoise { get; set; }

    /// <summary>The <see cref="NoiseKinds"/> of each trace.</summary>
    public byte[] Noise { get; set; } = [];

    /// <summary>The frequency of each trace's hum in cycles a sample, or zero.</summary>
    public float[] Hum { get; set; } = [];

    public float[] Guide { get; set; } = [];

    /// <summary>The row as it came, with the columns that it still has.</summary>
    internal SeismicPanel RecordedRow() =>
        new()
        {
            Samples = Recorded,
            Shape = RecordedShape,
            States = RecordedStates,
        };

    /// <summary>The network's results, unless it did not run. It gives two for each sample.</summary>
    internal (Panel Band, Panel Signal, Panel WithSwell)? Results(int traces)
    {
        Panel Low(float[] values) => new(1, traces, Band.Length / traces, values);
        return Band is { Length: > 0 } && Samples.Length == 2 * Band.Length
            ? (Low(Band), Low(Samples[..Band.Length]), Low(Samples[Band.Length..]))
            : null;
    }
}

/// <summary>A cleaned row.</summary>
internal class CleanedColumns : SamplesAndStates
{
    public int[] Shape { get; set; } = [];

    public byte[] Noise { get; set; } = [];

    public float[] Guide { get; set; } = [];

    internal void Set(Panel line, SeismicPanel recorded, NoiseKinds[] found)
    {
        static TraceState After(TraceState state, NoiseKinds kinds) =>
            kinds != NoiseKinds.None ? state.Changed()
            : state == TraceState.Damaged ? TraceState.Live
            : state;
        Samples = line.Values;
        Shape = recorded.Shape;
        States = SeismicPanel.Encode([.. recorded.ToStates().Zip(found, After)]);
        Noise = Array.ConvertAll(found, kinds => (byte)kinds);
    }
}
