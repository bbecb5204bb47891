using SeisOnnx.Signal;

namespace SeisOnnx.Multiples;

/// <summary>A line on its grid, with what a method must know about it.</summary>
/// <param name="Data">The traces, with the direct wave muted and scaled to an RMS near one.</param>
/// <param name="Trust">Writes, for a bundle, one for each sample that was recorded and not muted, and less for the others.</param>
/// <param name="Lead">The most samples by which a matching filter may advance the prediction: the wavelet's delay, and more.</param>
/// <param name="Lag">The most by which it may delay it.</param>
internal sealed record GriddedLine(Spread Data, BundleAction Trust, int Lead, int Lag)
{
    /// <summary>The bundles on which filters are fitted: evenly spread over those that hold recorded traces.</summary>
    public required int[] Sampled { get; init; }

    /// <summary>All the bundles that hold recorded traces.</summary>
    public int[] Recorded { get; init; } = [];

    /// <summary>The power of the <see cref="Multiples.Obliquity"/> of a calibrated line.</summary>
    public int Obliquity { get; init; }

    public PredictionMode Mode { get; init; }

    /// <summary>Of the dominant frequency, in samples.</summary>
    public double Period { get; init; } = 10;

    /// <summary>The station nearest to a position along the line.</summary>
    public Func<double, int> StationOf { get; init; } = _ => 0;

    /// <summary>The samples that sound takes through water from one station to the next.</summary>
    public required double SamplesInStation { get; init; }
}

/// <summary>What a method found. The caller disposes of the multiples, which may be longer than the data, or have taken its place.</summary>
internal sealed record MultipleEstimate(Spread Multiples)
{
    /// <summary>The source's wavelet, if the method estimates it.</summary>
    public ShortFilter? Wavelet { get; init; }

    /// <summary>The share of the data's RMS that the method's model leaves unexplained, if it has one.</summary>
    public double? Misfit { get; init; }
}

/// <summary>A way to estimate a line's surface multiples.</summary>
internal interface IMultipleMethod
{
    /// <summary>Whether its result has the multiples' own wavelet and size, so that it can be subtracted.</summary>
    bool IsMatched { get; }

    MultipleEstimate Estimate(GriddedLine line, Work work);
}

/// <summary>The data convolved with itself: multiples at the right times, with the wrong wavelet and size.</summary>
internal sealed class SelfConvolution : IMultipleMethod
{
    public bool IsMatched => false;

    public MultipleEstimate Estimate(GriddedLine line, Work work)
    {
        using var convolution = new DataConvolution(line.Data, work);
        var predicted = new Spread(line.Data.Stations, line.Data.Samples);
        foreach (int block in convolution.Blocks)
        {
            convolution.Apply(
                block,
                adjoint: false,
                (i, samples) => line.Data[i].CopyTo(samples),
                (i, samples) => samples[..predicted.Samples].CopyTo(predicted[i])
            );
        }
        return new(predicted);
    }
}
