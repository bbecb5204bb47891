using System.Numerics.Tensors;
using SeisOnnx.Numerics;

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
            bool certain =
                stations is null
                || (verdict.Fit > Limits.BeyondDoubt.Fit && (verdict.IsMirrored || verdict.Usual > Limits.BeyondDoubt.Usual));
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
        var matches = WaveformMatch.Of(gather, verdicts, suspects);
        bool heaves = matches.Count(match => match.IsShifted) > Math.Max(2, Limits.Heaving * verdicts.Length);
        foreach (var (trace, match) in suspects.Zip(matches))
        {
            verdicts[trace] =
                match.IsMirrored && verdicts[trace].Rule == ChannelRule.Opposed ? verdicts[trace] with { IsMirrored = true }
                : heaves || match.MayBeShifted ? verdicts[trace] with { Rule = ChannelRule.Shifted }
                : verdicts[trace];
        }
        foreach (int trace in Silent(gather).Where(trace => verdicts[trace] is { Usual: > 0 } judged && judged.Fit < Limits.RecoveredFit))
        {
            verdicts[trace] = verdicts[trace] with { Rule = ChannelRule.Silent };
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

    // Both sides must be louder, since the traces beyond the last arrival of a short record are quiet too.
    private static IEnumerable<int> Silent(RawGather gather)
    {
        int[] live = [.. Enumerable.Range(0, gather.Live.Length).Where(trace => gather.Live[trace])];
        double[] levels = Array.ConvertAll(live, trace => Statistics.Rms(gather.Traces[trace]));
        double Beside(int place) =>
            Math.Min(levels[Math.Max(0, place - 2)..place].Max(), levels[(place + 1)..Math.Min(levels.Length, place + 3)].Max());
        return live.Where((_, place) => place > 0 && place < live.Length - 1 && levels[place] < Limits.SilentLevel * Beside(place));
    }
}
