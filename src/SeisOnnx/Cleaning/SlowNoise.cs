using System.Numerics.Tensors;
using SeisOnnx.Signal;

namespace SeisOnnx.Cleaning;

/// <summary>What comes before and after the network: whether a line may have swell or ground roll, and where what it found is worth removing.</summary>
internal static class SlowNoise
{
    // In seconds a kilometre: ground roll is slower than this, and no reflection is.
    private const float LeastSlowness = 0.7f;

    // Of the noise's power to the signal's. Below the first nothing is removed, and a line must pass the second somewhere.
    private const float Faint = 0.004f;
    private const float Plain = 0.7f;

    /// <summary>A quick test, which errs toward yes: are the low frequencies somewhere strong, and unlike their neighbours or slow?</summary>
    /// <param name="band">A line's <see cref="LowBand"/>.</param>
    /// <param name="live">Its live traces.</param>
    /// <param name="slowness">Its <see cref="LowBand.Slowness"/>, or null.</param>
    public static bool IsSuspected(Panel band, bool[] live, Panel? slowness)
    {
        var low = TraceFilter.Apply(band, frequency => TraceFilter.LowPass(frequency, 24 * LowBand.Interval, 8));
        var lowest = TraceFilter.Apply(band, frequency => TraceFilter.LowPass(frequency, 5 * LowBand.Interval, 8));
        var (rough, steep) = (band.Blank(), band.Blank());
        for (int trace = 1; trace < band.Traces - 1; trace++)
        {
            if (live[trace - 1] && live[trace] && live[trace + 1])
            {
                TensorPrimitives.Lerp(low[trace - 1], low[trace + 1], 0.5f, rough[trace]);
                TensorPrimitives.Subtract(low[trace], rough[trace], rough[trace]);
                MarkSlow(low, slowness, trace, steep[trace]);
            }
        }
        var whole = Envelope.Rms([band], null, traces: 2, samples: 40);
        whole.Combine(1, whole, 0, 0.02f * TensorPrimitives.Norm(whole.Values) / MathF.Sqrt(whole.Values.Length) + 1e-20f);
        bool Exceeds(Panel part, float share) =>
            TensorPrimitives.Max<float>(Over(Envelope.Rms([part], null, traces: 2, samples: 40), whole).Values) > share;
        return Exceeds(rough, 0.45f) || Exceeds(lowest, 0.6f) || (slowness is not null && Exceeds(steep, 0.45f));
    }

    /// <summary>The noise of the wanted kinds, faded out where it is faint; and the kinds on each trace.</summary>
    /// <param name="band">What the network was given.</param>
    /// <param name="signal">What it left.</param>
    /// <param name="withSwell">What it left of all but the ground roll.</param>
    /// <param name="wanted">The kinds to remove.</param>
    public static (Panel Noise, NoiseKinds[] Found) Select(Panel band, Panel signal, Panel withSwell, NoiseKinds wanted)
    {
        var (noise, found) = (band.Blank(), new NoiseKinds[band.Count]);
        var (all, roll) = (band.Minus(signal), band.Minus(withSwell));
        var level = Envelope.Rms([signal], null, traces: 2, samples: 24);
        level.Combine(1, level, 0, 0.03f * TensorPrimitives.Norm(level.Values) / MathF.Sqrt(level.Values.Length) + 1e-20f);
        Panel Ratio(Panel part) => Over(Envelope.Rms([part], null, traces: 1, samples: 24), level);
        bool Stands(Panel ratio) => ratio.Values.Count(value => value * value > Plain) > Math.Max(60, 0.001 * ratio.Values.Length);

        var kinds = new[] { (Kind: NoiseKinds.Swell, Part: all.Minus(roll)), (Kind: NoiseKinds.GroundRoll, Part: roll) }.Select(one => (one.Kind, one.Part, Ratio: Ratio(one.Part))).ToArray();
        var present = Array.FindAll(kinds, one => Stands(one.Ratio));
        if (present.Length == 1)
        {
            // What little the network gave to the other kind belongs to this one.
            present[0] = (present[0].Kind, all, Ratio(all));
        }
        foreach (var (kind, part, ratio) in present.Where(one => wanted.HasFlag(one.Kind)))
        {
            for (int i = 0; i < ratio.Values.Length; i++)
            {
                float share = Math.Clamp(ratio.Values[i] * ratio.Values[i] / Faint - 1, 0, 1);
                noise.Values[i] += share * part.Values[i];
                found[i / band.Samples] |= share > 0 ? kind : NoiseKinds.None;
            }
        }
        return (noise, found);
    }

    private static Panel Over(Panel values, Panel divisor)
    {
        TensorPrimitives.Divide(values.Values, divisor.Values, values.Values);
        return values;
    }

    // Inside the cone of slow waves: the change to the next trace, beyond what the fastest of them would make.
    private static void MarkSlow(Panel low, Panel? slowness, int trace, Span<float> marks)
    {
        for (int t = 1; slowness is not null && t < low.Samples - 1; t++)
        {
            float here = slowness[trace][t];
            float rate = slowness[trace][t + 1] - here;
            if (here > LeastSlowness && rate > 0)
            {
                // The samples by which a wave of the least slowness is later on the next trace.
                float lag = LeastSlowness * here * Math.Abs(1 / slowness[trace + 1][t] - 1 / here) / rate;
                float across = (low[trace + 1][t] - low[trace - 1][t]) / 2;
                float down = lag * (low[trace][t + 1] - low[trace][t - 1]) / 2;
                marks[t] = Math.Abs(across) > Math.Abs(down) ? low[trace][t] : 0;
            }
        }
    }
}
