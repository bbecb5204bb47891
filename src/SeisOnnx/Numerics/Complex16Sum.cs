using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using HalfLanes = System.Runtime.Intrinsics.Vector256<float>;
using Lanes = System.Runtime.Intrinsics.Vector512<float>;

namespace SeisOnnx.Numerics;

/// <summary>A running sum of products of bands. The four products of their parts are added up apart, which keeps the multiply-add units busy.</summary>
internal struct Complex16Sum
{
    private Lanes _realReal;
    private Lanes _imaginaryImaginary;
    private Lanes _realImaginary;
    private Lanes _imaginaryReal;

    /// <summary>The sum of a x b.</summary>
    public readonly Complex16 Plain
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => new(_realReal - _imaginaryImaginary, _imaginaryReal + _realImaginary);
    }

    /// <summary>The sum of a x conjugate(b).</summary>
    public readonly Complex16 Conjugated
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => new(_realReal + _imaginaryImaginary, _imaginaryReal - _realImaginary);
    }

    /// <summary>The products of two rows of bands.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Complex16Sum Of(ref Complex16 a, ref Complex16 b, int count)
    {
        Complex16Sum sum = default;
        for (int i = 0; i < count; i++)
        {
            sum.Add(Unsafe.Add(ref a, i), Unsafe.Add(ref b, i));
        }
        return sum;
    }

    /// <summary>The sums of a x conjugate(shared) and of b x conjugate(shared), for which the shared row is read once.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void ConjugatedTwo(
        ref Complex16 a,
        ref Complex16 b,
        ref Complex16 shared,
        int count,
        out Complex16 first,
        out Complex16 second
    )
    {
        if (Vector512.IsHardwareAccelerated)
        {
            Complex16Sum ofA = default,
                ofB = default;
            for (int i = 0; i < count; i++)
            {
                var other = Unsafe.Add(ref shared, i);
                ofA.Add(Unsafe.Add(ref a, i), other);
                ofB.Add(Unsafe.Add(ref b, i), other);
            }
            (first, second) = (ofA.Conjugated, ofB.Conjugated);
            return;
        }
        // Narrower registers hold the eight sums of only half a band.
        Unsafe.SkipInit(out first);
        Unsafe.SkipInit(out second);
        for (int half = 0; half < 2; half++)
        {
            ConjugatedHalves(
                ref Part(ref a, half),
                ref Part(ref b, half),
                ref Part(ref shared, half),
                count,
                ref Part(ref first, half),
                ref Part(ref second, half)
            );
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Add(Complex16 a, Complex16 b)
    {
        _realReal = Vector512.MultiplyAddEstimate(a.Real, b.Real, _realReal);
        _imaginaryImaginary = Vector512.MultiplyAddEstimate(a.Imaginary, b.Imaginary, _imaginaryImaginary);
        _realImaginary = Vector512.MultiplyAddEstimate(a.Real, b.Imaginary, _realImaginary);
        _imaginaryReal = Vector512.MultiplyAddEstimate(a.Imaginary, b.Real, _imaginaryReal);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static ref HalfLanes Part(ref Complex16 band, int half) => ref Unsafe.Add(ref Unsafe.As<Complex16, HalfLanes>(ref band), half);

    // A band is four of these. So each real half has its imaginary one two further on, and the next band's four further on.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void ConjugatedHalves(
        ref HalfLanes a,
        ref HalfLanes b,
        ref HalfLanes shared,
        int count,
        ref HalfLanes first,
        ref HalfLanes second
    )
    {
        HalfLanes aRealReal = default,
            aImaginaryImaginary = default,
            aRealImaginary = default,
            aImaginaryReal = default;
        HalfLanes bRealReal = default,
            bImaginaryImaginary = default,
            bRealImaginary = default,
            bImaginaryReal = default;
        for (nint i = 0; i < 4 * count; i += 4)
        {
            HalfLanes real = Unsafe.Add(ref shared, i),
                imaginary = Unsafe.Add(ref shared, i + 2),
                part = Unsafe.Add(ref a, i);
            aRealReal = Vector256.MultiplyAddEstimate(part, real, aRealReal);
            aRealImaginary = Vector256.MultiplyAddEstimate(part, imaginary, aRealImaginary);
            part = Unsafe.Add(ref a, i + 2);
            aImaginaryReal = Vector256.MultiplyAddEstimate(part, real, aImaginaryReal);
            aImaginaryImaginary = Vector256.MultiplyAddEstimate(part, imaginary, aImaginaryImaginary);
            part = Unsafe.Add(ref b, i);
            bRealReal = Vector256.MultiplyAddEstimate(part, real, bRealReal);
            bRealImaginary = Vector256.MultiplyAddEstimate(part, imaginary, bRealImaginary);
            part = Unsafe.Add(ref b, i + 2);
            bImaginaryReal = Vector256.MultiplyAddEstimate(part, real, bImaginaryReal);
            bImaginaryImaginary = Vector256.MultiplyAddEstimate(part, imaginary, bImaginaryImaginary);
        }
        (first, Unsafe.Add(ref first, 2)) = (aRealReal + aImaginaryImaginary, aImaginaryReal - aRealImaginary);
        (second, Unsafe.Add(ref second, 2)) = (bRealReal + bImaginaryImaginary, bImaginaryReal - bRealImaginary);
    }
}
