using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;

namespace SeisOnnx.Numerics;

/// <summary>
/// A complex matrix of 16-bit integers, in strips of eight columns. One instruction multiplies two pairs of those and adds them, so a product
/// takes half the time of <see cref="ComplexMatrix.SetProduct"/>. It is exact, as long as the caller keeps every sum below 2^31.
/// </summary>
internal sealed unsafe class PackedMatrix
{
    /// <summary>The largest real or imaginary part, with room for rounding.</summary>
    public const float Largest = 32_700;

    private readonly ComplexMatrix _right = new();
    private Vector256<int>[] _values = [];

    public int Rows { get; private set; }

    public int Strips { get; private set; }

    /// <summary>Rounds eight numbers. Each lane has its real part in the lower half.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector256<int> Pack(Complex8 values) =>
        (Vector256.ConvertToInt32Native(Vector256.Round(values.Real)) & Vector256.Create(0xFFFF))
        | (Vector256.ConvertToInt32Native(Vector256.Round(values.Imaginary)) << 16);

    /// <summary>Gives the matrix a new shape, and undefined contents.</summary>
    public PackedMatrix Shape(int rows, int strips)
    {
        Rows = rows;
        Strips = strips;
        if (_values.Length <= rows * strips)
        {
            _values = new Vector256<int>[checked(rows * strips * 3 / 2 + 1)];
        }
        return this;
    }

    /// <summary>Eight columns, from the top row down.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Span<Vector256<int>> Strip(int strip) => _values.AsSpan(strip * Rows, Rows);

    /// <summary>Sets the result to scale x A* B, where A is this matrix's first columns, and B one strip. The result has whole octets of rows.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Multiply(ReadOnlySpan<Vector256<int>> b, float scale, Span<Complex8> result)
    {
        if (b.Length != Rows || result.Length > Strips * Complex8.Width || result.Length % Complex8.Width != 0)
        {
            throw new ArgumentException("The shapes of the matrices do not agree.");
        }
        // Beside each entry stands -i times it, whose products give the imaginary parts.
        var both = _right.Shape(Math.Max(1, b.Length), 1).Strip(0);
        for (int row = 0; row < b.Length; row++)
        {
            both[row] = new(b[row].AsSingle(), ((b[row] >>> 16) | (-b[row] << 16)).AsSingle());
        }
        fixed (Vector256<int>* left = _values)
        fixed (
            Complex8* right = both,
                sums = result
        )
        {
            for (int row = 0; row < result.Length; row += Complex8.Width)
            {
                int* a = (int*)(left + row / Complex8.Width * Rows);
                if (Avx512BW.IsSupported)
                {
                    EightRows(a, (Vector512<short>*)right, Rows, scale, (Vector512<float>*)(sums + row));
                    continue;
                }
                FourRows(a, (Vector256<int>*)right, Rows, scale, sums + row);
                FourRows(a + 4, (Vector256<int>*)right, Rows, scale, sums + row + 4);
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private static void EightRows(int* a, Vector512<short>* b, int depth, float scale, Vector512<float>* result)
    {
        Vector512<int> s0 = default,
            s1 = default,
            s2 = default,
            s3 = default,
            s4 = default,
            s5 = default,
            s6 = default,
            s7 = default;
        for (var end = b + depth; b < end; b++, a += Complex8.Width)
        {
            var right = *b;
            s0 += Avx512BW.MultiplyAddAdjacent(right, Vector512.Create(a[0]).AsInt16());
            s1 += Avx512BW.MultiplyAddAdjacent(right, Vector512.Create(a[1]).AsInt16());
            s2 += Avx512BW.MultiplyAddAdjacent(right, Vector512.Create(a[2]).AsInt16());
            s3 += Avx512BW.MultiplyAddAdjacent(right, Vector512.Create(a[3]).AsInt16());
            s4 += Avx512BW.MultiplyAddAdjacent(right, Vector512.Create(a[4]).AsInt16());
            s5 += Avx512BW.MultiplyAddAdjacent(right, Vector512.Create(a[5]).AsInt16());
            s6 += Avx512BW.MultiplyAddAdjacent(right, Vector512.Create(a[6]).AsInt16());
            s7 += Avx512BW.MultiplyAddAdjacent(right, Vector512.Create(a[7]).AsInt16());
        }
        result[0] = Vector512.ConvertToSingle(s0) * scale;
        result[1] = Vector512.ConvertToSingle(s1) * scale;
        result[2] = Vector512.ConvertToSingle(s2) * scale;
        result[3] = Vector512.ConvertToSingle(s3) * scale;
        result[4] = Vector512.ConvertToSingle(s4) * scale;
        result[5] = Vector512.ConvertToSingle(s5) * scale;
        result[6] = Vector512.ConvertToSingle(s6) * scale;
        result[7] = Vector512.ConvertToSingle(s7) * scale;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private static void FourRows(int* a, Vector256<int>* b, int depth, float scale, Complex8* result)
    {
        Vector256<int> r0 = default,
            i0 = default,
            r1 = default,
            i1 = default,
            r2 = default,
            i2 = default,
            r3 = default,
            i3 = default;
        for (var end = b + 2 * depth; b < end; b += 2, a += Complex8.Width)
        {
            Add(a[0], b[0], b[1], ref r0, ref i0);
            Add(a[1], b[0], b[1], ref r1, ref i1);
            Add(a[2], b[0], b[1], ref r2, ref i2);
            Add(a[3], b[0], b[1], ref r3, ref i3);
        }
        result[0] = new(Vector256.ConvertToSingle(r0) * scale, Vector256.ConvertToSingle(i0) * scale);
        result[1] = new(Vector256.ConvertToSingle(r1) * scale, Vector256.ConvertToSingle(i1) * scale);
        result[2] = new(Vector256.ConvertToSingle(r2) * scale, Vector256.ConvertToSingle(i2) * scale);
        result[3] = new(Vector256.ConvertToSingle(r3) * scale, Vector256.ConvertToSingle(i3) * scale);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Add(int a, Vector256<int> b, Vector256<int> turned, ref Vector256<int> real, ref Vector256<int> imaginary)
    {
        var left = Vector256.Create(a);
        real += PairProducts(left, b);
        imaginary += PairProducts(left, turned);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector256<int> PairProducts(Vector256<int> a, Vector256<int> b) =>
        Avx2.IsSupported ? Avx2.MultiplyAddAdjacent(a.AsInt16(), b.AsInt16()) : (a << 16 >> 16) * (b << 16 >> 16) + (a >> 16) * (b >> 16);
}
