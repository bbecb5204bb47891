using System.Numerics.Tensors;
using SeisOnnx.Signal;

namespace SeisOnnx.Enhancement;

/// <summary>Judges the corner of the low-pass that data has been through, in cycles a sample, from its power spectrum above the white floor.</summary>
internal static class BandCorner
{
    /// <summary>The share of the energy that lies below the band's end.</summary>
    private const double BandShare = 0.95;

    /// <summary>The corner over the band's end, fitted to the training surveys after a low-pass at 0.8 to 1.3 times their mean frequency.</summary>
    private const double CornerOverEnd = 0.95;

    /// <summary>If no more than this share of the energy stands above the floor, the spectrum is level, and has lost nothing.</summary>
    private const double LeastAboveFloor = 0.12;

    /// <summary>The power of one line by frequency, without each trace's mean. Those of several lines add up.</summary>
    public static double[] Energy(Panel line)
    {
        var centred = line.Blank();
        for (int trace = 0; trace < line.Count; trace++)
        {
            TensorPrimitives.Subtract(line[trace], TensorPrimitives.Sum<float>(line[trace]) / line.Samples, centred[trace]);
        }
        return BandEdge.Binned(TraceFilter.PowerSpectrum(centred));
    }

    public static double Of(double[] energy)
    {
        // The floor is the mean of the quietest quarter of the band. It is subtracted without clipping, so its scatter cancels.
        int quarter = energy.Length / 4;
        double floor =
            Enumerable.Range(0, energy.Length - quarter + 1).Min(first => TensorPrimitives.Sum<double>(energy.AsSpan(first, quarter)))
            / quarter;
        double[] signal = Array.ConvertAll(energy, value => value - floor);
        return signal.Sum() <= LeastAboveFloor * energy.Sum()
            ? 1
            : Math.Max(BandEdge.Lowest, CornerOverEnd * BandEdge.Quantile(signal, BandShare));
    }
}
