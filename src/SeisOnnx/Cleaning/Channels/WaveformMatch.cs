using SeisOnnx.Signal;

namespace SeisOnnx.Cleaning;

/// <summary>How a suspect trace correlates with the adjacent ones at the best shift in time, which neither heave nor statics can change.</summary>
/// <param name="Alike">The highest correlation, as the mean over those traces.</param>
/// <param name="Opposed">The same with its polarity reversed.</param>
internal readonly record struct WaveformMatch(double Alike, double Opposed)
{
    private static readonly ChannelThresholds Limits = ChannelThresholds.Default;

    /// <summary>It is a good trace that is early or late.</summary>
    public bool IsShifted => MayBeShifted && Alike > Opposed;

    /// <summary>It is that, or its band is too narrow to tell a shift from a reversal.</summary>
    public bool MayBeShifted => Alike > Limits.ShiftedCorrelation && Alike > Limits.SideLobe * Opposed;

    /// <summary>It is its neighbours' mirror image, which no shift explains.</summary>
    public bool IsMirrored => Opposed > Limits.MirroredCorrelation && !MayBeShifted;

    /// <summary>For each suspect; zeros unless it alone was found opposed or unrelated, and has a neighbour that is not noise.</summary>
    public static WaveformMatch[] Of(RawGather gather, ChannelVerdict[] verdicts, int[] suspects)
    {
        int[] Witnesses(int trace) =>
            verdicts[trace].Rule is ChannelRule.Opposed or ChannelRule.Unrelated
                ? Array.FindAll([trace - 1, trace + 1], other =>
                    (uint)other < verdicts.Length && gather.Live[other] && verdicts[other].Rule != ChannelRule.Drowned
                )
                : [];
        int[] witnesses = [.. suspects.SelectMany(Witnesses)];
        if (witnesses.Length == 0)
        {
            return new WaveformMatch[suspects.Length];
        }
        var traces = BadChannels.WithoutLowest(gather.Traces.Take([.. witnesses, .. suspects]), gather.IntervalSeconds);
        // Shifts of up to two periods are tried.
        double cycles = TraceFilter.MeanFrequency(traces.Take([.. Enumerable.Range(0, witnesses.Length)]));
        int reach = (int)Math.Min(2 / (cycles + 1e-9), traces.Samples / 4.0);
        WaveformMatch Match(int trace, int place)
        {
            var matches = (
                from other in Witnesses(trace)
                let match = Between(traces, witnesses.Length + place, witnesses.IndexOf(other), reach)
                // An unrelated neighbour is noise, unless it is only shifted itself.
                where verdicts[other].Rule != ChannelRule.Unrelated || match.Alike > Limits.ShiftedCorrelation
                select match
            ).ToList();
            return matches.Count == 0 ? default : new(matches.Average(match => match.Alike), matches.Average(match => match.Opposed));
        }
        return [.. suspects.Select(Match)];
    }

    private static WaveformMatch Between(Panel traces, int first, int second, int reach)
    {
        double[] correlations =
        [
            .. Enumerable.Range(-reach, 2 * reach + 1).Select(shift => BadChannels.Correlation(traces[first], traces[second], shift)),
        ];
        return new(correlations.Max(), -correlations.Min());
    }
}
