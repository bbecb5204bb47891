using System.Numerics.Tensors;
using SeisOnnx.Numerics;
using SeisOnnx.Signal;

namespace SeisOnnx.Cleaning;

/// <summary>Release 0.2's tests of whether a gather alone may have swell or ground roll, and of where what the network found is worth removing.</summary>
internal static class UnguardedSelection
{
    // In seconds a kilometre: ground roll is slower than this, and no reflection is.
    private const float LeastSlowness = 0.7f;

    // Of the noise's power to the signal's. Below the first nothing is removed, near the second all is, and a line must pass the third somewhere.
    private const float Faint = 0.004f;
    private const float Plain = 0.25f;
    private const float Loud = 1.5f;

    /// <summary>Quick tests, which err toward yes. Only where ground roll is suspected is the network told the offsets, and tempted to find some.</summary>
    /// <param name="band">A line's <see cref="LowBand"/>.</param>
    /// <param name="live">Its live traces.</param>
    /// <param name="slowness">Its <see cref="LowBand.Slowness"/>, or null.</param>
    public static NoiseKinds Suspect(Panel band, bool[] live, Panel? slowness)
    {
        Panel Below(double hertz) => TraceFilter.Apply(band, frequency => TraceFilter.LowPass(frequency, hertz * LowBand.Interval, 8));
        var whole = Envelope.Rms([band], live, traces: 2, samples: 40);
        whole.Combine(1, whole, 0, 0.02f * TensorPrimitives.Norm(whole.Values) / MathF.Sqrt(whole.Values.Length) + 1e-20f);
        Panel Share(Panel part, float traces) => Over(Envelope.Rms([part], null, traces, samples: 40), whole);
        bool Exceeds(Panel part, float share, float traces = 2) => TensorPrimitives.Max<float>(Share(part, traces).Values) > share;
        int[] inner =
        [
            .. Enumerable.Range(1, Math.Max(0, band.Traces - 2)).Where(trace => live[trace - 1] && live[trace] && live[trace + 1]),
        ];
        Panel Rough(Panel low)
        {
            var rough = low.Blank();
            foreach (int trace in inner)
            {
                TensorPrimitives.Lerp(low[trace - 1], low[trace + 1], 0.5f, rough[trace]);
                TensorPrimitives.Subtract(low[trace], rough[trace], rough[trace]);
            }
            return rough;
        }
        // Reflections, however steep, change little from trace to trace at the lowest frequencies, and none is far louder on one trace.
        var swell =
            Exceeds(Rough(Below(14)), 0.35f) || Exceeds(Below(5), 0.6f) || Exceeds(band, 1.45f, traces: 0.3f)
                ? NoiseKinds.Swell
                : NoiseKinds.None;
        if (slowness is null)
        {
            return swell;
        }
        var low = Below(24);
        var (aliased, slow) = (Rough(low), band.Blank());
        Array.ForEach(inner, trace => MarkSlow(low, slowness, trace, slow[trace]));
        for (int i = 0; i < aliased.Values.Length; i++)
        {
            aliased.Values[i] = slowness.Values[i] > 1.4f * LeastSlowness ? aliased.Values[i] : 0;
        }
        // Ground roll crosses many channels in a row, and a burst few.
        var (first, second) = (Share(aliased, 0.3f), Share(slow, 0.3f));
        bool[] marked = Array.ConvertAll(inner, trace =>
            TensorPrimitives.Max<float>(first[trace]) > 0.5f || TensorPrimitives.Max<float>(second[trace]) > 0.45f
        );
        int run = Math.Clamp(marked.Length / 2, 1, 14);
        bool rolls = Enumerable
            .Range(0, Math.Max(0, marked.Length - run + 1))
            .Any(start => marked.AsSpan(start, run).Count(true) >= 0.85 * run);
        return swell | (rolls ? NoiseKinds.GroundRoll : NoiseKinds.None);
    }

