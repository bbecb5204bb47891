using System.Numerics.Tensors;
using SeisOnnx.Interpolation;
using SeisOnnx.Signal;

namespace SeisOnnx.Cleaning;

/// <summary>A gather half way through cleaning: along its spread, normalised, and without the noises that have an exact model.</summary>
/// <param name="Traces">Noisy channels are still as they were recorded.</param>
/// <param name="GainPower">The power of two that undoes the normalising.</param>
/// <param name="Notes">What has been found so far.</param>
/// <param name="Swell">Where swell may be removed, or null if the gather shows none.</param>
internal sealed record MendedGather(Panel Traces, int GainPower, TraceFindings Notes, SwellMask? Swell);

/// <summary>What the network is shown: a low band, its sound traces, and its <see cref="LowBand.Slowness"/> if ground roll is to go, else zeros.</summary>
internal sealed record NetworkTask(BandGather Gather, Panel Guide);

/// <summary>
/// Cleans one gather, by what is known of its line. Spikes, hum and bad channels come first. A network then proposes the swell and ground
/// roll, so the work has two halves, between which a chain can run it.
/// </summary>
/// <param name="Kinds">The noises to remove.</param>
/// <param name="Line">What the line has throughout.</param>
internal sealed record Cleaner(NoiseKinds Kinds, LineNoise Line)
{
    /// <summary>Whether swell is removed wherever the network finds some, without bursts to prove it.</summary>
    public bool ForcesSwell { get; init; }

    /// <summary>Both halves.</summary>
    /// <param name="gather">As it was recorded. It is not changed.</param>
    /// <param name="network">Gives the signal of a low band.</param>
    /// <param name="work">For restoring noisy channels.</param>
    public (Panel Traces, TraceFindings Notes) Clean(RawGather gather, Func<NetworkTask, Panel> network, Work work)
    {
        var (mended, task) = Begin(gather);
        return Finish(gather, mended, task is null ? null : new(task.Gather.Band, task.Gather.Step, network(task)), work);
    }

    /// <summary>The first half; and the network's task, unless the gather has no need of it.</summary>
    public (MendedGather Mended, NetworkTask? Task) Begin(RawGather gather)
    {
        gather = gather.AlongTheSpread();
        var line = gather.Traces.Copy();
        int gainPower = Amplitudes.Normalize(line, gather.Live);
        gather = gather with { Traces = line };
        var notes = new TraceFindings(line.Count);
        double[] humCycles = Array.ConvertAll(Line.HumHz, hertz => hertz * gather.IntervalSeconds);
        SpikesAndHum.Remove(gather, Kinds, humCycles, HumThresholds.Default, sparesFirstBreaks: true, notes);
        if ((Kinds & NoiseNames.Channels) != 0)
        {
            notes.Judge(line, ChannelJudge.Judge(gather, Line.Stations), Kinds);
        }
        bool[] sound = notes.Sound(gather.Live);
        var (task, swell) = SlowWavesOf(gather with { Traces = line.Keep(sound), Live = sound });
        return (new(line, gainPower, notes, swell), task);
    }

    /// <summary>The second half, which gives the traces in their own order and units. Those without noise are as they came.</summary>
    public (Panel Traces, TraceFindings Notes) Finish(RawGather gather, MendedGather mended, NetworkResult? result, Work work)
    {
        int[]? order = gather.SpreadOrder();
        gather = gather.AlongTheSpread();
        var (line, gainPower, notes, _) = mended;
        bool[] sound = notes.Sound(gather.Live);
        if (result is not null)
        {
            RemoveSlowWaves(new(gather with { Live = sound }, result.Band, result.Step), result.Signal, mended);
        }
        Restore(line, gather.Traces, sound, notes.Kinds, gainPower, work);
        foreach (int trace in Enumerable.Range(0, line.Count).Where(trace => notes.Rules[trace] == ChannelRule.Silent))
        {
            line[trace].Clear();
        }
        if (order is null)
        {
            return (line, notes);
        }
        int[] back = [.. Enumerable.Range(0, order.Length).OrderBy(place => order[place])];
        return (line.Take(back), notes.Take(back));
    }

