using System.Numerics.Tensors;

namespace SeisOnnx.Enhancement;

/// <summary>How far a line's events carry on from trace to trace.</summary>
internal static class Coherence
{
    // Noise that has been mixed or migrated is alike on adjacent traces, but hardly on the next but one.
    private const int Lag = 2;
    private const int WindowTraces = 16,
        WindowSamples = 32,
        LongestShift = 10,
        LongestStatic = 16;

    /// <summary>The correlation of traces two apart, along the best dip of each small window: near one for clean events, and about 0.2 for noise.</summary>
    public static double Of(Panel line)
    {
        double alike = 0,
            whole = 0;
        float[] sums = new float[2 * LongestShift + 1];
        for (int first = 0; first + Lag < line.Traces; first += WindowTraces)
        {
            for (int top = LongestShift; top + WindowSamples + LongestShift <= line.Samples; top += WindowSamples)
            {
                Array.Clear(sums);
                double energy = 1e-30;
                for (int trace = first; trace < Math.Min(first + WindowTraces, line.Traces - Lag); trace += Lag)
                {
                    Span<float> own = line[trace].Slice(top, WindowSamples),
                        other = line[trace + Lag][(top - LongestShift)..];
                    for (int shift = 0; shift < sums.Length; shift++)
                    {
                        sums[shift] += TensorPrimitives.Dot<float>(own, other.Slice(shift, WindowSamples));
                    }
                    energy += TensorPrimitives.Norm<float>(own) * TensorPrimitives.Norm<float>(other.Slice(LongestShift, WindowSamples));
                }
                // Loud windows count for more, but one loud event does not speak for a noisy line.
                alike += Math.Min(1, sums.Max() / energy) * Math.Sqrt(energy);
                whole += Math.Sqrt(energy);
            }
        }
        return whole > 0 ? alike / whole : 0;
    }

    /// <summary>
    /// The correlation of adjacent traces, each pair at its own best shift, so that statics and steep dips cost nothing. Traces of a narrow band
    /// correlate by chance, so it is counted from what distant traces reach when one is turned upside down: zero for those, and one at most.
    /// </summary>
    public static double OfNeighbours(Panel line)
    {
        int shift = Math.Min(LongestStatic, line.Samples / 4);
        float Best(ReadOnlySpan<float> trace, ReadOnlySpan<float> other)
        {
            var own = trace[shift..^shift];
            float best = 0;
            for (int top = 0; top <= 2 * shift; top++)
            {
                // A dead trace gives NaN, which is never greater.
                float likeness = TensorPrimitives.CosineSimilarity(own, other.Slice(top, own.Length));
                best = likeness > best ? likeness : best;
            }
            return best;
        }
        double alike = 0,
            chance = 0,
            pairs = 0;
        for (int trace = 0; trace + 1 < line.Traces; trace += Lag, pairs++)
        {
            float[] distant = line[(trace + line.Traces / 2) % line.Traces].ToArray();
            Array.Reverse(distant);
            alike += Best(line[trace], line[trace + 1]);
            chance += Best(line[trace], distant);
        }
        return pairs > chance ? (alike - chance) / (pairs - chance) : 0;
    }
}
