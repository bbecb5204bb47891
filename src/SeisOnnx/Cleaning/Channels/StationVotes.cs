namespace SeisOnnx.Cleaning;

/// <summary>The faults that most gathers agree on. A geophone's stays at its station, and a streamer's or a recorder's at its channel.</summary>
internal sealed record StationFaults(StationKey[] Reversed, StationKey[] Noisy);

/// <summary>A receiver's position in decimetres; or a channel, as its place in the gather counted from one.</summary>
internal readonly record struct StationKey(long X, long Y, int Channel)
{
    public static StationKey[] Of(RawGather gather, int trace)
    {
        var channel = new StationKey(0, 0, gather.FirstChannel + trace + 1);
        return gather.Stations?[trace].Receiver is { } place
            ? [channel, new((long)Math.Round(10 * place.Real), (long)Math.Round(10 * place.Imaginary), 0)]
            : [channel];
    }
}

/// <summary>Judges each station and each channel by all the sampled gathers that recorded it.</summary>
internal static class StationVotes
{
    private static readonly ChannelThresholds Limits = ChannelThresholds.Default;

    public static Vote[] Cast(RawGather gather)
    {
        var verdicts = ChannelJudge.Alone(gather);
        bool[] near = ChannelJudge.NearSource(gather);
        NoiseKinds Fault(ChannelVerdict verdict) =>
            verdict.Rule == ChannelRule.None && verdict.Fit < Limits.ReversedVote && -verdict.Fit > verdict.ShiftedFit
                ? NoiseKinds.ReversedChannels
                : verdict.Rule.Kind();
        return
        [
            .. from trace in Enumerable.Range(0, verdicts.Length)
            // A channel that is disconnected in some shots may be sound in the others.
            where gather.Live[trace] && verdicts[trace] is { Usual: > 0, Rule: not ChannelRule.Silent } && !near[trace]
            from key in StationKey.Of(gather, trace)
            select new Vote(key, Fault(verdicts[trace])),
        ];
    }

    /// <summary>The faults that over half of the votes name, or null if no station has enough of them.</summary>
    public static StationFaults? Count(IEnumerable<Vote[]> gathers)
    {
        var stations = gathers
            .SelectMany(votes => votes)
            .GroupBy(vote => vote.Key)
            .Where(votes => votes.Count() >= Limits.FewestWitnesses)
            .ToList();
        StationKey[] With(NoiseKinds fault) =>
            [.. stations.Where(votes => 2 * votes.Count(vote => vote.Fault == fault) > votes.Count()).Select(votes => votes.Key)];
        return stations.Count == 0 ? null : new(With(NoiseKinds.ReversedChannels), With(NoiseKinds.NoisyChannels));
    }

    internal readonly record struct Vote(StationKey Key, NoiseKinds Fault);
}
