using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;
using Lanes = System.Runtime.Intrinsics.Vector256<float>;

namespace SeisOnnx.Numerics;

/// <summary>Eight complex numbers, which fill one cache line.</summary>
internal struct Complex8(Lanes real, Lanes imaginary)
{
    public const int Width = 8;

    public Lanes Real = real;
    public Lanes Imaginary = imaginary;

    public readonly Lanes Power
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => Vector256.MultiplyAddEstimate(Real, Real, Imaginary * Imaginary);
    }

    /// <summary>How many octets hold so many numbers.</summary>
    public static int For(int count) => (count + Width - 1) / Width;

    /// <summary>exp(2 pi i turns), to 1e-4. The library's sine is exact, and several times slower.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Complex8 Turn(Lanes turns)
    {
        // Taylor series of the half angle, which is then doubled.
        var x = (turns - Vector256.Round(turns)) * MathF.PI;
        var square = x * x;
        var sin =
            x
            * Horner(
                square,
                Horner(square, Horner(square, Horner(square, Vector256.Create(1f / 362880), -1f / 5040), 1f / 120), -1f / 6),
                1
            );
        var cos = Horner(
            square,
            Horner(square, Horner(square, Horner(square, Vector256.Create(1f / 41300), -1f / 720), 1f / 24), -0.5f),
            1
        );
        return new((cos - sin) * (cos + sin), (sin + sin) * cos);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Complex8 operator *(Complex8 a, Lanes factor) => new(a.Real * factor, a.Imaginary * factor);

    /// <summary>Adds (real - i imaginary) x b to a sum.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void AddConjugateTimes(
        float real,
        float imaginary,
        Lanes bReal,
        Lanes bImaginary,
        ref Lanes sumReal,
        ref Lanes sumImaginary
    )
    {
        var x = Vector256.Create(real);
        var y = Vector256.Create(imaginary);
        sumReal = Vector256.MultiplyAddEstimate(y, bImaginary, Vector256.MultiplyAddEstimate(x, bReal, sumReal));
        var partial = Vector256.MultiplyAddEstimate(x, bImaginary, sumImaginary);
        sumImaginary = Fma.IsSupported ? Fma.MultiplyAddNegated(y, bReal, partial) : partial - y * bReal;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Lanes Horner(Lanes x, Lanes sum, float coefficient) =>
        Vector256.MultiplyAddEstimate(x, sum, Vector256.Create(coefficient));
}
