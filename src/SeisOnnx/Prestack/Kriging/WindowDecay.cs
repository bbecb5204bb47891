using SeisOnnx.Numerics;

namespace SeisOnnx.Prestack;

/// <summary>
/// How a window's flattened traces fade with time, and how that differs from its near offsets to its far ones.
/// Taking it out gives the weak, deep reflections of a raw record the same care as its first arrivals.
/// </summary>
internal sealed class WindowDecay
{
    // As a logarithm. Near and far traces differ by this much by chance, and following that would bend their events' amplitudes.
    private const double Chance = 0.4;

    private readonly int _gate;
    private readonly double _spacing;
    private readonly double _nearest;
    private readonly double _farthest;
    private readonly double _middle;
    private readonly double[] _levels;
    private readonly double[] _slopes;

    public WindowDecay(Panel flat, double[] offsets, double spacing, int gate)
    {
        _gate = gate;
        _spacing = spacing;
        int[] order = [.. Enumerable.Range(0, flat.Count).OrderBy(trace => offsets[trace])];
        double[][] levels = Array.ConvertAll(order, trace => Decay.Levels(flat[trace], gate));
        double[] Usual(double[][] traces) =>
            Decay.Steady([.. traces[0].Select((_, i) => Statistics.Median<double>(Array.ConvertAll(traces, trace => trace[i]).AsSpan()))]);
        int third = Math.Max(1, order.Length / 3);
        double[] near = Usual(levels[..third]);
        double[] far = Usual(levels[^third..]);
        _nearest = Abscissa(offsets[order[0]]);
        _farthest = Abscissa(offsets[order[^1]]);
        double from = Abscissa(offsets[order[third / 2]]);
        double to = Abscissa(offsets[order[^(1 + third / 2)]]);
        _middle = (from + to) / 2;
        _levels = [.. near.Zip(far, (a, b) => (a + b) / 2)];
        double Slope(double rise) => Math.Clamp(Math.Sign(rise) * Math.Max(0, Math.Abs(rise) - Chance) / Math.Max(0.1, to - from), -3, 3);
        _slopes = [.. near.Zip(far, (a, b) => Slope(b - a))];
    }

    public void Remove(Span<float> flat, double offset) => Decay.Apply(flat, At(offset), _gate, -1);

    public void Restore(Span<float> flat, double offset) => Decay.Apply(flat, At(offset), _gate, 1);

    private double Abscissa(double offset) => Math.Log(offset + _spacing);

    // The traces have been scaled to an RMS of about one, so a level far below that is a mute.
    private double[] At(double offset)
    {
        double x = Math.Clamp(Abscissa(offset), _nearest, _farthest) - _middle;
        double[] levels = new double[_levels.Length];
        for (int i = 0; i < levels.Length; i++)
        {
            levels[i] = Math.Max(_levels[i] + _slopes[i] * x, -12);
        }
        return levels;
    }
}
