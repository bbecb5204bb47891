using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using Lanes = System.Runtime.Intrinsics.Vector512<float>;

namespace SeisOnnx.Signal;

/// <summary>A running sum of products of bands. The four products of their parts are added up apart, which keeps the multiply-add units busy.</summary>
internal struct BandSum
{
    private Lanes _realReal;
    private Lanes _imaginaryImaginary;
    private Lanes _realImaginary;
    private Lanes _imaginaryReal;

    /// <summary>The sum of a x b.</summary>
    public readonly Band Plain
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => new(_realReal - _imaginaryImaginary, _imaginaryReal + _realImaginary);
    }

    /// <summary>The sum of a x conjugate(b).</summary>
    public readonly Band Conjugated
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => new(_realReal + _imaginaryImaginary, _imaginaryReal - _realImaginary);
    }

    /// <summary>The products of two rows of bands.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static BandSum Of(ref Band a, ref Band b, int count)
    {
        BandSum sum = default;
        for (int i = 0; i < count; i++)
        {
            sum.Add(Unsafe.Add(ref a, i), Unsafe.Add(ref b, i));
        }
        return sum;
    }

    /// <summary>Adds the products of two rows with a third, which is read once for both.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void AddTwo(ref Band a, ref Band b, ref Band shared, int count, ref BandSum first, ref BandSum second)
    {
        for (int i = 0; i < count; i++)
        {
            var other = Unsafe.Add(ref shared, i);
            first.Add(Unsafe.Add(ref a, i), other);
            second.Add(Unsafe.Add(ref b, i), other);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Add(Band a, Band b)
    {
        _realReal = Vector512.MultiplyAddEstimate(a.Real, b.Real, _realReal);
        _imaginaryImaginary = Vector512.MultiplyAddEstimate(a.Imaginary, b.Imaginary, _imaginaryImaginary);
        _realImaginary = Vector512.MultiplyAddEstimate(a.Real, b.Imaginary, _realImaginary);
        _imaginaryReal = Vector512.MultiplyAddEstimate(a.Imaginary, b.Real, _imaginaryReal);
    }
}
