using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using SeisOnnx.Signal;

namespace SeisOnnx.Interpolation;

/// <summary>Solves one window's kriging equations for sixteen frequencies at once, by Cholesky factoring: C = L L*.</summary>
internal sealed class KrigingSolver(int places)
{
    // Row i of L starts at i (i + 1) / 2. Its diagonal is real, and is stored as its reciprocal.
    private readonly BandBuffer _factor = new(places * (places + 1) / 2);
    private readonly BandBuffer _weights = new(places);
    private readonly BandBuffer _row = new(places);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Factor(TraceWindow window, WindowCovariance covariance, int band)
    {
        int[] known = window.Known,
            codes = covariance.Codes;
        var lags = covariance.Lags(band);
        var factor = _factor.Span;
        var floor = Vector512.Create(covariance.Noise);
        for (int j = 0; j < known.Length; j++)
        {
            // Column by column, the entries below the diagonal do not wait for each other.
            ref Band pivotRow = ref factor[Row(j)];
            var pivot = Vector512.Create(1 + covariance.Noise) - Band.Dot(ref pivotRow, ref pivotRow, j, conjugate: true).Real;
            var reciprocal = Vector512<float>.One / Vector512.Sqrt(Vector512.MaxNative(pivot, floor));
            factor[Row(j) + j].Real = reciprocal;
            int origin = covariance.ZeroLag - codes[known[j]];
            for (int i = j + 1; i < known.Length; i++)
            {
                ref Band row = ref factor[Row(i)];
                Unsafe.Add(ref row, j) =
                    (lags[origin + codes[known[i]]] - Band.Dot(ref row, ref pivotRow, j, conjugate: true)) * reciprocal;
            }
        }
    }

    /// <summary>Adds the window's share of each missing trace to <paramref name="predicted"/>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Predict(TraceWindow window, WindowCovariance covariance, int band, int bands, Span<Band> spectra, Span<Band> predicted)
    {
        int[] known = window.Known,
            codes = covariance.Codes;
        Span<Band> factor = _factor.Span,
            weights = _weights.Span,
            lags = covariance.Lags(band);
        for (int i = 0; i < known.Length; i++)
        {
            weights[i] =
                (spectra[window.Traces[known[i]] * bands + band] - Band.Dot(ref factor[Row(i)], ref weights[0], i, conjugate: false))
                * factor[Row(i) + i].Real;
        }
        for (int i = known.Length - 1; i >= 0; i--)
        {
            var solved = weights[i] *= factor[Row(i) + i].Real;
            for (int j = 0; j < i; j++)
            {
                weights[j] -= solved * factor[Row(i) + j].Conjugate;
            }
        }
        foreach (int place in window.Unknown)
        {
            Band sum = default;
            int origin = covariance.ZeroLag + codes[place];
            for (int j = 0; j < known.Length; j++)
            {
                sum += lags[origin - codes[known[j]]] * weights[j];
            }
            predicted[window.Traces[place] * bands + band] += sum * window.Share[place];
        }
    }

    /// <summary>Adds each live trace's leave-one-out error, which is its weight over its diagonal entry of C^-1 (Dubrule, 1983).</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void LeaveOut(TraceWindow window, int band, int bands, Span<Band> predicted)
    {
        int[] known = window.Known;
        Span<Band> factor = _factor.Span,
            column = _row.Span;
        for (int j = 0; j < known.Length; j++)
        {
            column[0] = new Band(factor[Row(j) + j].Real, default);
            var diagonal = column[0].Power;
            // Far rows of the inverse factor add next to nothing.
            for (int i = j + 1; i < Math.Min(known.Length, j + 9); i++)
            {
                column[i - j] = Band.Dot(ref factor[Row(i) + j], ref column[0], i - j, conjugate: false) * -factor[Row(i) + i].Real;
                diagonal += column[i - j].Power;
            }
            predicted[window.Traces[known[j]] * bands + band] += _weights[j] * (Vector512.Create(window.Share[known[j]]) / diagonal);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static int Row(int i) => i * (i + 1) >> 1;
}
