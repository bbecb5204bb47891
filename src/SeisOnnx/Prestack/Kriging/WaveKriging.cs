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
/// <param name="products">Does the long sums.</param>
/// <param name="negligible">A wave whose power, summed over the traces, is less than this times the noise's counts as noise.</param>
internal sealed class WaveKriging(WaveProducts products, float negligible)
{
    // Less would be lost in the rounding of floats.
    private const float LeastNoise = 3e-4f;

    private readonly ComplexMatrix _system = new();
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
        Factor(window, spectrum, cell.Lessons, window.LiveStrips);
        var weights = _system.Strip(window.LiveStrips);
        var isData = Vector256.LessThan(Vector256<float>.Indices, Vector256.Create((float)cell.LessonLanes));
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

        var ofData = isData & Vector256.Create(1f / cell.LessonLanes);
        var ofProbes = ~isData & Vector256.Create(1f / (Complex8.Width - cell.LessonLanes));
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
    /// <param name="window">The positions.</param>
    /// <param name="spectrum">The waves' powers.</param>
    /// <param name="cell">The live traces' values.</param>
    /// <param name="unexplained">Unless it is empty, receives each target's kriging variance as a share of its power.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public ReadOnlySpan<Complex8> Predict(WindowModel window, WaveSpectrum spectrum, SpectralCell cell, Span<float> unexplained = default)
    {
        Factor(window, spectrum, cell.Values, window.LiveStrips + window.TargetStrips);
        _system.BackSubstitute(window.LiveStrips);
        _cross.Shape(_system.Rows, window.TargetStrips);
        for (int strip = 0; strip < window.TargetStrips; strip++)
        {
            Covariance(window, window.LiveStrips + strip, _cross, strip, _cross.Rows);
        }
        _product.Shape(window.Targets, 1).SetProduct(0, window.Targets, _cross, _system.Strip(window.LiveStrips));
        if (!unexplained.IsEmpty)
        {
            Variances(TensorPrimitives.Sum(spectrum.Power) + spectrum.Noise, unexplained);
        }
        return _product.Strip(0);
    }

    // With C = U* U and c a target's covariance with the live traces, its variance is its power less |inverse(U*) c|^2.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Variances(float power, Span<float> shares)
    {
        for (int strip = 0; strip < _cross.Strips; strip++)
        {
            _system.ForwardSubstitute(_cross.Strip(strip));
            Vector256<float> explained = default;
            foreach (var value in _cross.Strip(strip))
            {
                explained += value.Power;
            }
            for (int target = strip * Complex8.Width; target < Math.Min(shares.Length, (strip + 1) * Complex8.Width); target++)
            {
                shares[target] = Math.Clamp(1 - explained[target % Complex8.Width] / power, LeastNoise, 1);
            }
        }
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
        products.SetDips(waves, weights);
        var straight = _straight.Shape(weights.Length, 1).Strip(0);
        var sums = _product.Shape(grid.Dips, 1).Strip(0);
        for (int residual = 0; residual < residuals; residual++)
        {
            waves.Straighten(residual, weights, straight);
            products.Match(straight, _product);
            for (int dip = 0, wave = residual; wave < first.Length; dip++, wave += residuals)
            {
                var power = sums[dip].Power;
                first[wave] = Vector256.Sum(power * ofFirst);
                second[wave] = Vector256.Sum(power * ofSecond);
            }
        }
        return (first, second);
    }

    // The weak waves that are left out count as noise.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Factor(WindowModel window, WaveSpectrum spectrum, Complex8[] values, int sampledStrips)
    {
        int[] waves = Strongest(spectrum.Power, window.MostWaves, negligible * spectrum.Noise / window.Live, out float rest);
        products.SetWaves(window.Waves, waves, spectrum.Power, sampledStrips);
        _system.Shape(window.Live, window.LiveStrips + 1);
        for (int strip = 0; strip < window.LiveStrips; strip++)
        {
            Covariance(window, strip, _system, strip, (strip + 1) * Complex8.Width);
        }
        float noise = spectrum.Noise + rest;
        for (int i = 0; i < _system.Rows; i++)
        {
            _system.Real(i, i) += noise;
        }
        var side = _system.Strip(window.LiveStrips);
        side.Clear();
        values.CopyTo(side);
        _system.Factor(noise);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Covariance(WindowModel window, int columns, ComplexMatrix result, int strip, int rows)
    {
        products.Covariance(columns, result, strip, rows);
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
