using System.Numerics.Tensors;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using SeisOnnx.Numerics;

namespace SeisOnnx.Prestack;

/// <summary>
/// Wiener interpolation at one frequency. With A the waves at the traces' positions, P their powers and T the traces' likeness,
/// the covariance is C = T o (A diag(P) A*) + noise I, where o multiplies entry by entry, and the missing traces are
/// C[missing, live] inverse(C[live, live]) y. What the waves do not explain is noise, so the result fades where nothing is coherent.
/// An instance holds work space, and serves one thread.
/// </summary>
internal sealed class WaveKriging
{
    // Less would be lost in the rounding of floats.
    private const float LeastNoise = 3e-4f;

    // A wave with less than this share of the noise, summed over the traces, is not worth a row.
    private const float Negligible = 0.05f;

    private readonly ComplexMatrix _waves = new();
    private readonly ComplexMatrix _system = new();
    private readonly ComplexMatrix _dips = new();
    private readonly ComplexMatrix _cross = new();
    private readonly ComplexMatrix _product = new();
    private readonly ComplexMatrix _straight = new();

    /// <summary>
    /// One step toward the most likely spectrum. With w = inverse(C) y, a wave a should have |a* w|^2 = a* inverse(C) a on average,
    /// so its power is multiplied by their ratio (MacKay, 1992), each smoothed over its neighbours. The noise is treated alike.
    /// Random probes with the covariance inverse(C) stand for the right side (Hutchinson, 1990), in the lanes that the data leave free.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public WaveSpectrum Refine(WindowModel window, WaveSpectrum spectrum, SpectralCell cell, SeededRandom random)
    {
        Factor(window, spectrum, cell, window.LiveStrips);
        var weights = _system.Strip(window.LiveStrips);
        var isData = Vector256.LessThan(Vector256<float>.Indices, Vector256.Create((float)cell.Snapshots));
        foreach (ref var weight in weights[..window.Live])
        {
            ulong bits = random.NextBits();
            var turns = Vector256.ConvertToSingle(
                Vector256.WidenLower(Vector256.WidenLower(Vector256.CreateScalar(bits).AsByte())).AsInt32()
            );
            var probes = Complex8.Turn(turns / 256);
            weight = new(
                Vector256.ConditionalSelect(isData, weight.Real, probes.Real),
                Vector256.ConditionalSelect(isData, weight.Imaginary, probes.Imaginary)
            );
        }
        _system.BackSubstitute(window.LiveStrips);

        var ofData = isData & Vector256.Create(1f / cell.Snapshots);
        var ofProbes = ~isData & Vector256.Create(1f / (Complex8.Width - cell.Snapshots));
        var (seen, expected) = Match(window.Waves, weights, ofData, ofProbes);
        float[] power = window.Waves.Grid.Smooth(seen);
        expected = window.Waves.Grid.Smooth(expected);
        TensorPrimitives.Add(expected, 1e-30f, expected);
        TensorPrimitives.Divide(power, expected, power);
        TensorPrimitives.Multiply(power, spectrum.Power, power);
        // The data's power is one. A step that overshoots it far would take the next frequencies to recover.
        TensorPrimitives.Multiply(power, 2 / Math.Max(2, TensorPrimitives.Sum(power)), power);

        Vector256<float> energies = default;
        foreach (var weight in weights)
        {
            energies += weight.Power;
        }
        float ratio = Vector256.Dot(energies, ofData) / (Vector256.Dot(energies, ofProbes) + 1e-30f);
        return new(power, Math.Clamp(spectrum.Noise * ratio, LeastNoise, 1));
    }

