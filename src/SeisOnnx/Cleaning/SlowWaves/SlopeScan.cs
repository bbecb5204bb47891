using System.Numerics.Tensors;

namespace SeisOnnx.Cleaning;

/// <summary>The semblance of each cell along trial slopes in offset, over all its low frequencies at once, which sees through some aliasing.</summary>
internal sealed class SlopeScan
{
    private readonly BandGather _gather;
    private readonly ConeThresholds _limits;
    private readonly double[] _offsets;
    private readonly Pairs _adjacent;
    private readonly Pairs _apart;

    /// <param name="gather">One that has offsets.</param>
    /// <param name="limits">The velocities and the band.</param>
    public SlopeScan(BandGather gather, ConeThresholds limits)
    {
        _gather = gather;
        _limits = limits;
        _offsets = gather.OffsetsMetres!;
        var level = Cells.Along(Cells.Total(gather.Power, 0, limits.Bins), 1, 1);
        var balanced = gather.Spectra.Over(Cells.Spread(level));
        var power = Cells.Total(balanced.Power(), 0, limits.Bins);
        Pairs At(int lag)
        {
            bool[] paired = [.. gather.Live.Select((live, trace) => live && trace + lag < _offsets.Length && gather.Live[trace + lag])];
            return new(lag, balanced.Turns(lag), Pool(Cells.Moved(power, lag).Combine(0.5f, power, 0.5f).Keep(paired)));
        }
        int baseline = (int)Math.Clamp(Math.Round(limits.BaselineMetres / gather.SpacingMetres), 1, Math.Max(1, _offsets.Length / 4));
        _adjacent = At(1);
        _apart = baseline > 1 ? At(baseline) : _adjacent;
    }

    /// <summary>Maps of the best semblance along the slopes that a reflection can have there, and along those of any fast wave.</summary>
    public (Panel Reflections, Panel Arrivals) FastWaves()
    {
        var reflections = _adjacent.Power.Blank();
        var arrivals = reflections.Blank();
        for (int step = -1; step * _limits.DipSlope <= 1 / _limits.FastestMetresPerSecond; step++)
        {
            double slope = step * _limits.DipSlope;
            var semblance = Semblance(_adjacent, (_, _) => slope);
            if (_apart != _adjacent)
            {
                semblance.Combine(0.5f, Semblance(_apart, (_, _) => slope), 0.5f);
            }
            TensorPrimitives.Max<float>(arrivals.Values, semblance.Values, arrivals.Values);
            for (int cell = 0; cell < semblance.Values.Length; cell++)
            {
                (int trace, int window) = Math.DivRem(cell, semblance.Samples);
                double steepest = _offsets[trace] / (Math.Pow(_limits.WaterMetresPerSecond, 2) * Math.Max(_gather.SecondsAt(window), 0.1));
                if (slope <= steepest + 1.01 * _limits.DipSlope)
                {
                    reflections.Values[cell] = Math.Max(reflections.Values[cell], semblance.Values[cell]);
                }
            }
        }
        return (reflections, arrivals);
    }

    /// <summary>
    /// Above zero if the marked cells are coherent and curve. A wave that runs straight from the source has a slope near its time over its offset, and a
    /// hyperbola a far smaller one.
    /// </summary>
    public double Curvature(Panel marks)
    {
        double Best(params double[] shares)
        {
            var best = marks.Blank();
            foreach (double share in shares)
            {
                var semblance = Semblance(_adjacent, (trace, window) => share * _gather.SecondsAt(window) / Math.Max(1, _offsets[trace]));
                TensorPrimitives.Max<float>(best.Values, semblance.Values, best.Values);
            }
            return TensorPrimitives.Dot<float>(best.Values, marks.Values);
        }
        return Best(0.05, 0.15, 0.25, 0.35) - Math.Max(Best(0.55, 0.7, 0.85, 1), _limits.Reflection * marks.Values.Sum());
    }

    private static Panel Pool(Panel map) => Cells.Pooled(map, traces: 2, windows: 1);

    private Panel Semblance(Pairs pairs, Func<int, int, double> slope)
    {
        double Step(int trace) => _offsets[Math.Min(trace + pairs.Lag, _offsets.Length - 1)] - _offsets[trace];
        var expected = BandSpectra.Delays(_offsets.Length, pairs.Turns.Windows, (trace, window) => slope(trace, window) * Step(trace));
        return Cells.Ratio(Pool(Cells.Total(pairs.Turns.Dot(expected), 0, _limits.Bins)), pairs.Power);
    }

    private sealed record Pairs(int Lag, BandSpectra Turns, Panel Power);
}
