using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using SeisOnnx.Numerics;
using SeisOnnx.Signal;
using Lanes = System.Runtime.Intrinsics.Vector512<float>;

namespace SeisOnnx.Interpolation;

/// <summary>
/// Minimum weighted norm interpolation of frequency slices (Liu and Sacchi, 2004): of the slices that fit the recorded values, the one whose
/// wavenumber spectrum is smallest against weights. The first weights favour low wavenumbers, and each later set is the last result's spectrum.
/// </summary>
internal sealed class WeightedNormInterpolation
{
    private const int Rounds = 4,
        Iterations = 25;

    private readonly int _high;
    private readonly int _wide;
    private readonly int[] _known;
    private readonly Fft _fft;
    private readonly Lanes[] _weights;
    private readonly Complex16Buffer _grid;

    private WeightedNormInterpolation(int lines, int traces, bool[] live)
    {
        (_high, _wide) = (Fft.NextSize(lines + lines / 5), Fft.NextSize(traces + traces / 5));
        _known = [.. Enumerable.Range(0, live.Length).Where(i => live[i]).Select(i => i / traces * _wide + i % traces)];
        (_fft, _grid) = (new Fft([_high, _wide]), new Complex16Buffer(_high * _wide));
        // Half the wavenumber at which the sparser direction starts to alias.
        int RowsWithData(Func<int, int> row) => _known.Select(row).Distinct().Count();
        double corner =
            0.25
            * Math.Min(
                Math.Sqrt((double)_known.Length / live.Length),
                Math.Min((double)RowsWithData(i => i / _wide) / lines, (double)RowsWithData(i => i % _wide) / traces)
            );
        static double Wavenumber(int k, int size) => (double)Math.Min(k, size - k) / size;
        _weights =
        [
            .. Enumerable
                .Range(0, _high * _wide)
                .Select(i =>
                    Vector512.Create(
                        (float)
                            Math.Pow(
                                1 + Math.Pow(double.Hypot(Wavenumber(i / _wide, _high), Wavenumber(i % _wide, _wide)) / corner, 2),
                                -1.5
                            )
                    )
                ),
        ];
    }

    /// <summary>Restores the band of a shot record.</summary>
    public static Panel Fill(Panel shot, bool[] live, FrequencySlices band, Work work)
    {
        var restored = new Panel[(band.Count + Complex16.Width - 1) / Complex16.Width][][];
        work.For(restored.Length, group =>
            restored[group] = Fill(
                [.. Enumerable.Range(0, band.Count).Skip(group * Complex16.Width).Take(Complex16.Width).Select(i => band.Slice(shot, i))],
                live
            )
        );
        return band.Replace(shot, i => restored[i / Complex16.Width][i % Complex16.Width], work);
    }

    /// <summary>Restores up to sixteen slices that lack the same receivers.</summary>
    public static Panel[][] Fill(Panel[][] slices, bool[] live)
    {
        (int lines, int traces) = (slices[0][0].Traces, slices[0][0].Samples);
        Lanes Across(int part, int i) =>
            Vector512.Create([.. slices.Select(slice => slice[part].Values[i]), .. new float[Complex16.Width - slices.Length]]);
        var solver = new WeightedNormInterpolation(lines, traces, live);
        Complex16[] data = [.. Enumerable.Range(0, live.Length).Where(i => live[i]).Select(i => new Complex16(Across(0, i), Across(1, i)))];
        var size = Vector512.Sqrt(Energy(data) / data.Length) + Vector512.Create(1e-18f);
        solver.Solve(Array.ConvertAll(data, value => value * (Lanes.One / size)));
        Panel Part(int lane, int part) =>
            new(
                1,
                lines,
                traces,
                [
                    .. live.Select(
                        (known, i) =>
                            known
                                ? slices[lane][part].Values[i]
                                : size[lane]
                                    * (
                                        solver._grid[i / traces * solver._wide + i % traces] is var value && part == 0
                                            ? value.Real
                                            : value.Imaginary
                                    )[lane]
                    ),
                ]
            );
        return [.. slices.Select((_, lane) => (Panel[])[Part(lane, 0), Part(lane, 1)])];
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static Lanes Energy(ReadOnlySpan<Complex16> values)
    {
        Lanes sum = Vector512.Create(1e-30f);
        foreach (ref readonly var value in values)
        {
            sum += value.Power;
        }
        return sum;
    }

    // Conjugate gradients on the least-squares problem, whose early end is the regularisation. The result is left in the grid.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Solve(Complex16[] data)
    {
        var grid = _grid.Span;
        Complex16[] model = new Complex16[grid.Length],
            direction = new Complex16[grid.Length],
            change = new Complex16[data.Length];
        for (int round = 0; round < Rounds; round++)
        {
            if (round > 0)
            {
                Reweigh(model);
            }
            Array.Clear(model);
            var (residual, before) = ((Complex16[])data.Clone(), Vector512.Create(float.PositiveInfinity));
            for (int iteration = 0; iteration < Iterations; iteration++)
            {
                grid.Clear();
                for (int i = 0; i < data.Length; i++)
                {
                    grid[_known[i]] = residual[i];
                }
                _fft.Transform(grid, inverse: false);
                Weigh(grid);
                Lanes slope = Energy(grid),
                    carried = slope / before;
                for (int k = 0; k < grid.Length; k++)
                {
                    grid[k] = direction[k] = grid[k] + direction[k] * carried;
                }
                Synthesise();
                for (int i = 0; i < data.Length; i++)
                {
                    change[i] = grid[_known[i]];
                }
                (var step, before) = (slope / Energy(change), slope);
                for (int k = 0; k < grid.Length; k++)
                {
                    model[k] += direction[k] * step;
                }
                for (int i = 0; i < data.Length; i++)
                {
                    residual[i] -= change[i] * step;
                }
            }
        }
        model.CopyTo(grid);
        Synthesise();
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Weigh(Span<Complex16> spectrum)
    {
        for (int k = 0; k < spectrum.Length; k++)
        {
            spectrum[k] *= _weights[k];
        }
    }

    private void Synthesise()
    {
        Weigh(_grid.Span);
        _fft.Transform(_grid.Span, inverse: true);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Reweigh(Complex16[] model)
    {
        Lanes[] power = [.. model.Select((value, k) => (value * _weights[k]).Power)];
        Lanes top = Vector512.Create(1e-30f);
        for (int k = 0; k < power.Length; k++)
        {
            Lanes sum = default;
            for (int near = 0; near < 25; near++)
            {
                sum +=
                    power[(k / _wide + near / 5 + 2 * _high - 2) % _high * _wide + (k % _wide + near % 5 + 2 * _wide - 2) % _wide]
                    * ((3 - Math.Abs(near / 5 - 2)) * (3 - Math.Abs(near % 5 - 2)));
            }
            // Less than the amplitude itself, which would starve weak events and slow the solver.
            (_weights[k], top) = (Vector512.Exp(Vector512.Log(sum + Vector512.Create(1e-30f)) * 0.4f), Vector512.Max(top, sum));
        }
        top = Vector512.Exp(Vector512.Log(top) * -0.4f);
        for (int k = 0; k < power.Length; k++)
        {
            _weights[k] *= top;
        }
    }
}
