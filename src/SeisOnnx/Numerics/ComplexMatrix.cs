using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using Lanes = System.Runtime.Intrinsics.Vector256<float>;

namespace SeisOnnx.Numerics;

/// <summary>
/// A complex matrix kept as strips of eight columns, so that a product streams through whole cache lines.
/// Managed libraries have no vectorised complex product or Cholesky factoring, and these two take nearly all the time.
/// </summary>
internal sealed unsafe class ComplexMatrix
{
    private const int Block = 4;

    private byte[] _pinned = [];
    private Complex8* _first;

    /// <summary>Rounded up to a multiple of eight.</summary>
    public int Rows { get; private set; }

    public int Strips { get; private set; }

    /// <summary>Gives the matrix a new shape, and undefined contents.</summary>
    public ComplexMatrix Shape(int rows, int strips)
    {
        Rows = Complex8.For(rows) * Complex8.Width;
        Strips = strips;
        int bytes = checked((Rows * strips + 1) * sizeof(Complex8));
        if (_pinned.Length < bytes)
        {
            _pinned = GC.AllocateArray<byte>(bytes + bytes / 2, pinned: true);
            _first = (Complex8*)(((nuint)Unsafe.AsPointer(ref _pinned[0]) + 63) & ~(nuint)63);
        }
        return this;
    }

    /// <summary>Eight columns, from the top row down.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Span<Complex8> Strip(int strip) => (uint)strip < Strips ? new(At(0, strip), Rows) : default;

    public ref float Real(int row, int column) =>
        ref Unsafe.Add(ref Unsafe.As<Complex8, float>(ref Strip(column / Complex8.Width)[row]), column % Complex8.Width);

    public ref float Imaginary(int row, int column) => ref Unsafe.Add(ref Real(row, column), Complex8.Width);

    /// <summary>Sets the first rows of a strip to A* B, where * is the conjugate transpose, for one strip of B.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void SetProduct(int strip, int rows, ComplexMatrix a, ReadOnlySpan<Complex8> b)
    {
        if (rows > Rows || strip >= Strips || rows > a.Strips * Complex8.Width || b.Length > a.Rows)
        {
            throw new ArgumentException("The shapes of the matrices do not agree.");
        }
        fixed (Complex8* right = b)
        {
            for (int row = 0; row < rows; row += Block)
            {
                Multiply(a.Column(row), right, b.Length, At(row, strip));
            }
        }
    }

    /// <summary>
    /// Replaces the upper triangle of the leading square, C, by U such that C = U* U, and the strips Y after it by inverse(U*) Y.
    /// The diagonal is stored as its reciprocal. No pivot falls below <paramref name="floor"/>, whatever rounding does.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Factor(float floor)
    {
        var sums = stackalloc Complex8[Block];
        for (int top = 0; top < Rows; top += Block)
        {
            int first = top / Complex8.Width;
            for (int strip = first; strip < Strips; strip++)
            {
                Multiply(Column(top), At(0, strip), top, sums);
                for (int i = 0; i < Block; i++)
                {
                    var entry = At(top + i, strip);
                    *entry = new(entry->Real - sums[i].Real, entry->Imaginary - sums[i].Imaginary);
                }
            }
            for (int row = top; row < top + Block; row++)
            {
                Eliminate(row, top + Block, floor);
            }
        }
    }

    /// <summary>After <see cref="Factor"/>, replaces a strip Z that lies after the square by inverse(U) Z.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void BackSubstitute(int strip)
    {
        var values = Strip(strip);
        for (int column = values.Length - 1; column >= 0; column--)
        {
            float* above = Column(column);
            var solved = values[column] *= Vector256.Create(above[column * 2 * Complex8.Width]);
            var (real, imaginary) = (-solved.Real, -solved.Imaginary);
            for (int row = 0; row < column; row++, above += 2 * Complex8.Width)
            {
                ref var value = ref values[row];
                Complex8.AddConjugateTimes(above[0], -above[Complex8.Width], real, imaginary, ref value.Real, ref value.Imaginary);
            }
        }
    }

    /// <summary>After <see cref="Factor"/>, replaces another matrix's strip Y by inverse(U*) Y.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void ForwardSubstitute(Span<Complex8> values)
    {
        var sums = stackalloc Complex8[Block];
        fixed (Complex8* solved = values[..Rows])
        {
            for (int top = 0; top < Rows; top += Block)
            {
                Multiply(Column(top), solved, top, sums);
                for (int row = top; row < top + Block; row++)
                {
                    var sum = sums[row - top];
                    float* above = Column(row) + top * 2 * Complex8.Width;
                    for (int i = top; i < row; i++, above += 2 * Complex8.Width)
                    {
                        Complex8.AddConjugateTimes(
                            above[0],
                            above[Complex8.Width],
                            solved[i].Real,
                            solved[i].Imaginary,
                            ref sum.Real,
                            ref sum.Imaginary
                        );
                    }
                    solved[row] =
                        new Complex8(solved[row].Real - sum.Real, solved[row].Imaginary - sum.Imaginary) * Vector256.Create(*above);
                }
            }
        }
    }

    // Four rows of A* B. The eight sums stay in registers.
    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private static void Multiply(float* a, Complex8* b, int depth, Complex8* result)
    {
        Lanes r0 = default,
            i0 = default,
            r1 = default,
            i1 = default,
            r2 = default,
            i2 = default,
            r3 = default,
            i3 = default;
        for (var end = b + depth; b < end; b++, a += 2 * Complex8.Width)
        {
            var real = b->Real;
            var imaginary = b->Imaginary;
            Complex8.AddConjugateTimes(a[0], a[8], real, imaginary, ref r0, ref i0);
            Complex8.AddConjugateTimes(a[1], a[9], real, imaginary, ref r1, ref i1);
            Complex8.AddConjugateTimes(a[2], a[10], real, imaginary, ref r2, ref i2);
            Complex8.AddConjugateTimes(a[3], a[11], real, imaginary, ref r3, ref i3);
        }
        result[0] = new(r0, i0);
        result[1] = new(r1, i1);
        result[2] = new(r2, i2);
        result[3] = new(r3, i3);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Eliminate(int row, int end, float floor)
    {
        int first = row / Complex8.Width;
        float* pivot = Column(row) + row * 2 * Complex8.Width;
        float reciprocal = 1 / MathF.Sqrt(MathF.Max(*pivot, floor));
        for (int strip = first; strip < Strips; strip++)
        {
            *At(row, strip) *= Vector256.Create(reciprocal);
        }
        for (int below = row + 1; below < end; below++)
        {
            float real = -pivot[below - row];
            float imaginary = -pivot[below - row + Complex8.Width];
            for (int strip = first; strip < Strips; strip++)
            {
                var from = At(row, strip);
                var to = At(below, strip);
                Complex8.AddConjugateTimes(real, imaginary, from->Real, from->Imaginary, ref to->Real, ref to->Imaginary);
            }
        }
        *pivot = reciprocal;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Complex8* At(int row, int strip) => _first + strip * Rows + row;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private float* Column(int column) => (float*)At(0, column / Complex8.Width) + column % Complex8.Width;
}
