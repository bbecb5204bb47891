using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using Lanes = System.Runtime.Intrinsics.Vector512<float>;

namespace SeisOnnx.Signal;

/// <summary>Sixteen complex numbers, one for each of sixteen neighbouring frequencies.</summary>
internal struct Band(Lanes real, Lanes imaginary)
{
    public const int Width = 16;

    public Lanes Real = real;
    public Lanes Imaginary = imaginary;

    public readonly Lanes Power
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => Vector512.MultiplyAddEstimate(Real, Real, Imaginary * Imaginary);
    }

    public readonly Band Conjugate
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => new(Real, -Imaginary);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Band operator +(in Band a, in Band b) => new(a.Real + b.Real, a.Imaginary + b.Imaginary);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Band operator -(in Band a, in Band b) => new(a.Real - b.Real, a.Imaginary - b.Imaginary);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Band operator *(in Band a, in Band b) =>
        new(
            Vector512.MultiplyAddEstimate(a.Real, b.Real, -(a.Imaginary * b.Imaginary)),
            Vector512.MultiplyAddEstimate(a.Real, b.Imaginary, a.Imaginary * b.Real)
        );

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Band operator *(in Band a, Lanes factor) => new(a.Real * factor, a.Imaginary * factor);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Band operator *(in Band a, float factor) => a * Vector512.Create(factor);
}
