using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace SeisOnnx.Numerics;

/// <summary>
/// The product of complex matrices whose rows are whole pairs of bands. Four rows by 32 columns of the result stay in registers while
/// the sum runs. The .NET libraries that could do this are either not vectorised or carry hundreds of megabytes of native code.
/// </summary>
internal static unsafe class ComplexProduct
{
    /// <summary>Sets c (rows x 16 bands) to a (rows x inner) times b (inner x 16 bands). A row of a takes <paramref name="stride"/> bands.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Multiply(
        ReadOnlySpan<Complex16> a,
        int stride,
        ReadOnlySpan<Complex16> b,
        Span<Complex16> c,
        int rows,
        int inner,
        int bands
    )
    {
        fixed (
            Complex16* left = a[..(rows * stride)],
                right = b[..(inner * bands)],
                result = c[..(rows * bands)]
        )
        {
            for (int column = 0; column < bands; column += 2)
            {
                for (int row = 0; row < rows; row += 4)
                {
                    // Beyond the last row, the last is worked out again.
                    (int r1, int r2, int r3) = (Math.Min(row + 1, rows - 1), Math.Min(row + 2, rows - 1), Math.Min(row + 3, rows - 1));
                    float* a0 = (float*)(left + row * stride),
                        a1 = (float*)(left + r1 * stride),
                        a2 = (float*)(left + r2 * stride),
                        a3 = (float*)(left + r3 * stride);
                    Complex16 c00 = default,
                        c01 = default,
                        c10 = default,
                        c11 = default,
                        c20 = default,
                        c21 = default,
                        c30 = default,
                        c31 = default;
                    Complex16* down = right + column;
                    for (nint k = 0; k < inner; k++, down += bands)
                    {
                        Complex16 first = down[0],
                            second = down[1];
                        nint at = k + (k & -Complex16.Width);
                        Add(a0 + at, first, second, ref c00, ref c01);
                        Add(a1 + at, first, second, ref c10, ref c11);
                        Add(a2 + at, first, second, ref c20, ref c21);
                        Add(a3 + at, first, second, ref c30, ref c31);
                    }
                    Complex16* target = result + column;
                    target[row * bands] = c00;
                    target[row * bands + 1] = c01;
                    target[r1 * bands] = c10;
                    target[r1 * bands + 1] = c11;
                    target[r2 * bands] = c20;
                    target[r2 * bands + 1] = c21;
                    target[r3 * bands] = c30;
                    target[r3 * bands + 1] = c31;
                }
            }
        }
    }

    /// <summary>Sets <paramref name="to"/> to the conjugate transpose of a matrix. Each has the given bands in a row.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Adjoin(ReadOnlySpan<Complex16> from, int fromBands, Span<Complex16> to, int toBands, int rows, int columns)
    {
        fixed (
            Complex16* source = from[..(rows * fromBands)],
                target = to[..(columns * toBands)]
        )
        {
            for (int row = 0; row < rows; row++)
            {
                float* across = (float*)(source + row * fromBands),
                    down = (float*)target + row + (row & -Complex16.Width);
                for (int column = 0; column < columns; column++, down += 2 * Complex16.Width * toBands)
                {
                    int at = column + (column & -Complex16.Width);
                    (down[0], down[Complex16.Width]) = (across[at], -across[at + Complex16.Width]);
                }
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Add(float* factor, in Complex16 first, in Complex16 second, ref Complex16 firstSum, ref Complex16 secondSum)
    {
        Vector512<float> real = Vector512.Create(factor[0]),
            imaginary = Vector512.Create(factor[Complex16.Width]);
        firstSum.Real = Vector512.MultiplyAddEstimate(
            -imaginary,
            first.Imaginary,
            Vector512.MultiplyAddEstimate(real, first.Real, firstSum.Real)
        );
        firstSum.Imaginary = Vector512.MultiplyAddEstimate(
            imaginary,
            first.Real,
            Vector512.MultiplyAddEstimate(real, first.Imaginary, firstSum.Imaginary)
        );
        secondSum.Real = Vector512.MultiplyAddEstimate(
            -imaginary,
            second.Imaginary,
            Vector512.MultiplyAddEstimate(real, second.Real, secondSum.Real)
        );
        secondSum.Imaginary = Vector512.MultiplyAddEstimate(
            imaginary,
            second.Real,
            Vector512.MultiplyAddEstimate(real, second.Imaginary, secondSum.Imaginary)
        );
    }
}