    /// <summary>The values at the window's targets. They last until the next call.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public ReadOnlySpan<Complex8> Predict(WindowModel window, WaveSpectrum spectrum, SpectralCell cell)
    {
        int waves = Factor(window, spectrum, cell, window.LiveStrips + window.TargetStrips);
        _system.BackSubstitute(window.LiveStrips);
        _cross.Shape(_system.Rows, window.TargetStrips);
        for (int strip = 0; strip < window.TargetStrips; strip++)
        {
            Covariance(window, waves, window.LiveStrips + strip, _cross, strip, _cross.Rows);
        }
        _product.Shape(window.Targets, 1).SetProduct(0, window.Targets, _cross, _system.Strip(window.LiveStrips));
        return _product.Strip(0);
    }

    // |a* w|^2 for every wave of the grid, as means over two sets of lanes.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private (float[] First, float[] Second) Match(
        PlaneWaves waves,
        Span<Complex8> weights,
        Vector256<float> ofFirst,
        Vector256<float> ofSecond
    )
    {
        var grid = waves.Grid;
        int residuals = grid.Size(2);
        float[] first = new float[grid.Count];
        float[] second = new float[grid.Count];
        waves.SampleDips(_dips.Shape(weights.Length, Complex8.For(grid.Dips)));
        var straight = _straight.Shape(weights.Length, 1).Strip(0);
        var sums = _product.Shape(grid.Dips, 1).Strip(0);
        for (int residual = 0; residual < residuals; residual++)
        {
            waves.Straighten(residual, weights, straight);
            _product.SetProduct(0, grid.Dips, _dips, straight);
            for (int dip = 0, wave = residual; wave < first.Length; dip++, wave += residuals)
            {
                var power = sums[dip].Power;
                first[wave] = Vector256.Sum(power * ofFirst);
                second[wave] = Vector256.Sum(power * ofSecond);
            }
        }
        return (first, second);
    }

    // Returns the number of waves used. The weak rest count as noise.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private int Factor(WindowModel window, WaveSpectrum spectrum, SpectralCell cell, int sampledStrips)
    {
        int[] waves = Strongest(spectrum.Power, window.MostWaves, Negligible * spectrum.Noise / window.Live, out float rest);
        window.Waves.Sample(waves, spectrum.Power, _waves.Shape(waves.Length, sampledStrips));
        _system.Shape(window.Live, window.LiveStrips + 1);
        for (int strip = 0; strip < window.LiveStrips; strip++)
        {
            Covariance(window, waves.Length, strip, _system, strip, (strip + 1) * Complex8.Width);
        }
        float noise = spectrum.Noise + rest;
        for (int i = 0; i < _system.Rows; i++)
        {
            _system.Real(i, i) += noise;
        }
        var side = _system.Strip(window.LiveStrips);
        side.Clear();
        cell.Values.CopyTo(side);
        _system.Factor(noise);
        return waves.Length;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Covariance(WindowModel window, int waves, int columns, ComplexMatrix result, int strip, int rows)
    {
        result.SetProduct(strip, rows, _waves, _waves.Strip(columns)[..waves]);
        var values = result.Strip(strip);
        var likeness = MemoryMarshal.Cast<float, Vector256<float>>(window.Likeness(columns));
        for (int row = 0; row < rows; row++)
        {
            values[row] *= likeness[row];
        }
    }

    // A histogram over the floats' leading bits finds the threshold without sorting.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static int[] Strongest(float[] power, int most, float least, out float rest)
    {
        const int Shift = 20;
        Span<int> counts = stackalloc int[1 << (31 - Shift)];
        var bits = MemoryMarshal.Cast<float, int>(power);
        foreach (int value in bits)
        {
            counts[(value & int.MaxValue) >> Shift]++;
        }
        int level = counts.Length;
        int count = 0;
        while (level > BitConverter.SingleToInt32Bits(least) >> Shift && count + counts[level - 1] <= most)
        {
            count += counts[--level];
        }
        int[] waves = new int[count];
        rest = 0;
        for (int wave = 0, found = 0; wave < power.Length; wave++)
        {
            if ((bits[wave] & int.MaxValue) >> Shift >= level)
            {
                waves[found++] = wave;
            }
            else
            {
                rest += power[wave];
            }
        }
        return waves;
    }
}
