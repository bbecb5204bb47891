using System.Numerics;
using System.Runtime.Intrinsics;
using SeisOnnx.Signal;

namespace SeisOnnx.Cleaning;

/// <summary>
/// How well each trace follows from the one or two before it. At each time and frequency, the turn of phase between two traces is compared
/// with the turns between the pairs around them. That allows for any dip, aliased or not, and is blind to amplitudes.
/// </summary>
internal sealed class TraceLinks
{
    private const int Around = 6;

    // By distance less one, and then by the earlier trace: the agreement at each frequency.
    private readonly Complex[][][] _spectra;
    private readonly double[][] _chance;
    private readonly int _length;

    /// <param name="line">Live traces that are neighbours, without their lowest frequencies.</param>
    public TraceLinks(Panel line)
    {
        _length = 32 * (int)Math.Clamp(Math.Round(6 / (TraceFilter.MeanFrequency(line) + 1e-9) / 32), 1, 8);
        var transform = ShortTimeSpectra.Of(_length);
        int bands = Math.Min(2, transform.Bands);
        var spectrum = new Band[transform.Bands];
        Band[] Phases(int trace)
        {
            var cells = new Band[transform.Windows(line.Samples) * bands];
            for (int window = 0; window < cells.Length / bands; window++)
            {
                transform.Analyse(line[trace], window, spectrum);
                // Far above the band there is only the leakage of the taper.
                var floor = Vector512.Create(1e-4f * Vector512.Sum(spectrum[0].Power) + 1e-25f);
                for (int band = 0; band < bands; band++)
                {
                    cells[window * bands + band] = spectrum[band] * (Vector512<float>.One / Vector512.Sqrt(spectrum[band].Power + floor));
                }
            }
            return cells;
        }
        Band[][] phases = [.. Enumerable.Range(0, line.Count).Select(Phases)];
        var both = Enumerable.Range(1, 2).Select(distance => Compare(phases, distance, bands)).ToArray();
        _spectra = Array.ConvertAll(both, links => links.Spectra);
        _chance = Array.ConvertAll(both, links => links.Chance);
    }

    /// <summary>The shifts that are tried to each side, in samples.</summary>
    public int Reach => _length / 6;

    /// <summary>From 1 for two traces that fit as their neighbours do, through 0, to -1 if one is reversed; with the second shifted by some samples.</summary>
    public double Agreement(int first, int second, int shift = 0)
    {
        var spectrum = _spectra[Math.Abs(second - first) - 1][Math.Min(first, second)];
        var step = Complex.FromPolarCoordinates(1, Math.Tau * shift * Math.Sign(second - first) / _length);
        var turn = Complex.Sqrt(step);
        double sum = 0;
        foreach (var value in spectrum)
        {
            sum += (value * turn).Real;
            turn *= step;
        }
        return sum;
    }

    /// <summary>The standard deviation of that for traces that have nothing in common.</summary>
    public double Chance(int first, int second) => _chance[Math.Abs(second - first) - 1][Math.Min(first, second)];

    private static (Complex[][] Spectra, double[] Chance) Compare(Band[][] phases, int distance, int bands)
    {
        Band[][] turns = [.. phases.Skip(distance).Zip(phases, (later, earlier) => later.Zip(earlier, (a, b) => a * b.Conjugate).ToArray())];
        var spectra = new Complex[turns.Length][];
        double[] chance = new double[turns.Length];
        for (int pair = 0; pair < turns.Length; pair++)
        {
            // The pairs that share a trace with this one are no witnesses.
            Band[][] others = [.. Enumerable.Range(pair - Around, 2 * Around + 1).Where(i => (uint)i < turns.Length && i != pair && Math.Abs(i - pair) != distance).Select(i => turns[i])];
            var sums = new Band[bands];
            Vector512<float> total = default, squares = default;
            for (int cell = 0; cell < turns[pair].Length; cell++)
            {
                Band usual = default;
                foreach (var other in others)
                {
                    usual += other[cell];
                }
                var power = usual.Power;
                sums[cell % bands] += turns[pair][cell] * usual.Conjugate * power;
                var weight = Vector512.Sqrt(power * turns[pair][cell].Power) * power;
                total += weight;
                squares += weight * weight;
            }
            double scale = 1 / (Vector512.Sum(total) + 1e-20);
            spectra[pair] = [.. Enumerable.Range(0, bands * Band.Width).Select(k => scale * new Complex(sums[k / Band.Width].Real[k % Band.Width], sums[k / Band.Width].Imaginary[k % Band.Width]))];
            // Overlapping windows and neighbouring frequencies are not independent.
            chance[pair] = scale * Math.Sqrt(0.9 * Vector512.Sum(squares));
        }
        return (spectra, chance);
    }
}
