using System.Numerics.Tensors;
using SeisOnnx.Numerics;
using SeisOnnx.Signal;

namespace SeisOnnx.Multiples;

/// <summary>Picks the first strong arrival on an envelope. Once the direct wave is muted, that is the sea floor's reflection.</summary>
/// <param name="Share">Of the largest amplitude, which the arrival must reach.</param>
/// <param name="AboveNoise">How many times the envelope's lowest tenth it must also reach.</param>
internal sealed record SeaFloorPicker(float Share, float AboveNoise = 0)
{
    /// <summary>The instantaneous amplitude of each trace.</summary>
    public static Panel EnvelopeOf(Panel traces)
    {
        var envelope = TraceFilter.Quadrature(traces);
        TensorPrimitives.Hypot<float>(envelope.Values, traces.Values, envelope.Values);
        return envelope;
    }

    /// <summary>The traces' joint RMS, under a triangle that is about one period wide at half its height.</summary>
    public static float[] SmoothEnvelopeOf(float[][] traces, double period)
    {
        int half = (int)Math.Ceiling(0.7 * period);
        float[] power = new float[traces[0].Length];
        Array.ForEach(traces, trace => TensorPrimitives.MultiplyAdd(trace, trace, power, power));
        float[] envelope = new float[power.Length];
        for (int lag = -half; lag <= half; lag++)
        {
            int length = Math.Max(0, power.Length - Math.Abs(lag));
            var sums = envelope.AsSpan(Math.Clamp(lag, 0, power.Length), length);
            TensorPrimitives.MultiplyAdd(power.AsSpan(Math.Clamp(-lag, 0, power.Length), length), half + 1 - Math.Abs(lag), sums, sums);
        }
        TensorPrimitives.Sqrt<float>(envelope, envelope);
        return envelope;
    }

    /// <summary>The sample at which the arrival rises through its level, or -1.</summary>
    /// <param name="envelope">Of a trace.</param>
    /// <param name="largest">The trace's largest amplitude, if the envelope is of its start only.</param>
    public int Onset(float[] envelope, float? largest = null)
    {
        float peak = largest ?? TensorPrimitives.Max<float>(envelope);
        float noise = AboveNoise > 0 ? AboveNoise * Statistics.Quantile<float>(envelope.AsSpan(), 0.1) : 0;
        float level = Math.Min(peak, Math.Max(Share * peak, noise));
        return Array.FindIndex(envelope, value => value >= level);
    }

    /// <summary>The sample at the top of that rise, or -1.</summary>
    public int Peak(float[] envelope, float? largest = null)
    {
        int peak = Onset(envelope, largest);
        while (peak >= 0 && peak + 1 < envelope.Length && envelope[peak + 1] > envelope[peak])
        {
            peak++;
        }
        return peak;
    }
}
