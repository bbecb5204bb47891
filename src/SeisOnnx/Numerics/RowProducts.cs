using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;

namespace SeisOnnx.Numerics;

/// <summary>
/// Multiplies real rows by a real matrix, whose rows are as long as the result. Here a band is simply 32 numbers.
/// Eight separate sums keep the multiply-add units busy. A band fills two registers with AVX-512, and four without.
/// </summary>
internal static class RowProducts
{
    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    public static void One(ReadOnlySpan<float> row, ReadOnlySpan<Complex16> matrix, Span<Complex16> result)
    {
        int columns = result.Length;
        for (int column = 0; column < columns; column++)
        {
            Complex16 a = default,
                b = default,
                c = default,
                d = default;
            ref Complex16 entry = ref Column(matrix, row.Length, columns, column);
            int t = 0;
            for (; Vector512.IsHardwareAccelerated && t + 3 < row.Length; t += 4)
            {
                Add(row[t], in Unsafe.Add(ref entry, t * columns), ref a);
                Add(row[t + 1], in Unsafe.Add(ref entry, (t + 1) * columns), ref b);
                Add(row[t + 2], in Unsafe.Add(ref entry, (t + 2) * columns), ref c);
                Add(row[t + 3], in Unsafe.Add(ref entry, (t + 3) * columns), ref d);
            }
            for (; t + 1 < row.Length; t += 2)
            {
                Add(row[t], in Unsafe.Add(ref entry, t * columns), ref a);
                Add(row[t + 1], in Unsafe.Add(ref entry, (t + 1) * columns), ref b);
            }
            if (t < row.Length)
            {
                Add(row[t], in Unsafe.Add(ref entry, t * columns), ref a);
            }
            result[column] = Vector512.IsHardwareAccelerated ? a + b + (c + d) : a + b;
        }
    }

    /// <summary>Two rows of one length share each reading of the matrix.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    public static void Two(
        ReadOnlySpan<float> x,
        ReadOnlySpan<float> y,
        ReadOnlySpan<Complex16> matrix,
        Span<Complex16> ofX,
        Span<Complex16> ofY
    )
    {
        int columns = ofX.Length;
        for (int column = 0; column < columns; column++)
        {
            Complex16 xEven = default,
                xOdd = default,
                yEven = default,
                yOdd = default;
            ref Complex16 entry = ref Column(matrix, x.Length, columns, column);
            int t = 0;
            for (; Vector512.IsHardwareAccelerated && t + 1 < x.Length; t += 2)
            {
                Complex16 even = Unsafe.Add(ref entry, t * columns),
                    odd = Unsafe.Add(ref entry, (t + 1) * columns);
                Add(x[t], in even, ref xEven);
                Add(y[t], in even, ref yEven);
                Add(x[t + 1], in odd, ref xOdd);
                Add(y[t + 1], in odd, ref yOdd);
            }
            for (; t < x.Length; t++)
            {
                var next = Unsafe.Add(ref entry, t * columns);
                Add(x[t], in next, ref xEven);
                Add(y[t], in next, ref yEven);
            }
            ofX[column] = Vector512.IsHardwareAccelerated ? xEven + xOdd : xEven;
            ofY[column] = Vector512.IsHardwareAccelerated ? yEven + yOdd : yEven;
        }
    }

    // The slice proves that every row is there.
    private static ref Complex16 Column(ReadOnlySpan<Complex16> matrix, int rows, int columns, int column) =>
        ref Unsafe.Add(ref MemoryMarshal.GetReference(matrix[..(rows * columns)]), column);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Add(float value, in Complex16 entry, ref Complex16 sum)
    {
        var factor = Vector512.Create(value);
        sum.Real = Vector512.MultiplyAddEstimate(factor, entry.Real, sum.Real);
        sum.Imaginary = Vector512.MultiplyAddEstimate(factor, entry.Imaginary, sum.Imaginary);
    }
}
