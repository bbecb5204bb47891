using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using SeisOnnx.Numerics;

namespace SeisOnnx.Multiples;

/// <summary>Solves (T + D) m = r for sixteen frequencies at once by Cholesky's method, where T is Hermitian Toeplitz and D is diagonal.</summary>
internal sealed class ToeplitzSolver(int size)
{
    // Row i of the factor starts at i (i + 1) / 2. Its diagonal is real, and is stored as its reciprocal.
    private readonly Complex16Buffer _factor = new(Row(size));

    /// <param name="column">T's first column.</param>
    /// <param name="diagonal">D, which is above zero and the same for each frequency.</param>
    /// <param name="values">r, which becomes m.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Solve(ReadOnlySpan<Complex16> column, ReadOnlySpan<float> diagonal, Span<Complex16> values)
    {
        var factor = _factor.Span;
        int i = 0;
        // Rows go in pairs, which share each reading of the rows above them.
        for (; i + 1 < size; i += 2)
        {
            ref Complex16 upper = ref factor[Row(i)];
            ref Complex16 lower = ref factor[Row(i + 1)];
            for (int j = 0; j < i; j++)
            {
                ref Complex16 above = ref factor[Row(j)];
                Complex16Sum.ConjugatedTwo(ref upper, ref lower, ref above, j, out var upperSum, out var lowerSum);
                var reciprocal = Unsafe.Add(ref above, j).Real;
                Unsafe.Add(ref upper, j) = (column[i - j] - upperSum) * reciprocal;
                Unsafe.Add(ref lower, j) = (column[i + 1 - j] - lowerSum) * reciprocal;
            }
            FinishRow(column, diagonal[i], i, from: i);
            FinishRow(column, diagonal[i + 1], i + 1, from: i);
        }
        if (i < size)
        {
            FinishRow(column, diagonal[i], i, from: 0);
        }
        Substitute(values);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static int Row(int i) => i * (i + 1) >> 1;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void FinishRow(ReadOnlySpan<Complex16> column, float diagonal, int i, int from)
    {
        var factor = _factor.Span;
        var row = factor.Slice(Row(i), i + 1);
        for (int j = from; j < i; j++)
        {
            row[j] = (column[i - j] - Complex16Sum.Of(ref row[0], ref factor[Row(j)], j).Conjugated) * factor[Row(j) + j].Real;
        }
        // T is positive semi-definite, so only rounding could take a pivot below D.
        var pivot = Vector512.MaxNative(column[0].Real - Complex16Sum.Of(ref row[0], ref row[0], i).Conjugated.Real, default);
        row[i] = new(Vector512<float>.One / Vector512.Sqrt(pivot + Vector512.Create(diagonal)), default);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Substitute(Span<Complex16> values)
    {
        var factor = _factor.Span;
        for (int i = 0; i < size; i++)
        {
            values[i] = (values[i] - Complex16Sum.Of(ref factor[Row(i)], ref values[0], i).Plain) * factor[Row(i) + i].Real;
        }
        for (int i = size - 1; i >= 0; i--)
        {
            var row = factor.Slice(Row(i), i + 1);
            var solved = values[i] * row[i].Real;
            values[i] = solved;
            for (int j = 0; j < i; j++)
            {
                values[j] -= solved * row[j].Conjugate;
            }
        }
    }
}
