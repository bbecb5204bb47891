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

    /// <summary>The sum of a[i] x b[i], or of a[i] x conjugate(b[i]).</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Band Dot(ref Band a, ref Band b, int count, bool conjugate)
    {
        // Four separate sums keep the multiply-add units busy.
        Lanes rr = default,
            ii = default,
            ri = default,
            ir = default;
        for (int i = 0; i < count; i++)
        {
            Lanes ar = Unsafe.Add(ref a, i).Real,
                ai = Unsafe.Add(ref a, i).Imaginary,
                br = Unsafe.Add(ref b, i).Real,
                bi = Unsafe.Add(ref b, i).Imaginary;
            rr = Vector512.MultiplyAddEstimate(ar, br, rr);
            ii = Vector512.MultiplyAddEstimate(ai, bi, ii);
            ri = Vector512.MultiplyAddEstimate(ar, bi, ri);
            ir = Vector512.MultiplyAddEstimate(ai, br, ir);
        }
        return conjugate ? new(rr + ii, ir - ri) : new(rr - ii, ir + ri);
    }
}
