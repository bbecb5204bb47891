using System.Numerics.Tensors;

namespace SeisOnnx.Signal;

/// <summary>A filter of 5 traces by 21 samples: out[x, t] = sum of tap[i, j] x in[x + i - 2, t + j - 10]. A line is zero beyond its edges.</summary>
internal static class PanelFilter
{
    public const int TraceReach = 2,
        SampleReach = 10,
        Traces = 2 * TraceReach + 1,
        Samples = 2 * SampleReach + 1,
        Taps = Traces * Samples;

    /// <summary>Adds a filtered line to the result.</summary>
    public static void AddTo(Panel line, ReadOnlySpan<float> taps, Panel result)
    {
        var padded = Padded(line);
        for (int trace = 0; trace < line.Traces; trace++)
        {
            var sum = result[trace];
            for (int tap = 0; tap < Taps; tap++)
            {
                TensorPrimitives.MultiplyAdd(Shifted(padded, trace, tap), taps[tap], sum, sum);
            }
        }
    }

    /// <summary>The line with zeros all around it, as far as the filter reaches.</summary>
    public static Panel Padded(Panel line)
    {
        var padded = new Panel(1, line.Traces + Traces - 1, line.Samples + Samples - 1);
        for (int trace = 0; trace < line.Traces; trace++)
        {
            line[trace].CopyTo(padded[trace + TraceReach][SampleReach..]);
        }
        return padded;
    }

    /// <summary>What one tap multiplies for one trace of the result.</summary>
    public static Span<float> Shifted(Panel padded, int trace, int tap) =>
        padded[trace + tap / Samples].Slice(tap % Samples, padded.Samples - Samples + 1);
}
