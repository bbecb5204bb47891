using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using SeisOnnx.Numerics;

namespace SeisOnnx.Prestack;

/// <summary>The sums over waves and over traces that take most of the kriging's time. An instance holds work space, and serves one thread.</summary>
internal abstract class WaveProducts
{
    /// <summary>Takes the waves that covariances are built from, at the first strips of a window's columns.</summary>
    public abstract void SetWaves(PlaneWaves waves, ReadOnlySpan<int> chosen, float[] power, int strips);

    /// <summary>Sets the first rows of a strip to the waves' covariance between the first columns and those of one strip.</summary>
    public abstract void Covariance(int columns, ComplexMatrix result, int strip, int rows);

    /// <summary>Takes every dip's wave at the live traces, and the weights that will be matched with them.</summary>
    public abstract void SetDips(PlaneWaves waves, ReadOnlySpan<Complex8> weights);

    /// <summary>Sets a matrix of one strip to a* w for each dip a. The values w have the magnitudes of the weights.</summary>
    public abstract void Match(ReadOnlySpan<Complex8> values, ComplexMatrix sums);
}

/// <summary>In single precision.</summary>
internal sealed class FloatProducts : WaveProducts
{
    private readonly ComplexMatrix _waves = new();
    private readonly ComplexMatrix _dips = new();
    private int _count;

    public override void SetWaves(PlaneWaves waves, ReadOnlySpan<int> chosen, float[] power, int strips)
    {
        _count = chosen.Length;
        waves.Choose(chosen, power, 1);
        _waves.Shape(_count, strips);
        for (int strip = 0; strip < strips; strip++)
        {
            waves.Sample(strip, _waves.Strip(strip)[.._count]);
        }
    }

    public override void Covariance(int columns, ComplexMatrix result, int strip, int rows) =>
        result.SetProduct(strip, rows, _waves, _waves.Strip(columns)[.._count]);

    public override void SetDips(PlaneWaves waves, ReadOnlySpan<Complex8> weights)
    {
        _dips.Shape(weights.Length, Complex8.For(waves.Grid.Dips));
        for (int strip = 0; strip < _dips.Strips; strip++)
        {
            waves.SampleDips(strip, _dips.Strip(strip));
        }
    }

    public override void Match(ReadOnlySpan<Complex8> values, ComplexMatrix sums) => sums.SetProduct(0, sums.Rows, _dips, values);
}

/// <summary>In 16-bit integers. Their rounding is below that of the waves' sines, and it leaves a covariance positive definite.</summary>
internal sealed class PackedProducts : WaveProducts
{
    private const float DipSize = 2048;

    private readonly PackedMatrix _waves = new();
    private readonly PackedMatrix _dips = new();
    private readonly PackedMatrix _values = new();
    private readonly ComplexMatrix _strip = new();
    private float _waveSize;
    private Vector256<float> _weightSizes;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override void SetWaves(PlaneWaves waves, ReadOnlySpan<int> chosen, float[] power, int strips)
    {
        float total = 1e-20f;
        foreach (int wave in chosen)
        {
            total += power[wave];
        }
        // No covariance exceeds the total power, which this puts just below 2^30.
        _waveSize = PackedMatrix.Largest / MathF.Sqrt(total);
        waves.Choose(chosen, power, _waveSize);
        _waves.Shape(chosen.Length, strips);
        var values = _strip.Shape(chosen.Length, 1).Strip(0)[..chosen.Length];
        for (int strip = 0; strip < strips; strip++)
        {
            waves.Sample(strip, values);
            Pack(values, Vector256<float>.One, _waves.Strip(strip));
        }
    }

    public override void Covariance(int columns, ComplexMatrix result, int strip, int rows) =>
        _waves.Multiply(_waves.Strip(columns), 1 / (_waveSize * _waveSize), result.Strip(strip)[..rows]);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override void SetDips(PlaneWaves waves, ReadOnlySpan<Complex8> weights)
    {
        _dips.Shape(weights.Length, Complex8.For(waves.Grid.Dips));
        var values = _strip.Shape(weights.Length, 1).Strip(0);
        for (int strip = 0; strip < _dips.Strips; strip++)
        {
            waves.SampleDips(strip, values);
            Pack(values, Vector256.Create(DipSize), _dips.Strip(strip));
        }
        var largest = Vector256.Create(1e-12f);
        var sum = largest;
        foreach (var weight in weights)
        {
            var magnitude = Vector256.Sqrt(weight.Power);
            largest = Vector256.Max(largest, magnitude);
            sum += magnitude;
        }
        _weightSizes = Vector256.Min(Vector256.Create(PackedMatrix.Largest) / largest, Vector256.Create((1 << 30) / DipSize) / sum);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override void Match(ReadOnlySpan<Complex8> values, ComplexMatrix sums)
    {
        var packed = _values.Shape(values.Length, 1).Strip(0);
        Pack(values, _weightSizes, packed);
        _dips.Multiply(packed, 1 / DipSize, sums.Strip(0));
        var back = Vector256<float>.One / _weightSizes;
        foreach (ref var sum in sums.Strip(0))
        {
            sum *= back;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Pack(ReadOnlySpan<Complex8> values, Vector256<float> sizes, Span<Vector256<int>> packed)
    {
        for (int i = 0; i < packed.Length; i++)
        {
            packed[i] = PackedMatrix.Pack(values[i] * sizes);
        }
    }
}
