using SeisOnnx.Signal;

namespace SeisOnnx.ML.Checks;

/// <summary>
/// The likely SNR where a blind test gives only a lower bound, because its gaps are wider than the real ones. It joins two estimates.
/// An event's phase turns as far over a narrow gap as a lower frequency's does over a wide one (Spitz, 1991), so each frequency should be
/// restored as well as that lower one was in the test. And a least-squares estimate lacks just the energy of its error.
/// </summary>
internal sealed class DecimationOutlook
{
    private const int Bands = 64;

    // The missing energy is a small difference of large sums, so it may lift the estimate by no more than this, in dB.
    private const double MostLift = 4;

    // Nor can it show less than this share.
    private const double LeastMissing = 0.003;

    private readonly double[] _signal = new double[Bands];
    private readonly double[] _error = new double[Bands];
    private double _restored;
    private double _recorded;

    /// <summary>Adds live traces that were hidden, and what was made of them.</summary>
    public void AddTrial(Panel truth, Panel estimate)
    {
        Add(_signal, truth);
        Add(_error, truth.Minus(estimate));
    }

    /// <summary>Adds the energy of traces that were really missing, as restored, and that of their live neighbours.</summary>
    public void AddEnergies(double restored, double recorded) => (_restored, _recorded) = (_restored + restored, _recorded + recorded);

    /// <param name="regions">The parts of the survey that count.</param>
    /// <param name="lowerBoundDb">What the test gave on them.</param>
    /// <param name="wider">How many times wider its gaps were.</param>
    public static double LikelySnrDb(IReadOnlyList<DecimationOutlook> regions, double lowerBoundDb, double wider)
    {
        double tested = regions.Sum(region => region._error.Sum()),
            scaled = regions.Sum(region => region.ErrorOfNarrowerGaps(wider)),
            byFrequency = lowerBoundDb + (scaled > 0 ? 10 * Math.Log10(tested / scaled) : 0),
            recorded = regions.Sum(region => region._recorded);
        double byEnergy =
            recorded == 0 ? byFrequency : -10 * Math.Log10(Math.Max(LeastMissing, 1 - regions.Sum(region => region._restored) / recorded));
        // The threads add in any order, which changes the last digits.
        return Math.Round(Math.Max(lowerBoundDb, Math.Min((byFrequency + byEnergy) / 2, byFrequency + MostLift)), 2);
    }

    private static void Add(double[] bands, Panel traces)
    {
        bool[] all = [.. Enumerable.Repeat(true, traces.Count)];
        traces = traces.Copy();
        double gain = Math.ScaleB(1.0, 2 * Amplitudes.Normalize(traces, all));
        double[] power = TraceFilter.PowerSpectrum(traces);
        // Short traces have fewer frequencies than there are bands, so each band takes the nearest.
        for (int band = 0; band < Bands; band++)
        {
            int first = band * power.Length / Bands;
            bands[band] += gain * power[first..Math.Max(first + 1, (band + 1) * power.Length / Bands)].Average();
        }
    }

    private double ErrorOfNarrowerGaps(double wider)
    {
        double Share(int band) => _signal[band] > 0 ? Math.Min(1, _error[band] / _signal[band]) : 1;
        return Enumerable.Range(0, Bands).Sum(band => Math.Min(_error[band], _signal[band] * Share((int)((band + 0.5) / wider))));
    }
}
