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

    /// <summary>The sums of a[i] x conjugate(shared[i]) and of b[i] x conjugate(shared[i]), each to the bit as <see cref="Dot"/> gives it.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void TwoDots(ref Band a, ref Band b, ref Band shared, int count, out Band first, out Band second)
    {
        Band aStraight = default,
            aCrossed = default,
            bStraight = default,
            bCrossed = default;
        for (int i = 0; i < count; i++)
        {
            var other = Unsafe.Add(ref shared, i);
            Accumulate(Unsafe.Add(ref a, i), other, ref aStraight, ref aCrossed);
            Accumulate(Unsafe.Add(ref b, i), other, ref bStraight, ref bCrossed);
        }
        first = new(aStraight.Real + aStraight.Imaginary, aCrossed.Imaginary - aCrossed.Real);
        second = new(bStraight.Real + bStraight.Imaginary, bCrossed.Imaginary - bCrossed.Real);
    }

    /// <summary>Adds the four products of two bands' parts: like with like to one sum, and unlike to the other.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Accumulate(Band a, Band b, ref Band straight, ref Band crossed)
    {
        straight.Real = Vector512.MultiplyAddEstimate(a.Real, b.Real, straight.Real);
        straight.Imaginary = Vector512.MultiplyAddEstimate(a.Imaginary, b.Imaginary, straight.Imaginary);
        crossed.Real = Vector512.MultiplyAddEstimate(a.Real, b.Imaginary, crossed.Real);
        crossed.Imaginary = Vector512.MultiplyAddEstimate(a.Imaginary, b.Real, crossed.Imaginary);
    }
}
