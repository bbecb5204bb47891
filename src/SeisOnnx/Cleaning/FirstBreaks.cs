using System.Numerics.Tensors;
using SeisOnnx.Numerics;

namespace SeisOnnx.Cleaning;

/// <summary>Beside the source, the first arrival is as sharp as a spike and as lonely as a burst. But it starts the trace, which then dies away.</summary>
internal static class FirstBreaks
{
    private static readonly Thresholds Limits = new();

    /// <summary>The traces that are known to lie away from the source.</summary>
    public static bool[] FarFromSource(RawGather gather) =>
        Array.ConvertAll(ChannelJudge.NearSource(gather), near => !near && gather.Stations is not null);

    /// <summary>Puts back what the search for spikes took from a trace's first arrival, and tells whether any other change is left.</summary>
    /// <param name="recorded">The trace as it was.</param>
    /// <param name="mended">The same without spikes.</param>
    /// <param name="isFar">Whether it is known to lie away from the source.</param>
    public static bool SpareFromSpikes(ReadOnlySpan<float> recorded, Span<float> mended, bool isFar)
    {
        float peak = Peak(mended);
        int onset = Onset(mended, peak);
        var arrival = Math.Max(0, onset - Limits.RiseSamples)..Math.Min(mended.Length, onset + Limits.ArrivalSamples);
        if (
            onset < mended.Length / 4
            && Statistics.Rms(mended[(mended.Length / 2)..])
                < (isFar ? Limits.Fades : Limits.FadesNearTheSource) * Statistics.Rms(mended[arrival])
            && Peak(recorded[arrival]) < Limits.Sharpest * peak
        )
        {
            recorded[arrival].CopyTo(mended[arrival]);
        }
        return !recorded.SequenceEqual(mended);
    }

    /// <summary>Fades a trace's noise in after its first arrival.</summary>
    public static void SpareInLowBand(ReadOnlySpan<float> trace, Span<float> noise)
    {
        float peak = Peak(trace);
        int onset = Onset(trace, peak);
        bool sudden = Peak(trace[..Math.Max(0, onset - Limits.RiseSamples)]) < Limits.QuietBefore * peak;
        bool fades = Peak(trace[(trace.Length * 2 / 3)..]) < Limits.Fades * peak;
        int spared = Limits.ArrivalSamples;
        for (int t = 0; sudden && fades && onset < trace.Length / 4 && t < Math.Min(noise.Length, onset + 2 * spared); t++)
        {
            noise[t] *= Cells.Ramp(t - onset, spared, 2 * spared);
        }
    }

    private static float Peak(ReadOnlySpan<float> values) => values.IsEmpty ? 0 : Math.Abs(TensorPrimitives.MaxMagnitude(values));

    private static int Onset(ReadOnlySpan<float> trace, float peak)
    {
        int onset = 0;
        while (onset < trace.Length && Math.Abs(trace[onset]) < Limits.Onset * peak)
        {
            onset++;
        }
        return onset;
    }

    private sealed record Thresholds
    {
        /// <summary>The share of the trace's peak at which its first arrival starts.</summary>
        public float Onset { get; } = 0.2f;

        /// <summary>How long before that it may begin to rise, and how long after it it lasts: about a period at the usual sampling.</summary>
        public int RiseSamples { get; } = 6;

        public int ArrivalSamples { get; } = 14;

        /// <summary>The share of the peak that may come before the rise. Bursts of noise grow more slowly.</summary>
        public float QuietBefore { get; } = 0.02f;

        /// <summary>The end of the trace as a share of the arrival. Beside a source it falls by over 30 dB, and in a stack by under 20.</summary>
        public float Fades { get; } = 0.04f;

        /// <summary>The same where a trace may lie beside the source, whose surface waves ring on in a short record.</summary>
        public float FadesNearTheSource { get; } = 0.2f;

        /// <summary>A sample of more than this many times the rest of the arrival is a spike even there.</summary>
        public float Sharpest { get; } = 8;
    }
}