    /// <summary>Interpolates the noisy channels, undoes the normalising, and puts back the mutes and the traces that had no noise.</summary>
    public static void Restore(Panel line, Panel recorded, bool[] sound, NoiseKinds[] found, int gainPower, Work work)
    {
        if (found.Contains(NoiseKinds.NoisyChannels))
        {
            var filled = WienerInterpolation.Fill(line.Keep(sound), sound, passes: 3, work);
            Mutes.Apply(filled, recorded.Keep(sound), sound);
            line.CopyFrom(filled, Array.ConvertAll(found, kinds => kinds == NoiseKinds.NoisyChannels));
        }
        if (!float.IsFinite(TensorPrimitives.Sum<float>(line.Values)))
        {
            throw Diverged();
        }
        Amplitudes.Scale(line.Values, gainPower);
        TensorPrimitives.Clamp<float>(line.Values, float.MinValue, float.MaxValue, line.Values);
        Mutes.Keep(line, recorded);
        line.CopyFrom(recorded, Array.ConvertAll(found, kinds => kinds == NoiseKinds.None));
    }

    private static ArithmeticException Diverged() =>
        new(
            "Cleaning gave NaN or infinite values, so nothing was written. If a model of your own was used, its training may have diverged."
        );

    private bool RemovesGroundRoll(bool hasOffsets) =>
        hasOffsets && Kinds.HasFlag(NoiseKinds.GroundRoll) && Line is { HasGroundRoll: true, Cone: not null };

    private (NetworkTask? Task, SwellMask? Swell) SlowWavesOf(RawGather gather)
    {
        bool rolls = RemovesGroundRoll(gather.Stations is not null);
        if (!(rolls || Kinds.HasFlag(NoiseKinds.Swell)) || BandGather.Of(gather, scaled: rolls) is not { } band)
        {
            return (null, null);
        }
        var swell = Kinds.HasFlag(NoiseKinds.Swell) ? SwellOf(band) : null;
        var guide = rolls ? LowBand.Slowness(band.OffsetsMetres!, band.StartSeconds, band.Band.Samples) : band.Band.Blank();
        return (rolls || swell is not null ? new(band, guide) : null, swell);
    }

    private SwellMask? SwellOf(BandGather band)
    {
        var bursts = new SwellBursts(band, Line.Cone, Line.HasSwell);
        bool proved = bursts.Evidence.Rule >= (Line.HasSwell ? SwellRule.Hints : SwellRule.Bursts);
        return proved || ForcesSwell ? bursts.Mask(everywhere: ForcesSwell) : null;
    }

    private void RemoveSlowWaves(BandGather band, Panel signal, MendedGather mended)
    {
        if (!float.IsFinite(TensorPrimitives.Sum<float>(signal.Values)))
        {
            throw Diverged();
        }
        var proposed = band.Band.Minus(signal).Keep(band.Live);
        void Subtract(NoiseKinds kind, BandNoise found)
        {
            mended.Notes.Subtract(kind, mended.Traces, LowBand.Back(found.Noise, band.Step, mended.Traces.Samples));
            mended.Notes.CoherentShare = Math.Max(mended.Notes.CoherentShare, found.CoherentShare);
        }
        if (RemovesGroundRoll(band.OffsetsMetres is not null))
        {
            Subtract(NoiseKinds.GroundRoll, SwellAndGroundRoll.GroundRoll(band, proposed, Line.Cone!));
        }
        if (mended.Swell is { } mask)
        {
            Subtract(NoiseKinds.Swell, SwellAndGroundRoll.Swell(band, proposed, Line, mask));
        }
    }
}

/// <param name="Band">What the network was shown.</param>
/// <param name="Step">The gather's samples for each of the band's.</param>
/// <param name="Signal">What it left of that.</param>
internal sealed record NetworkResult(Panel Band, double Step, Panel Signal);
