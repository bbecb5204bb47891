using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;

namespace SeisOnnx.Signal;

/// <summary>Multiplies real rows by a real matrix, whose rows are as long as the result. Here a band is simply 32 numbers.</summary>
internal static class RowProducts
{
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void One(ReadOnlySpan<float> row, ReadOnlySpan<Band> matrix, Span<Band> result) =>
        Multiply(row, row, matrix, result, result, both: false);

    /// <summary>Two rows of one length share each reading of the matrix, where there are registers for both. Each gets the bits that it would alone.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Two(ReadOnlySpan<float> first, ReadOnlySpan<float> second, ReadOnlySpan<Band> matrix, Span<Band> firstResult, Span<Band> secondResult)
    {
        if (Vector512.IsHardwareAccelerated)
        {
            Multiply(first, second[..first.Length], matrix, firstResult, secondResult, both: true);
            return;
        }
        One(first, matrix, firstResult);
        One(second, matrix, secondResult);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Multiply(ReadOnlySpan<float> x, ReadOnlySpan<float> y, ReadOnlySpan<Band> matrix, Span<Band> ofX, Span<Band> ofY, bool both)
    {
        int columns = ofX.Length;
        for (int column = 0; column < columns; column++)
        {
            // Four separate sums for each row keep the multiply-add units busy.
            Band x0 = default, x1 = default, x2 = default, x3 = default;
            Band y0 = default, y1 = default, y2 = default, y3 = default;
            ref Band entry = ref Unsafe.Add(ref MemoryMarshal.GetReference(matrix[..(x.Length * columns)]), column);
            ref float xs = ref MemoryMarshal.GetReference(x),
                ys = ref MemoryMarshal.GetReference(y);
            nint t = 0;
            for (; t + 3 < x.Length; t += 4)
            {
                Add(ref xs, ref ys, t, Unsafe.Add(ref entry, t * columns), ref x0, ref y0, both);
                Add(ref xs, ref ys, t + 1, Unsafe.Add(ref entry, (t + 1) * columns), ref x1, ref y1, both);
                Add(ref xs, ref ys, t + 2, Unsafe.Add(ref entry, (t + 2) * columns), ref x2, ref y2, both);
                Add(ref xs, ref ys, t + 3, Unsafe.Add(ref entry, (t + 3) * columns), ref x3, ref y3, both);
            }
            for (; t < x.Length; t++)
            {
                Add(ref xs, ref ys, t, Unsafe.Add(ref entry, t * columns), ref x0, ref y0, both);
            }
            ofX[column] = x0 + x1 + (x2 + x3);
            if (both)
            {
                ofY[column] = y0 + y1 + (y2 + y3);
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Add(ref float x, ref float y, nint t, Band entry, ref Band ofX, ref Band ofY, bool both)
    {
        ofX = MultiplyAdd(Vector512.Create(Unsafe.Add(ref x, t)), entry, ofX);
        if (both)
        {
            ofY = MultiplyAdd(Vector512.Create(Unsafe.Add(ref y, t)), entry, ofY);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Band MultiplyAdd(Vector512<float> value, Band entry, Band sum) =>
        new(Vector512.MultiplyAddEstimate(value, entry.Real, sum.Real), Vector512.MultiplyAddEstimate(value, entry.Imaginary, sum.Imaginary));
}
