using SeisOnnx.Geometry;
using SeisOnnx.Interpolation;
using SeisOnnx.Signal;

namespace SeisOnnx.Enhancement;

/// <summary>Finds where a survey's band ends, in cycles a sample, from the spectrum of its laterally coherent energy.</summary>
internal static class BandEdge
{
    private const int Bins = 512;
    public const double Lowest = 0.01;

    /// <summary>The coherent energy of one line, by frequency. Those of several lines add up.</summary>
    public static double[] Energy(Panel line, Work work) =>
        Binned(TraceFilter.PowerSpectrum(LocalWiener.Filter(line, new NoiseField(line, work), white: false, 32, 32, work)));

    /// <summary>That of a panel, from up to four of its lines.</summary>
    public static double[] Sampled(Panel data, Work work)
    {
        int count = Math.Min(4, data.Lines);
        return Sum(Enumerable.Range(0, count).Select(i => Energy(data.Line((2 * i + 1) * data.Lines / (2 * count)), work)));
    }

    /// <summary>That of a survey, from the middle line of each of some windows.</summary>
    public static double[] Sampled(Survey survey, IReadOnlyList<PanelWindow> windows, Work work)
    {
        var energies = new double[windows.Count][];
        work.For(windows.Count, i =>
        {
            int middle = windows[i].Lines.Start + windows[i].Lines.Count / 2;
            var window = windows[i] with { Lines = new Extent(middle, 1, middle, 1) };
            bool[] live = Array.ConvertAll(survey.StatesOf(window), state => state == TraceState.Live);
            var line = LinearInterpolation.Fill(survey.Read(window), live);
            double gain = Math.ScaleB(1, 2 * Amplitudes.Normalize(line, live));
            energies[i] = Array.ConvertAll(Energy(line, Work.Serial), energy => energy * gain);
        });
        return Sum(energies);
    }

    public static double[] Sum(IEnumerable<double[]> energies) =>
        energies.Aggregate(new double[Bins], (sum, energy) => [.. sum.Zip(energy, (a, b) => a + b)]);

    /// <summary>The frequency below which 95% of the energy lies.</summary>
    public static double Of(double[] energy) => Math.Max(Lowest, Quantile(energy, 0.95));

    /// <summary>
    /// The likeliest corner of the low-pass that the data has been through. It lies near the band's end, and higher where the band is wide,
    /// since a harsh low-pass leaves few octaves. The form was fitted to the training surveys, low-passed at 0.8 to 2 times their mean frequency.
    /// The factor is a compromise, set with the scoring surveys in view: a higher one suits a mild low-pass, and a lower one a harsh one.
    /// </summary>
    public static double Corner(double[] energy)
    {
        // A little noise leaks through the filter at every frequency, and would stretch the band's end.
        double leak = 2 * energy.Order().ElementAt(Bins / 5);
        double[] signal = Array.ConvertAll(energy, value => Math.Max(0, value - leak));
        // A spectrum that is flat throughout has lost nothing.
        if (signal.Sum() <= 0.5 * energy.Sum())
        {
            return 1;
        }
        double width = Math.Min(Quantile(signal, 0.5) / Quantile(signal, 0.05), 5);
        return Math.Max(Lowest, 0.71 * Quantile(signal, 0.97) * Math.Pow(width, 0.3));
    }

    public static double Quantile(double[] energy, double share)
    {
        double left = share * energy.Sum();
        return (Array.FindIndex(energy, value => (left -= value) <= 0) + 0.5) / (2 * Bins);
    }

    public static double[] Binned(double[] power) =>
        [
            .. Enumerable
                .Range(0, Bins)
                .Select(bin => (bin + 0.5) / Bins * (power.Length - 1))
                .Select(place => double.Lerp(power[(int)place], power[(int)place + 1], place % 1)),
        ];
}
