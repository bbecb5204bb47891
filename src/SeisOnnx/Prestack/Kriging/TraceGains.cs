using SeisOnnx.Numerics;

namespace SeisOnnx.Prestack;

/// <summary>
/// How amplitude falls with offset in a window: log RMS = a + b log(offset + spacing), fitted by medians (Theil, 1950).
/// Raw records fade so fast that their near traces would otherwise drown the far ones.
/// </summary>
internal sealed class TraceGains
{
    // A trace this many times louder or quieter than its offset suggests is a bad channel.
    private const double Odd = 4;

    private readonly double _spacing;
    private readonly double _nearest;
    private readonly double _farthest;
    private readonly double _level;
    private readonly double _slope;

    public TraceGains(PlacedTraces live, double spacing)
    {
        _spacing = spacing;
        double[] x = Array.ConvertAll(live.Stations, trace => Math.Log(trace.Offset.Magnitude + spacing));
        double[] y = [.. Enumerable.Range(0, live.Count).Select(trace => Math.Log(Math.Max(Statistics.Rms(live.Samples[trace]), 1e-37)))];
        int[] order = [.. Enumerable.Range(0, live.Count).OrderBy(trace => x[trace])];
        _nearest = x[order[0]];
        _farthest = x[order[^1]];
        var pairs = order.Zip(order.Skip((order.Length + 1) / 2)).Where(pair => x[pair.Second] - x[pair.First] > 0.05);
        var slopes = pairs.Select(pair => (y[pair.Second] - y[pair.First]) / (x[pair.Second] - x[pair.First]));
        _slope = Math.Clamp(Statistics.Median(slopes.DefaultIfEmpty(0)), -3, 1);
        _level = Statistics.Median(order.Select(trace => y[trace] - _slope * x[trace]));
        double[] misfits = [.. y.Select((level, trace) => Math.Abs(level - _level - _slope * x[trace]))];
        double limit = Math.Max(Math.Log(Odd), 4 * Statistics.Median(misfits));
        Sound = [.. Enumerable.Range(0, live.Count).Where(trace => misfits[trace] <= limit)];
    }

    /// <summary>The traces that follow the trend, which are more than half.</summary>
    public int[] Sound { get; }

    /// <summary>The RMS to expect at an offset. The trend is not followed beyond the live traces.</summary>
    public float At(double offset) =>
        (float)Math.Clamp(Math.Exp(_level + _slope * Math.Clamp(Math.Log(offset + _spacing), _nearest, _farthest)), 1e-37, 1e38);
}
