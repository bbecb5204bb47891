using System.Numerics.Tensors;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using SeisOnnx.Numerics;
using SeisOnnx.Signal;

namespace SeisOnnx.Prestack;

/// <summary>
/// Two neighbouring frequencies of up to four neighbouring time windows, for each trace. These snapshots share one covariance,
/// which divides the work and steadies the spectrum. They fill the first lanes of each trace's octet.
/// </summary>
internal sealed class SpectralCell
{
    public const int Bins = 2;

    private readonly int _number;
    private Vector256<float> _powers;

    private SpectralCell(int number, int windows, int traces)
    {
        _number = number;
        Snapshots = windows * Bins;
        Values = new Complex8[traces];
    }

    public int Snapshots { get; }

    /// <summary>The live traces' values, scaled to a mean power of one.</summary>
    public Complex8[] Values { get; }

    /// <summary>Their mean power before that.</summary>
    public float Power => Vector256.Sum(_powers) / Snapshots;

    /// <summary>That power, with each time window's share multiplied by its number, counted from zero.</summary>
    public float LatePower => Vector256.Dot(_powers, Vector256.Floor(Vector256<float>.Indices / Bins)) / Snapshots;

    /// <summary>The power in one of its time windows.</summary>
    public float PowerIn(int window) => (_powers[window * Bins] + _powers[window * Bins + 1]) / Bins;

    /// <summary>The lanes of <see cref="Lessons"/> that hold data.</summary>
    public int LessonLanes => Snapshots < Complex8.Width ? Snapshots : Snapshots / 2;

    /// <summary>What a spectrum is learnt from, which must leave lanes free. A full cell is folded in half, as sums have the same covariance.</summary>
    public Complex8[] Lessons => Snapshots < Complex8.Width ? Values : Array.ConvertAll(Values, Folded);

    /// <summary>The cells of some time windows, from the lowest frequency up.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static SpectralCell[] Analyse(Panel traces, ShortTimeSpectra transform, int firstWindow, int windows)
    {
        SpectralCell[] cells =
        [
            .. Enumerable.Range(0, transform.Length / 2 / Bins).Select(number => new SpectralCell(number, windows, traces.Count)),
        ];
        Span<Complex16> spectrum = stackalloc Complex16[transform.Bands];
        var values = MemoryMarshal.Cast<Complex16, float>(spectrum);
        for (int trace = 0; trace < traces.Count; trace++)
        {
            for (int window = 0; window < windows; window++)
            {
                transform.Analyse(traces[trace], firstWindow + window, spectrum);
                for (int bin = 0; bin < cells.Length * Bins; bin++)
                {
                    var lanes = MemoryMarshal.Cast<Complex8, float>(cells[bin / Bins].Values.AsSpan(trace, 1));
                    lanes[window * Bins + bin % Bins] = values[RealOf(bin)];
                    lanes[window * Bins + bin % Bins + Complex8.Width] = values[RealOf(bin) + Complex16.Width];
                }
            }
        }
        Array.ForEach(cells, cell => cell.Normalise());
        return cells;
    }

    /// <summary>In cycles a time window.</summary>
    public double Cycles => (_number + 0.5) * Bins;

    /// <summary>Writes predicted values, at the live traces' scale, into spectra that lie target by target and then window by window.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Scatter(ReadOnlySpan<Complex8> predicted, Span<float> spectra, int length)
    {
        var values = MemoryMarshal.Cast<Complex8, float>(predicted);
        int windows = Snapshots / Bins;
        float scale = MathF.Sqrt(Power);
        for (int target = 0; target < spectra.Length / (windows * length); target++)
        {
            for (int lane = 0; lane < Snapshots; lane++)
            {
                int at = (target * windows + lane / Bins) * length + RealOf(_number * Bins + lane % Bins);
                spectra[at] = scale * values[2 * target * Complex8.Width + lane];
                spectra[at + Complex16.Width] = scale * values[(2 * target + 1) * Complex8.Width + lane];
            }
        }
    }

    private static Complex8 Folded(Complex8 value) =>
        new Complex8(
            (value.Real.GetLower() + value.Real.GetUpper()).ToVector256(),
            (value.Imaginary.GetLower() + value.Imaginary.GetUpper()).ToVector256()
        ) * Vector256.Create(MathF.Sqrt(0.5f));

    private static int RealOf(int bin) => bin / Complex16.Width * 2 * Complex16.Width + bin % Complex16.Width;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Normalise()
    {
        foreach (var value in Values)
        {
            _powers += value.Power / Values.Length;
        }
        var floats = MemoryMarshal.Cast<Complex8, float>(Values.AsSpan());
        TensorPrimitives.Multiply(floats, 1 / MathF.Sqrt(Math.Max(Power, 1e-30f)), floats);
    }
}
