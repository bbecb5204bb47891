using System.Numerics;
using System.Numerics.Tensors;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using SeisOnnx.Numerics;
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
        _length =
            32
            * (int)
                Math.Clamp(
                    Math.Round(
                        6 / (TraceFilter.MeanFrequency(line.Take(Subsample.Evenly([.. Enumerable.Range(0, line.Count)], 32))) + 1e-9) / 32
                    ),
                    1,
                    8
                );
        var transform = ShortTimeSpectra.Of(_length);
        int bands = Math.Min(2, transform.Bands);
        Complex16[][] phases = [.. Enumerable.Range(0, line.Count).Select(trace => Phases(line[trace], transform, bands))];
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

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static Complex16[] Phases(ReadOnlySpan<float> trace, ShortTimeSpectra transform, int bands)
    {
        Span<Complex16> spectrum = stackalloc Complex16[transform.Bands];
        var cells = new Complex16[transform.Windows(trace.Length) * bands];
        for (int window = 0; window < cells.Length / bands; window++)
        {
            transform.Analyse(trace, window, spectrum);
            // Far above the band there is only the leakage of the taper.
            var floor = Vector512.Create(1e-4f * Vector512.Sum(spectrum[0].Power) + 1e-25f);
            for (int band = 0; band < bands; band++)
            {
                cells[window * bands + band] = spectrum[band] * (Vector512<float>.One / Vector512.Sqrt(spectrum[band].Power + floor));
            }
        }
        return cells;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static (Complex[][] Spectra, double[] Chance) Compare(Complex16[][] phases, int distance, int bands)
    {
        (int pairs, int cells) = (phases.Length - distance, phases[0].Length);
        var turns = new Complex16[pairs * cells];
        for (int i = 0; i < turns.Length; i++)
        {
            turns[i] = phases[i / cells + distance][i % cells] * phases[i / cells][i % cells].Conjugate;
        }
        var spectra = new Complex[pairs][];
        double[] chance = new double[pairs];
        var usual = new Complex16[cells];
        Span<Complex16> sums = stackalloc Complex16[bands];
        for (int pair = 0; pair < pairs; pair++)
        {
            var witnesses = MemoryMarshal.Cast<Complex16, float>(usual.AsSpan());
            witnesses.Clear();
            for (int other = Math.Max(0, pair - Around); other <= Math.Min(pairs - 1, pair + Around); other++)
            {
                // The pairs that share a trace with this one are no witnesses.
                if (other != pair && Math.Abs(other - pair) != distance)
                {
                    TensorPrimitives.Add(witnesses, MemoryMarshal.Cast<Complex16, float>(turns.AsSpan(other * cells, cells)), witnesses);
                }
            }
            sums.Clear();
            Vector512<float> total = default,
                squares = default;
            for (int cell = 0; cell < cells; cell++)
            {
                var (turn, power) = (turns[pair * cells + cell], usual[cell].Power);
                sums[cell % bands] += turn * usual[cell].Conjugate * power;
                var weight = Vector512.Sqrt(power * turn.Power) * power;
                total += weight;
                squares += weight * weight;
            }
            double scale = 1 / (Vector512.Sum(total) + 1e-20);
            var parts = MemoryMarshal.Cast<Complex16, float>(sums);
            spectra[pair] = new Complex[bands * Complex16.Width];
            for (int k = 0; k < spectra[pair].Length; k++)
            {
                int real = k + k / Complex16.Width * Complex16.Width;
                spectra[pair][k] = scale * new Complex(parts[real], parts[real + Complex16.Width]);
            }
            // Overlapping windows and neighbouring frequencies are not independent.
            chance[pair] = scale * Math.Sqrt(0.9 * Vector512.Sum(squares));
        }
        return (spectra, chance);
    }
}
