using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using SeisOnnx.Geometry;
using SeisOnnx.Numerics;

namespace SeisOnnx.Prestack;

/// <summary>
/// The events from which a window is built, at its traces' true positions. One with the dip p and the residual moveout q is late by
/// p . m + q u(x) - (p . x)^2 / (8 t) at the midpoint m and the offset vector x. The last term is the dip moveout of a plane reflector
/// (Levin, 1971), which ties all offsets and azimuths to one dip. After normal moveout u is |x|^2; without it, u is |x| and the last term is dropped.
/// Dips and residuals lie on a grid of wavenumbers.
/// </summary>
internal sealed class PlaneWaves
{
    private const int Terms = 5;
    private const double BeyondNyquist = 1.25;

    // A wave's phase in turns is the sum of these terms of a trace, times its own factors: m along, m across, and x's three products.
    private readonly float[][] _terms;
    private readonly float[][] _factors;
    private readonly float[] _residuals;
    private readonly double[] _steps = new double[2];
    private readonly double[] _meanProducts;
    private Wave[] _chosen = [];

    /// <summary>Takes the positions of a window's columns, and whether their events are reflections after normal moveout.</summary>
    public PlaneWaves(Stations[] traces, SurveyScales scales, bool reflections)
    {
        double spacing = scales.Spacing;
        var centre = TraceSet.Centre(traces);
        var turn = Complex.Conjugate(PrincipalAxis.DirectionOf(traces.Select(trace => trace.Midpoint - centre)));
        float[] Term(Func<Complex, Complex, double> of) =>
            Array.ConvertAll(traces, trace => (float)of((trace.Midpoint - centre) * turn, trace.Offset * turn));
        _terms =
        [
            Term((m, _) => m.Real),
            Term((m, _) => m.Imaginary),
            Term((_, x) => x.Real * x.Real),
            Term((_, x) => x.Real * x.Imaginary),
            Term((_, x) => x.Imaginary * x.Imaginary),
        ];
        _meanProducts = [.. _terms[2..].Select(term => term.Average(value => (double)value))];

        // The waves repeat with a period somewhat longer than the window, and reach a little beyond the stations' Nyquist wavenumber.
        int[] halves = new int[3];
        double[] widths = new double[3];
        double[] extents = [.. _terms[..2].Select(term => (double)term.Max() - term.Min())];
        for (int axis = 0; axis < 2; axis++)
        {
            double stations = 1.2 * extents[axis] / spacing + 1;
            int most =
                scales.IsAreal ? 11
                : axis == 0 ? 24
                : 3;
            _steps[axis] = 1 / (stations * spacing);
            widths[axis] = 0.15 * stations;
            halves[axis] = extents[axis] < spacing / 10 ? 0 : (int)Math.Min(most, Math.Ceiling(BeyondNyquist * stations));
        }
        float[] offsets = Term((_, x) => x.Magnitude);
        double range = offsets.Max() - offsets.Min();
        float[] curve = reflections ? Array.ConvertAll(offsets, x => x * x) : offsets;
        double period = 1.8 * range + 2 * spacing;
        double scale = range < spacing / 10 ? 0 : range / (curve.Max() - curve.Min()) / period;
        float least = curve.Min();
        _residuals = Array.ConvertAll(curve, u => (float)((u - least) * scale));
        int mostResiduals =
            !scales.IsAreal ? 16
            : reflections ? 3
            : 8;
        widths[2] = (reflections ? 0.025 : 0.15) * period / spacing;
        halves[2] = scale == 0 ? 0 : (int)Math.Min(mostResiduals, Math.Ceiling(BeyondNyquist * period / spacing / 2));
        Grid = new(halves, widths);
        _factors = [.. Enumerable.Range(0, Terms).Select(_ => new float[Complex8.For(Grid.Dips) * Complex8.Width])];
    }

    public WaveGrid Grid { get; }

