using SeisOnnx.Geometry;
using SeisOnnx.Interpolation;
using SeisOnnx.Signal;

namespace SeisOnnx.Enhancement;

/// <summary>Where a survey's band ends: the frequency, in cycles a sample, below which 95% of its laterally coherent energy lies.</summary>
internal static class BandEdge
{
    private const int Bins = 512;

    /// <summary>The coherent energy of one line, by frequency. Those of several lines add up.</summary>
    public static double[] Energy(Panel line, Work work) =>
        Binned(TraceFilter.PowerSpectrum(LocalWiener.Filter(line, new NoiseField(line, work), white: false, 32, 32, work)));

    /// <summary>The edge of a panel, from up to four of its lines.</summary>
    public static double Of(Panel data, Work work)
    {
        int count = Math.Min(4, data.Lines);
        return Of(Enumerable.Range(0, count).Select(i => Energy(data.Line((2 * i + 1) * data.Lines / (2 * count)), work)));
    }

    /// <summary>The edge of a survey, from the middle line of each of some windows.</summary>
    public static double Of(Survey survey, IReadOnlyList<PanelWindow> windows, Work work)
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
        return Of(energies);
    }

    /// <summary>The edge of the sum of some lines' energies.</summary>
    public static double Of(IEnumerable<double[]> energies)
    {
        double[] total = energies.Aggregate(new double[Bins], (sum, energy) => [.. sum.Zip(energy, (a, b) => a + b)]);
        double left = 0.95 * total.Sum();
        return Math.Max(0.01, (Array.FindIndex(total, energy => (left -= energy) <= 0) + 0.5) / (2 * Bins));
    }

    private static double[] Binned(double[] power) =>
        [
            .. Enumerable
                .Range(0, Bins)
                .Select(bin => (bin + 0.5) / Bins * (power.Length - 1))
                .Select(place => double.Lerp(power[(int)place], power[(int)place + 1], place % 1)),
        ];
}
