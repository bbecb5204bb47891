using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using SeisOnnx.Numerics;

namespace SeisOnnx.Signal;

/// <summary>
/// Sixteen Fourier transforms at once, one in each lane, over an array of any dimensions whose sizes have only the factors 2 and 3.
/// FFT libraries vectorise within one transform, which gains little at these small sizes. The inverse is not scaled.
/// </summary>
internal sealed class Fft(int[] shape)
{
    private readonly Complex16Buffer _line = new(shape.Max());
    private readonly Complex16Buffer _other = new(shape.Max());
    private readonly (float Sin, float Cos)[][] _roots = Array.ConvertAll(shape, n =>
        Enumerable.Range(0, n).Select(k => float.SinCosPi(-2f * k / n)).ToArray()
    );

    /// <summary>The smallest size that can be transformed and is not below the one given.</summary>
    public static int NextSize(int size) => Enumerable.Range(size, size + 1).First(n => 1_289_945_088 % n == 0); // 2^16 x 3^9

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Transform(Span<Complex16> values, bool inverse)
    {
        var line = _line.Span;
        for (int axis = shape.Length - 1, stride = 1; axis >= 0; stride *= shape[axis--])
        {
            int n = shape[axis];
            for (int block = 0; block < values.Length && n > 1; block += n * stride)
            {
                for (int start = block; start < block + stride; start++)
                {
                    // The inverse is the forward transform of the reversed sequence.
                    for (int i = 0; i < n; i++)
                    {
                        line[inverse && i > 0 ? n - i : i] = values[start + i * stride];
                    }
                    var result = Stockham(line[..n], _other.Span[..n], _roots[axis]);
                    for (int i = 0; i < n; i++)
                    {
                        values[start + i * stride] = result[i];
                    }
                }
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static Span<Complex16> Stockham(Span<Complex16> x, Span<Complex16> y, (float Sin, float Cos)[] roots)
    {
        for (int n = x.Length, s = 1; n > 1; )
        {
            int radix = n % 4 == 0 ? 4
                : n % 2 == 0 ? 2
                : 3,
                m = n / radix,
                gap = s * m;
            for (int p = 0; p < m; p++)
            {
                for (int from = s * p, to = s * radix * p; from < s * (p + 1); from++, to++)
                {
                    Complex16 a = x[from],
                        b = x[from + gap];
                    if (radix == 2)
                    {
                        y[to] = a + b;
                        y[to + s] = Turn(a - b, roots[p * s]);
                    }
                    else if (radix == 3)
                    {
                        Complex16 c = x[from + 2 * gap],
                            middle = a - (b + c) * 0.5f,
                            side = TimesMinusI(b - c) * 0.8660254f;
                        y[to] = a + b + c;
                        y[to + s] = Turn(middle + side, roots[p * s]);
                        y[to + 2 * s] = Turn(middle - side, roots[2 * p * s]);
                    }
                    else
                    {
                        Complex16 c = x[from + 2 * gap],
                            d = x[from + 3 * gap],
                            side = TimesMinusI(b - d);
                        y[to] = a + c + (b + d);
                        y[to + s] = Turn(a - c + side, roots[p * s]);
                        y[to + 2 * s] = Turn(a + c - (b + d), roots[2 * p * s]);
                        y[to + 3 * s] = Turn(a - c - side, roots[3 * p * s]);
                    }
                }
            }
            var swap = x;
            x = y;
            y = swap;
            (n, s) = (m, s * radix);
        }
        return x;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Complex16 Turn(in Complex16 value, (float Sin, float Cos) root) =>
        value * new Complex16(Vector512.Create(root.Cos), Vector512.Create(root.Sin));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Complex16 TimesMinusI(in Complex16 value) => new(value.Imaginary, -value.Real);
}