    /// <summary>The noise of the wanted kinds, faded out where it is faint; and the kinds on each trace.</summary>
    /// <param name="band">What the network was given.</param>
    /// <param name="signal">What it left.</param>
    /// <param name="withSwell">What it left of all but the ground roll.</param>
    /// <param name="slowness">The line's <see cref="LowBand.Slowness"/>, or zeros.</param>
    /// <param name="wanted">The kinds to remove.</param>
    public static (Panel Noise, NoiseKinds[] Found) Select(Panel band, Panel signal, Panel withSwell, Panel slowness, NoiseKinds wanted)
    {
        var (noise, found) = (band.Blank(), new NoiseKinds[band.Count]);
        var (all, roll) = (band.Minus(signal), band.Minus(withSwell));
        // Each part is judged alone, or swell would let a reflection that it crosses pass with it.
        var rest = all.Minus(roll);
        TensorPrimitives.Multiply(rest.Values, Allowed(rest, slowness), rest.Values);
        TensorPrimitives.Multiply(roll.Values, Allowed(roll, slowness), roll.Values);
        all = rest.Combine(1, roll, 1);
        var level = Envelope.Rms([signal], null, traces: 2, samples: 24);
        level.Combine(1, level, 0, 0.03f * TensorPrimitives.Norm(level.Values) / MathF.Sqrt(level.Values.Length) + 1e-20f);
        Panel Ratio(Panel part) => Over(Envelope.Rms([part], null, traces: 1, samples: 24), level);
        // What lies alone in a quiet zone, such as a stretched direct wave, must also be loud beside the line's usual signal.
        float usual = Statistics.Quantile<float>(Subsample.Evenly(level.Values, 999), 2.0 / 3);
        bool Stands(Panel ratio)
        {
            int Above(float least) =>
                ratio.Values.Where((value, i) => Math.Pow(value * Math.Min(1, level.Values[i] / usual), 2) > least).Count();
            return Above(Loud) > Math.Max(60, 0.002 * ratio.Values.Length) || Above(Plain / 2) > 0.15 * ratio.Values.Length;
        }

        var everything = Ratio(all);
        if (!Stands(everything))
        {
            return (noise, found);
        }
        // The network's own split of the two is rough. Where it sees much ground roll, all that lies in the cone of slow waves counts as that.
        var rolling = Ratio(roll);
        bool rolls = Stands(rolling) && TensorPrimitives.Norm(rolling.Values) > 0.45 * TensorPrimitives.Norm(everything.Values);
        for (int i = 0; i < roll.Values.Length; i++)
        {
            roll.Values[i] = rolls ? all.Values[i] * Math.Clamp(8 * slowness.Values[i] / LeastSlowness - 4, 0, 1) : 0;
        }
        var swell = all.Minus(roll);
        (NoiseKinds Kind, Panel Part, Panel Ratio)[] present =
            !rolls ? [(NoiseKinds.Swell, all, everything)]
            : Ratio(swell) is var outside && Stands(outside)
                ? [(NoiseKinds.Swell, swell, outside), (NoiseKinds.GroundRoll, roll, Ratio(roll))]
            : [(NoiseKinds.GroundRoll, all, everything)];
        foreach (var (kind, part, ratio) in present.Where(one => wanted.HasFlag(one.Kind)))
        {
            for (int trace = 0; trace < band.Count && kind == NoiseKinds.Swell; trace++)
            {
                SpareFirstBreak(band[trace], part[trace]);
            }
            // Faint noise is believed only near plain noise. Elsewhere it is more likely the network's own error.
            var plain = new Panel(1, band.Traces, band.Samples, Array.ConvertAll(ratio.Values, value => value * value > Plain ? 1f : 0));
            float[] nearness = Envelope.Rms([plain], null, traces: 5, samples: 48).Values;
            for (int i = 0; i < ratio.Values.Length; i++)
            {
                float share = Math.Clamp(ratio.Values[i] * ratio.Values[i] / Faint - 1, 0, 1) * Math.Clamp(nearness[i] / 0.04f - 1, 0, 1);
                noise.Values[i] += share * part.Values[i];
                found[i / band.Samples] |= share > 0 ? kind : NoiseKinds.None;
            }
        }
        return (noise, found);
    }

    // The network can take a strong, low reflection or refraction for ground roll. So its result is used only
    // where that changes more from trace to trace than a wave of the least slowness would.
    private static float[] Allowed(Panel noise, Panel slowness)
    {
        var (across, down) = (noise.Blank(), noise.Blank());
        for (int trace = 1; trace < noise.Traces; trace++)
        {
            float rate = slowness[trace][^1] - slowness[trace][^2];
            float earlierRate = slowness[trace - 1][^1] - slowness[trace - 1][^2];
            if (rate > 0 && earlierRate > 0)
            {
                // A rate is the sample interval over the offset.
                Resampling.Read(noise[trace], LeastSlowness * Math.Abs(1 / rate - 1 / earlierRate), 1, down[trace]);
                TensorPrimitives.Subtract(noise[trace], down[trace], down[trace]);
                TensorPrimitives.Subtract(noise[trace], noise[trace - 1], across[trace]);
            }
        }
        float[] steep = Envelope.Rms([across], null, traces: 3, samples: 12).Values;
        float[] usual = Envelope.Rms([down], null, traces: 3, samples: 12).Values;
        // Deep in the cone, aliasing can make ground roll look gentler than it is, and reflections are nearly flat.
        float Least(float here) => float.Lerp(1, 0.55f, Math.Clamp(here / LeastSlowness - 1.4f, 0, 1));
        float Share(float here, int i) => here <= 0 ? 1 : Math.Clamp(5 * (steep[i] / (usual[i] + 1e-20f) - Least(here)), 0, 1);
        return [.. slowness.Values.Select(Share)];
    }

    // Next to the source, a trace is so much louder than its neighbours that it looks like a burst. But it starts at once and dies away.
    private static void SpareFirstBreak(ReadOnlySpan<float> trace, Span<float> noise)
    {
        const int Rise = 6;
        const int Spared = 14;
        static float Peak(ReadOnlySpan<float> values) => values.IsEmpty ? 0 : Math.Abs(TensorPrimitives.MaxMagnitude(values));
        float peak = Peak(trace);
        int onset = 0;
        while (onset < trace.Length && Math.Abs(trace[onset]) < 0.2f * peak)
        {
            onset++;
        }
        bool sudden = Peak(trace[..Math.Max(0, onset - Rise)]) < 0.02f * peak;
        bool fades = Peak(trace[(trace.Length * 2 / 3)..]) < 0.03f * peak;
        for (int t = 0; sudden && fades && onset < trace.Length / 4 && t < Math.Min(noise.Length, onset + 2 * Spared); t++)
        {
            noise[t] *= Math.Clamp((t - onset - Spared) / (float)Spared, 0, 1);
        }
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
            if (here > 1.2f * LeastSlowness && rate > 0)
            {
                // The samples by which a wave of the least slowness is later on the next trace.
                float lag = 1.2f * LeastSlowness * here * Math.Abs(1 / slowness[trace + 1][t] - 1 / here) / rate;
                float across = (low[trace + 1][t] - low[trace - 1][t]) / 2;
                float down = lag * (low[trace][t + 1] - low[trace][t - 1]) / 2;
                marks[t] = Math.Abs(across) > Math.Abs(down) ? low[trace][t] : 0;
            }
        }
    }
}
