using System.Numerics.Tensors;
using SeisOnnx.Signal;

namespace SeisOnnx.Cleaning;

/// <summary>Weighs what <see cref="BadChannels"/> finds in one gather against heave and statics, the source's nearness, and the line's stations.</summary>
internal static class ChannelJudge
{
    private static readonly ChannelThresholds Limits = ChannelThresholds.Default;

    /// <summary>The rule for each trace of a normalised gather.</summary>
    public static ChannelRule[] Judge(RawGather gather, StationFaults? stations)
    {
        bool[] Listed(StationKey[]? keys) =>
            [.. gather.Live.Select((live, trace) => live && keys is { Length: > 0 } && StationKey.Of(gather, trace).Intersect(keys).Any())];
        bool[] reversed = Listed(stations?.Reversed);
        bool[] noisy = Listed(stations?.Noisy);
        var rewired = reversed.Contains(true) ? gather.Traces.Copy() : gather.Traces;
        foreach (int trace in Enumerable.Range(0, reversed.Length).Where(trace => reversed[trace]))
        {
            TensorPrimitives.Negate(rewired[trace], rewired[trace]);
        }
        bool[] near = NearSource(gather);
        ChannelRule Decide(ChannelVerdict verdict, int trace)
        {
            if (verdict.Rule.Kind() == NoiseKinds.NoisyChannels)
            {
                return verdict.Rule;
            }
            if (noisy[trace] && verdict.Usual > 0 && verdict.Fit < Limits.RecoveredFit)
            {
                return ChannelRule.NoisyStation;
            }
            bool opposed = verdict.Rule.Kind() == NoiseKinds.ReversedChannels;
            bool certain = stations is null || (verdict.Fit > Limits.BeyondDoubt.Fit && verdict.Usual > Limits.BeyondDoubt.Usual);
            if (opposed && certain && !near[trace])
            {
                // A reversed station that opposes its neighbours once it is put right has been rewired.
                return reversed[trace] ? ChannelRule.None : verdict.Rule;
            }
            return reversed[trace] ? ChannelRule.ReversedStation
                : opposed ? ChannelRule.None
                : verdict.Rule;
        }
        return [.. Alone(gather with { Traces = rewired }).Select(Decide)];
    }

    /// <summary>The verdicts of one gather, less those that a shift in time explains.</summary>
    public static ChannelVerdict[] Alone(RawGather gather)
    {
        var verdicts = BadChannels.Find(gather.Traces, gather.Live, gather.IntervalSeconds);
        int[] suspects = [.. Enumerable.Range(0, verdicts.Length).Where(trace => verdicts[trace].Rule != ChannelRule.None)];
        int[] shifted = Array.FindAll(suspects, trace => IsShifted(gather, verdicts, trace));
        foreach (int trace in shifted.Length > Math.Max(2, Limits.Heaving * verdicts.Length) ? suspects : shifted)
        {
            verdicts[trace] = verdicts[trace] with { Rule = ChannelRule.Shifted };
        }
        return verdicts;
    }

    public static bool[] NearSource(RawGather gather)
    {
        double reach = Limits.NearSourceStations * gather.SpacingMetres;
        double[]? offsets = gather.OffsetsMetres;
        // A spread that starts two stations from the source or more has no such traces.
        return offsets is null || offsets.Min() > 1.5 * gather.SpacingMetres
            ? new bool[gather.Live.Length]
            : Array.ConvertAll(offsets, offset => offset < reach);
    }

    private static bool IsShifted(RawGather gather, ChannelVerdict[] verdicts, int trace)
    {
        int[] adjacent = [.. ((int[])[trace - 1, trace + 1]).Where(other => (uint)other < verdicts.Length && gather.Live[other])];
        if (verdicts[trace].Rule is not (ChannelRule.Opposed or ChannelRule.Unrelated) || adjacent.Length == 0)
        {
            return false;
        }
        var traces = BadChannels.WithoutLowest(gather.Traces.Take([trace, .. adjacent]), gather.IntervalSeconds);
        // Shifts of up to two periods are tried.
        int reach = (int)Math.Min(2 / (TraceFilter.MeanFrequency(traces) + 1e-9), traces.Samples / 4.0);
        double alike = 0;
        double opposed = 0;
        for (int other = 1; other < traces.Count; other++)
        {
            double[] correlations =
            [
                .. Enumerable.Range(-reach, 2 * reach + 1).Select(shift => BadChannels.Correlation(traces[0], traces[other], shift)),
            ];
            alike += correlations.Max() / adjacent.Length;
            opposed -= correlations.Min() / adjacent.Length;
        }
        return alike > Limits.ShiftedCorrelation && alike > Limits.SideLobe * opposed;
    }
}
