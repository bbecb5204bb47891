using SeisOnnx.Numerics;
using SeisOnnx.Signal;

namespace SeisOnnx.Multiples;

/// <summary>
/// Some traces of a gather as the methods want them: in order of offset, from time zero, without wild samples, peaking near one,
/// and sampled no finer than their band needs.
/// </summary>
internal sealed class WorkingGather
{
    private readonly int[] _chosen;
    private readonly int _power;
    private readonly int _factor;

    // Where time zero lies among the recorded samples.
    private readonly double _zero;

    /// <param name="gather">The gather.</param>
    /// <param name="chosen">Live traces, from the nearest outward.</param>
    /// <param name="zeroSeconds">The recorded time that becomes time zero.</param>
    public WorkingGather(MarineGather gather, int[] chosen, double zeroSeconds = 0)
    {
        _chosen = chosen;
        var traces = gather.Traces.Take(chosen);
        bool[] all = [.. chosen.Select(_ => true)];
        WildSamples.Remove(traces, all);
        _power = Amplitudes.Normalize(traces, all);
        _factor = SignalBand.Decimation(traces, gather.Interval);
        _zero = Math.Round((zeroSeconds - gather.Start) / gather.Interval);
        Interval = _factor * gather.Interval;
        Traces = SignalBand.Coarsen(traces, _factor, _zero);
        WaterTimes = Array.ConvertAll(chosen, i => Math.Abs(gather.Offsets[i]) / MarineLine.WaterVelocity / Interval);
    }

    public Panel Traces { get; }

    /// <summary>Each trace's offset, as the samples that sound takes to cross it in water.</summary>
    public double[] WaterTimes { get; }

    /// <summary>In seconds.</summary>
    public double Interval { get; }

    /// <summary>The usual step between the offsets, in the same unit.</summary>
    public double Spacing =>
        Statistics.Median(WaterTimes.Skip(1).Zip(WaterTimes, (next, last) => next - last).Where(step => step > 1e-6).DefaultIfEmpty(1));

    /// <summary>The same traces of another panel of the gather's shape, on this time axis and at a scale of their own.</summary>
    public Panel Take(Panel other)
    {
        var traces = other.Take(_chosen);
        bool[] all = [.. _chosen.Select(_ => true)];
        WildSamples.Remove(traces, all);
        Amplitudes.Normalize(traces, all);
        return SignalBand.Coarsen(traces, _factor, _zero);
    }

    /// <summary>Writes traces of this shape into a panel of the gather's, at the recorded times and amplitudes.</summary>
    public void PutBack(Panel working, Panel recorded)
    {
        foreach (var (i, trace) in _chosen.Index())
        {
            Resampling.Read(working[i], -_zero / _factor, 1.0 / _factor, recorded[trace]);
            Amplitudes.Scale(recorded[trace], _power);
        }
    }
}
