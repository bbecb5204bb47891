using SeisOnnx.Prestack;
using SeisOnnx.Signal;

namespace SeisOnnx.Multiples;

/// <summary>NMO with a stretch mute, and its inverse, on a gather's own time axis.</summary>
internal sealed class NormalMoveout
{
    // A wavelet that would grow longer than this many times is muted.
    private const double MostStretch = 1.6;

    // For each trace, the recorded sample of each zero-offset one, from the first that is not muted.
    private readonly (int First, double[] Times)[] _maps;

    public NormalMoveout(MarineGather gather, VelocityFunction velocity)
    {
        int samples = gather.Traces.Samples;
        double[] zeroOffset = [.. Enumerable.Range(0, samples).Select(t => Math.Max(0, gather.Start + t * gather.Interval))];
        double[] slowness = Array.ConvertAll(zeroOffset, time => 1 / velocity.At(time));
        _maps = Array.ConvertAll(gather.Offsets, offset =>
        {
            double[] times = new double[samples];
            for (int t = 0; t < samples; t++)
            {
                double across = offset * slowness[t];
                times[t] = (Math.Sqrt(zeroOffset[t] * zeroOffset[t] + across * across) - gather.Start) / gather.Interval;
            }
            int first = samples - 1;
            while (first > 0 && (times[first] - times[first - 1]) * MostStretch >= 1)
            {
                first--;
            }
            return (first, times);
        });
    }

    public Panel Apply(Panel recorded)
    {
        var flat = recorded.Blank();
        foreach (var (trace, (first, times)) in _maps.Index())
        {
            for (int t = first; t < times.Length && times[t] < times.Length; t++)
            {
                Resampling.Read(recorded[trace], times[t], 1, flat[trace].Slice(t, 1));
            }
        }
        return flat;
    }

    /// <summary>What was muted stays zero.</summary>
    public Panel Undo(Panel flat)
    {
        var recorded = flat.Blank();
        foreach (var (trace, (first, times)) in _maps.Index())
        {
            for (int zero = first; zero + 1 < times.Length; zero++)
            {
                for (int t = (int)Math.Ceiling(times[zero]); t < Math.Min(times.Length, times[zero + 1]); t++)
                {
                    Resampling.Read(
                        flat[trace],
                        zero + (t - times[zero]) / (times[zero + 1] - times[zero]),
                        1,
                        recorded[trace].Slice(t, 1)
                    );
                }
            }
        }
        return recorded;
    }
}
