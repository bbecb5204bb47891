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

    /// <summary>The corner over the band's end, fitted to the training surveys after a low-pass at 0.8 to 1.3 times their mean frequency.</summary>
    private const double CornerOverEnd = 0.95;

    /// <summary>Sharpening may lift the power at the band's end to this many times the spectrum's peak.</summary>
    private const double MostEndOverPeak = 1.15;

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
        // Four decimals read well in a saved analysis.
        return Math.Round(Math.Clamp(Math.Max(CornerOverEnd * end, LowestPlausible(signal, end)), BandEdge.Lowest, 1), 4);
    }

    // A spectrum that is still high where it ends was not cut by so gentle a filter, and undoing one would lift that end over all the rest.
    private static double LowestPlausible(double[] signal, double end)
    {
        int last = (int)(2 * end * signal.Length);
        double Mean(int middle, int reach) => signal[Math.Max(0, middle - reach)..Math.Min(signal.Length, middle + reach + 1)].Average();
        double peak = Enumerable.Range(0, signal.Length).Max(bin => Mean(bin, last / 4)),
            passed = Math.Sqrt(Math.Clamp(Mean(last, last / 8) / peak / MostEndOverPeak, 1e-6, 0.99));
        return end / Math.Pow(1 / passed - 1, 0.25);
    }
}
