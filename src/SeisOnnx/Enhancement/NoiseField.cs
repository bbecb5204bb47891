using System.Collections.Concurrent;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using SeisOnnx.Numerics;
using SeisOnnx.Signal;
using Lanes = System.Runtime.Intrinsics.Vector512<float>;

namespace SeisOnnx.Enhancement;

/// <summary>
/// The noise's variance by place and frequency, measured on the data itself. Reflections gather at a few wavenumbers of a local spectrum,
/// while noise that differs from trace to trace lies under them all as a floor. The lowest level of that floor is its white part.
/// </summary>
internal sealed class NoiseField
{
    private const int Length = 32,
        Hop = Length / 2;

    private readonly Panel _data;
    private readonly int _step;
    private readonly int[] _cells;
    private readonly Lanes[] _coloured;
    private readonly float[] _white;

    public NoiseField(Panel data, Work work)
    {
        int side = data.Lines > 1 ? 16 : 32;
        (_data, _step) = (data, side / 2);
        _cells = [(data.Lines - 1 + _step / 2) / _step + 1, (data.Traces - 1 + _step / 2) / _step + 1, (data.Samples - 1) / Hop + 2];
        ConcurrentBag<(LocalWindow Window, Lanes Floor)> found = [];
        new LocalSpectra(data, side, Length).Visit(work, () => (window, spectrum) => found.Add((window, Floor(spectrum))));

        // A window counts by how much of it holds data, and every cell shares with its neighbours.
        var sums = new Complex16[_cells[0] * _cells[1] * _cells[2]];
        foreach (var (window, floor) in found.OrderBy(item => (item.Window.Sample, item.Window.Line, item.Window.Trace)))
        {
            sums[CellOf(window)] += new Complex16(floor, Vector512.Create(window.Gain));
        }
        for (int axis = 2, stride = 1; axis >= 0; stride *= _cells[axis--])
        {
            var before = (Complex16[])sums.Clone();
            for (int i = 0; i < sums.Length; i++)
            {
                int place = i / stride % _cells[axis];
                sums[i] =
                    before[i]
                    + (place > 0 ? before[i - stride] : default) * 0.8f
                    + (place + 1 < _cells[axis] ? before[i + stride] : default) * 0.8f;
            }
        }
        _coloured = Array.ConvertAll(sums, sum => sum.Real / (sum.Imaginary + Vector512.Create(1e-20f)));
        _white = Array.ConvertAll(_coloured, Lowest);
    }

    /// <summary>The variance at each frequency of a window that has <paramref name="bands"/> bands.</summary>
    public Lanes At(LocalWindow window, int bands, bool white) =>
        white
            ? Vector512.Create(_white[CellOf(window)])
            : Vector512.Shuffle(
                _coloured[CellOf(window)],
                (Vector512<int>.Indices + Vector512.Create(window.Band * Complex16.Width)) / bands
            );

    /// <summary>The standard deviation of all the noise, or of its white part, at every sample.</summary>
    public Panel Deviation(bool white)
    {
        var cells = new Panel(
            _cells[0],
            _cells[1],
            _cells[2],
            [.. _coloured.Select((floor, i) => MathF.Sqrt(white ? _white[i] : Vector512.Sum(floor) / Complex16.Width))]
        );
        return Resampling.Trilinear(cells, (_data.Lines, _data.Traces, _data.Samples), (_step, _step, Hop));
    }

    // The power of noise is exponential, and the mean of its values below 2.5 times the mean is 0.776 times the mean.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static Lanes Floor(Span<Complex16> spectrum)
    {
        var level = Vector512.Create(1e30f);
        for (int round = 0; round < 9; round++)
        {
            Lanes sum = default,
                count = Vector512.Create(1e-10f),
                limit = level * (round < 4 ? 1.5f : 2.5f);
            foreach (ref var value in spectrum)
            {
                var power = value.Power;
                var below = Vector512.LessThanOrEqual(power, limit);
                (sum, count) = (sum + (power & below), count + (Lanes.One & below));
            }
            level = sum / count / 0.776f;
        }
        return level;
    }

    private static float Lowest(Lanes floor)
    {
        float[] levels = new float[Complex16.Width];
        floor.CopyTo(levels);
        Array.Sort(levels);
        // The floor is measured to about a sixth, so levels within that of the lowest few are the same level.
        return levels.Where(level => level <= 1.7f * levels[2]).Average();
    }

    private int CellOf(LocalWindow window)
    {
        int Nearest(float place, int step, int axis) => Math.Clamp((int)MathF.Round(place / step), 0, _cells[axis] - 1);
        return (Nearest(window.Line, _step, 0) * _cells[1] + Nearest(window.Trace, _step, 1)) * _cells[2] + Nearest(window.Sample, Hop, 2);
    }
}