    /// <summary>Sets the frequency in Hz, and the reflector whose dip moveout applies.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void SetFrequency(double frequency, Reflection? reflection)
    {
        for (int dip = 0; dip < Grid.Dips; dip++)
        {
            double along = (dip / Grid.Size(1) - Grid.Halves[0]) * _steps[0];
            double across = (dip % Grid.Size(1) - Grid.Halves[1]) * _steps[1];
            _factors[0][dip] = (float)along;
            _factors[1][dip] = (float)across;
            if (reflection is not { } flat)
            {
                continue;
            }
            // No reflector is steeper than upright.
            double limit = Math.Max(frequency, double.Hypot(along, across) * flat.Velocity / 2);
            double p = along / limit;
            double q = across / limit;
            // At an offset a dip looks gentler than it is, by t0 / t, and t0 itself depends on the dip.
            double seen = p * p * _meanProducts[0] + 2 * p * q * _meanProducts[1] + q * q * _meanProducts[2];
            double level = Math.Max(flat.ZeroOffsetTime * flat.ZeroOffsetTime, flat.Time * flat.Time / 16);
            double normal = (level + Math.Sqrt(level * level + seen * flat.Time * flat.Time)) / 2;
            double turns = -frequency * flat.Time / (8 * normal);
            _factors[2][dip] = (float)(turns * p * p);
            _factors[3][dip] = (float)(turns * 2 * p * q);
            _factors[4][dip] = (float)(turns * q * q);
        }
    }

    /// <summary>Chooses the waves that <see cref="Sample"/> gives, each with the amplitude size x sqrt(power).</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Choose(ReadOnlySpan<int> waves, float[] power, float size)
    {
        int residuals = Grid.Size(2);
        _chosen = _chosen.Length < waves.Length ? new Wave[2 * waves.Length] : _chosen;
        for (int row = 0; row < waves.Length; row++)
        {
            var (dip, residual) = Math.DivRem(waves[row], residuals);
            _chosen[row] = new(
                _factors[0][dip],
                _factors[1][dip],
                _factors[2][dip],
                _factors[3][dip],
                _factors[4][dip],
                residual - Grid.Halves[2],
                size * MathF.Sqrt(power[waves[row]])
            );
        }
    }

    /// <summary>Gives the conjugate of each chosen wave at one strip of columns.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Sample(int strip, Span<Complex8> values)
    {
        int at = strip * Complex8.Width;
        var (a, b, c) = (Vector256.Create(_terms[0], at), Vector256.Create(_terms[1], at), Vector256.Create(_terms[2], at));
        var (d, e, u) = (Vector256.Create(_terms[3], at), Vector256.Create(_terms[4], at), Vector256.Create(_residuals, at));
        var chosen = _chosen.AsSpan(0, values.Length);
        for (int row = 0; row < chosen.Length; row++)
        {
            ref var wave = ref chosen[row];
            var turns = a * wave.Along + b * wave.Across + c * wave.Xx + (d * wave.Xy + e * wave.Yy + u * wave.Residual);
            values[row] = Complex8.Turn(turns) * Vector256.Create(wave.Amplitude);
        }
    }

    /// <summary>Gives one strip of the dips' waves, without residual moveout, at each of the first traces.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void SampleDips(int strip, Span<Complex8> values)
    {
        var (t0, t1, t2, t3, t4) = (_terms[0], _terms[1], _terms[2], _terms[3], _terms[4]);
        int at = strip * Complex8.Width;
        var (a, b, c) = (Vector256.Create(_factors[0], at), Vector256.Create(_factors[1], at), Vector256.Create(_factors[2], at));
        var (d, e) = (Vector256.Create(_factors[3], at), Vector256.Create(_factors[4], at));
        for (int i = 0; i < values.Length; i++)
        {
            values[i] = Complex8.Turn(-(a * t0[i] + b * t1[i] + c * t2[i] + (d * t3[i] + e * t4[i])));
        }
    }

    /// <summary>Takes one residual moveout out of the values of the first traces.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Straighten(int residual, ReadOnlySpan<Complex8> values, Span<Complex8> result)
    {
        for (int at = 0; at < values.Length; at += Complex8.Width)
        {
            var turn = Complex8.Turn(Vector256.Create(_residuals, at) * (Grid.Halves[2] - residual));
            var lanes = MemoryMarshal.Cast<Complex8, float>(new Span<Complex8>(ref turn));
            for (int i = 0; i < Complex8.Width; i++)
            {
                Vector256<float> real = default,
                    imaginary = default;
                Complex8.AddConjugateTimes(
                    lanes[i],
                    lanes[i + Complex8.Width],
                    values[at + i].Real,
                    values[at + i].Imaginary,
                    ref real,
                    ref imaginary
                );
                result[at + i] = new(real, imaginary);
            }
        }
    }

    // A wave's factors for the terms, and for the residual moveout.
    private readonly record struct Wave(float Along, float Across, float Xx, float Xy, float Yy, float Residual, float Amplitude);
}
