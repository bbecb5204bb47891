using System.Numerics.Tensors;
using SeisOnnx.Geometry;
using SeisOnnx.Interpolation;
using SeisOnnx.Signal;

namespace SeisOnnx.Enhancement;

/// <summary>Judges the corner of the low-pass that data has been through, in cycles a sample, from its power spectrum above the white floor.</summary>
internal static class BandCorner
{
    /// <summary>The share of the energy that lies below the band's end.</summary>
    private const double BandShare = 0.95;

    /// <summary>The corner over the band's end, which restores the training surveys best after a low-pass at 0.8 to 1.3 times their mean frequency.</summary>
    private const double CornerOverEnd = 0.94;

    /// <summary>
    /// Such a low-pass seldom leaves more than this share of the peak's power at the band's end. A spectrum that is stronger there was cut by a
    /// steeper filter, and sharpening would lift its end over all the rest. So the corner rises in proportion, up to a limit.
    /// </summary>
    private const double MostLeft = 0.34,
        MostRaised = 1.25;

    /// <summary>If no more than this share of the energy stands above the floor, the spectrum is level, and has lost nothing.</summary>
    private const double LeastAboveFloor = 0.12;

    /// <summary>The power of a panel by frequency, without each trace's mean.</summary>
    public static double[] Energy(Panel line)
    {
        var centred = line.Blank();
        for (int trace = 0; trace < line.Count; trace++)
        {
            TensorPrimitives.Subtract(line[trace], TensorPrimitives.Sum<float>(line[trace]) / line.Samples, centred[trace]);
        }
        return BandEdge.Binned(TraceFilter.PowerSpectrum(centred));
    }

    /// <summary>The corner of a survey, from a bounded sample of its panels.</summary>
    public static double Of(Survey survey, Work work)
    {
        var windows = SampledWindows.Of(survey, survey.Windows());
        var energies = new double[windows.Length][];
        work.For(windows.Length, i =>
        {
            var states = survey.StatesOf(windows[i]);
            bool[] live = Array.ConvertAll(states, TraceStates.HasData);
            var panel = survey.Read(windows[i]);
            StraySamples.Fill(panel, live, Enumerable.Range(0, states.Length).Where(trace => states[trace] == TraceState.Damaged));
            energies[i] = EnergyAtAnyScale(panel, live);
        });
        return Of(BandEdge.Sum(energies));
    }

    /// <summary>The <see cref="Energy"/> of a panel in the data's own units, so that those of several add up. The panel is overwritten.</summary>
    public static double[] EnergyAtAnyScale(Panel panel, bool[] live)
    {
        double gain = Math.ScaleB(1, 2 * Amplitudes.Normalize(panel, live));
        return Array.ConvertAll(Energy(panel), energy => energy * gain);
    }

    public static double Of(double[] energy)
    {
        // The floor is the mean of the quietest quarter of the band. It is subtracted without clipping, so its scatter cancels.
        int quarter = energy.Length / 4;
        double floor =
            Enumerable.Range(0, energy.Length - quarter + 1).Min(first => TensorPrimitives.Sum<double>(energy.AsSpan(first, quarter)))
            / quarter;
        double[] signal = Array.ConvertAll(energy, value => value - floor);
        if (signal.Sum() <= LeastAboveFloor * energy.Sum())
        {
            return 1;
        }
        double end = BandEdge.Quantile(signal, BandShare);
        double corner = CornerOverEnd * end * Math.Clamp(LeftAt(signal, end) / MostLeft, 1, MostRaised);
        // Four decimals read well in a saved analysis.
        return Math.Round(Math.Clamp(corner, BandEdge.Lowest, 1), 4);
    }

    // The power at the band's end, as a share of the peak's.
    private static double LeftAt(double[] signal, double end)
    {
        int last = (int)(2 * end * signal.Length);
        double Mean(int middle, int reach) => signal[Math.Max(0, middle - reach)..Math.Min(signal.Length, middle + reach + 1)].Average();
        return Mean(last, last / 8) / Enumerable.Range(0, signal.Length).Max(bin => Mean(bin, last / 4));
    }
}
