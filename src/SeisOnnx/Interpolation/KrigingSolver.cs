using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using SeisOnnx.Numerics;

namespace SeisOnnx.Interpolation;

/// <summary>Solves one window's kriging equations for sixteen frequencies at once, by Cholesky factoring: C = L L*.</summary>
internal sealed class KrigingSolver(int places)
{
    // Row i of L starts at i (i + 1) / 2. Its diagonal is real, and is stored as its reciprocal.
    private readonly Complex16Buffer _factor = new(places * (places + 1) / 2);
    private readonly Complex16Buffer _weights = new(places);
    private readonly Complex16Buffer _row = new(places);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Factor(TraceWindow window, WindowCovariance covariance, int band)
    {
        int[] known = window.Known,
            codes = covariance.Codes;
        var lags = covariance.Lags(band);
        var factor = _factor.Span;
        int i = 0;
        // A large factor does not fit the nearest cache, so rows go in pairs, which share each reading of the rows above them.
        for (; i + 1 < known.Length; i += 2)
        {
            ref Complex16 upper = ref factor[Row(i)],
                lower = ref factor[Row(i + 1)];
            int first = covariance.ZeroLag + codes[known[i]],
                second = covariance.ZeroLag + codes[known[i + 1]];
            for (int j = 0; j < i; j++)
            {
                ref Complex16 above = ref factor[Row(j)];
                Complex16Sum.ConjugatedTwo(ref upper, ref lower, ref above, j, out var upperSum, out var lowerSum);
                var reciprocal = Unsafe.Add(ref above, j).Real;
                Unsafe.Add(ref upper, j) = (lags[first - codes[known[j]]] - upperSum) * reciprocal;
                Unsafe.Add(ref lower, j) = (lags[second - codes[known[j]]] - lowerSum) * reciprocal;
            }
            FinishRow(known, covariance, lags, i, from: i);
            FinishRow(known, covariance, lags, i + 1, from: i);
        }
        for (; i < known.Length; i++)
        {
            FinishRow(known, covariance, lags, i, from: 0);
        }
    }

    /// <summary>Adds the window's share of each missing trace to <paramref name="predicted"/>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Predict(
        TraceWindow window,
        WindowCovariance covariance,
        int band,
        int bands,
        Span<Complex16> spectra,
        Span<Complex16> predicted
    )
    {
        int[] known = window.Known,
            codes = covariance.Codes;
        Span<Complex16> factor = _factor.Span,
            weights = _weights.Span,
            lags = covariance.Lags(band);
        for (int i = 0; i < known.Length; i++)
        {
            weights[i] =
                (spectra[window.Traces[known[i]] * bands + band] - Complex16Sum.Of(ref factor[Row(i)], ref weights[0], i).Plain)
                * factor[Row(i) + i].Real;
        }
        for (int i = known.Length - 1; i >= 0; i--)
        {
            var row = factor.Slice(Row(i), i);
            var solved = weights[i] *= factor[Row(i) + i].Real;
            Subtract(solved, row, ref weights[0]);
        }
        Span<int> knownCodes = stackalloc int[known.Length];
        for (int j = 0; j < known.Length; j++)
        {
            knownCodes[j] = codes[known[j]];
        }
        foreach (int place in window.Unknown)
        {
            Complex16Sum sum = default;
            ref Complex16 origin = ref lags[covariance.ZeroLag + codes[place]],
                weight = ref weights[0];
            for (int j = 0; j < knownCodes.Length; j++)
            {
                sum.Add(Unsafe.Subtract(ref origin, knownCodes[j]), Unsafe.Add(ref weight, j));
            }
            predicted[window.Traces[place] * bands + band] += sum.Plain * window.Share[place];
        }
    }

    /// <summary>Adds each live trace's leave-one-out error, which is its weight over its diagonal entry of C^-1 (Dubrule, 1983).</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void LeaveOut(TraceWindow window, int band, int bands, Span<Complex16> predicted)
    {
        int[] known = window.Known;
        Span<Complex16> factor = _factor.Span,
            column = _row.Span;
        for (int j = 0; j < known.Length; j++)
        {
            column[0] = new Complex16(factor[Row(j) + j].Real, default);
            var diagonal = column[0].Power;
            // Far rows of the inverse factor add next to nothing.
            for (int i = j + 1; i < Math.Min(known.Length, j + 9); i++)
            {
                column[i - j] = Complex16Sum.Of(ref factor[Row(i) + j], ref column[0], i - j).Plain * -factor[Row(i) + i].Real;
                diagonal += column[i - j].Power;
            }
            predicted[window.Traces[known[j]] * bands + band] += _weights[j] * (Vector512.Create(window.Share[known[j]]) / diagonal);
        }
    }

    /// <summary>The kriging variance of a missing trace, as a share of the power at each frequency: 1 - |inverse(L) C(live, missing)|^2.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public Vector512<float> Variance(TraceWindow window, WindowCovariance covariance, int band, int place)
    {
        int[] known = window.Known,
            codes = covariance.Codes;
        Span<Complex16> factor = _factor.Span,
            solved = _row.Span,
            lags = covariance.Lags(band);
        var variance = Vector512.Create(1 + covariance.Noise);
        for (int i = 0; i < known.Length; i++)
        {
            var shared = lags[covariance.ZeroLag + codes[known[i]] - codes[place]];
            solved[i] = (shared - Complex16Sum.Of(ref factor[Row(i)], ref solved[0], i).Plain) * factor[Row(i) + i].Real;
            variance -= solved[i].Power;
        }
        return Vector512.MaxNative(variance, Vector512.Create(covariance.Noise));
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void FinishRow(int[] known, WindowCovariance covariance, Span<Complex16> lags, int i, int from)
    {
        int[] codes = covariance.Codes;
        var factor = _factor.Span;
        ref Complex16 row = ref factor[Row(i)];
        int origin = covariance.ZeroLag + codes[known[i]];
        for (int j = from; j < i; j++)
        {
            ref Complex16 above = ref factor[Row(j)];
            Unsafe.Add(ref row, j) =
                (lags[origin - codes[known[j]]] - Complex16Sum.Of(ref row, ref above, j).Conjugated) * Unsafe.Add(ref above, j).Real;
        }
        var pivot = Vector512.Create(1 + covariance.Noise) - Complex16Sum.Of(ref row, ref row, i).Conjugated.Real;
        Unsafe.Add(ref row, i).Real = Vector512<float>.One / Vector512.Sqrt(Vector512.MaxNative(pivot, Vector512.Create(covariance.Noise)));
    }

    // Takes solved x conjugate(row) from the weights.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Subtract(Complex16 solved, Span<Complex16> row, ref Complex16 weights)
    {
        Vector512<float> lessReal = -solved.Real,
            lessImaginary = -solved.Imaginary;
        for (int j = 0; j < row.Length; j++)
        {
            ref Complex16 entry = ref row[j],
                weight = ref Unsafe.Add(ref weights, j);
            weight.Real = Vector512.MultiplyAddEstimate(
                lessReal,
                entry.Real,
                Vector512.MultiplyAddEstimate(lessImaginary, entry.Imaginary, weight.Real)
            );
            weight.Imaginary = Vector512.MultiplyAddEstimate(
                lessImaginary,
                entry.Real,
                Vector512.MultiplyAddEstimate(solved.Real, entry.Imaginary, weight.Imaginary)
            );
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static int Row(int i) => i * (i + 1) >> 1;
}
