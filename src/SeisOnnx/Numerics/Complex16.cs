using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using Lanes = System.Runtime.Intrinsics.Vector512<float>;

namespace SeisOnnx.Numerics;

/// <summary>Sixteen complex numbers, one for each of sixteen neighbouring frequencies.</summary>
internal struct Complex16(Lanes real, Lanes imaginary)
{
    public const int Width = 16;

    public Lanes Real = real;
    public Lanes Imaginary = imaginary;

    public readonly Lanes Power
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => Vector512.MultiplyAddEstimate(Real, Real, Imaginary * Imaginary);
    }

    public readonly Complex16 Conjugate
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => new(Real, -Imaginary);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Complex16 operator +(in Complex16 a, in Complex16 b) => new(a.Real + b.Real, a.Imaginary + b.Imaginary);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Complex16 operator -(in Complex16 a, in Complex16 b) => new(a.Real - b.Real, a.Imaginary - b.Imaginary);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Complex16 operator *(in Complex16 a, in Complex16 b) =>
        new(
            Vector512.MultiplyAddEstimate(a.Real, b.Real, -(a.Imaginary * b.Imaginary)),
            Vector512.MultiplyAddEstimate(a.Real, b.Imaginary, a.Imaginary * b.Real)
        );

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Complex16 operator *(in Complex16 a, Lanes factor) => new(a.Real * factor, a.Imaginary * factor);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Complex16 operator *(in Complex16 a, float factor) => a * Vector512.Create(factor);

    /// <summary>The same memory as floats: sixteen real parts, then sixteen imaginary ones, and so on.</summary>
    public static Span<float> Values(Span<Complex16> numbers) => MemoryMarshal.Cast<Complex16, float>(numbers);
}
