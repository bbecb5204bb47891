using System.Numerics.Tensors;
using SeisOnnx.Signal;

namespace SeisOnnx.Cleaning;

/// <summary>A noise on the low band, and the share of what the network would have removed that was coherent.</summary>
internal sealed record BandNoise(Panel Noise, double CoherentShare);

/// <summary>
/// The network proposes what to remove, and this decides. Ground roll must lie in the line's cone, and its part along reflection dips is given
/// back. Swell must lie at bursts. Wherever much of either is coherent and could be a reflection, less of it is removed.
/// </summary>
internal static class SwellAndGroundRoll
{
    private static readonly GuardThresholds Limits = GuardThresholds.Default;

    /// <param name="gather">The low band, with offsets.</param>
    /// <param name="proposed">What the network would remove from it.</param>
    /// <param name="cone">The line's.</param>
    public static BandNoise GroundRoll(BandGather gather, Panel proposed, Cone cone)
    {
        var noise = BandSpectra.Of(Below(Cells.Product(proposed, gather.Inside(cone)), cone.HighestHz / gather.Scale));
        var (coherent, predicted) = new ReflectionMix(gather, noise, Limits).Split(gather.Level);
        var trusted = noise.Minus(coherent).Times(Cells.Spread(TrustAround(predicted, Limits.CoherentInCone)));
        return new(WhereNotFaint(gather, trusted), ShareOf(predicted));
    }

    /// <param name="gather">The low band.</param>
    /// <param name="proposed">What the network would remove from it.</param>
    /// <param name="line">Its cone and its swell's band.</param>
    /// <param name="mask">Where the gather has swell.</param>
    public static BandNoise Swell(BandGather gather, Panel proposed, LineNoise line, SwellMask mask)
    {
        var outside = line.Cone is null ? proposed : proposed.Minus(Cells.Product(proposed, gather.Inside(line.Cone)));
        var noise = BandSpectra.Of(Below(outside, line.SwellHighestHz / gather.Scale));
        // The neighbours are compared before the bursts are picked out, which would hide what they share.
        var energy = SharedEnergy.AlongAnyDip(noise.Over(Cells.Spread(gather.Level)), gather.Live);
        var doubtful = energy with { Shared = energy.Shared.Minus(Cells.Product(energy.Shared, mask.Certain)) };
        // None of it is given back, so the whole gather's verdict counts too.
        double share = ShareOf(doubtful.Total(mask.Allowed));
        var trust = TrustAround(doubtful.Total(), Limits.Coherent);
        TensorPrimitives.Multiply(trust.Values, Trust(share, Limits.Coherent), trust.Values);
        var gain = Cells.Product(mask.Allowed, Cells.Spread(trust));
        TensorPrimitives.Max<float>(gain.Values, mask.Certain.Values, gain.Values);
        TensorPrimitives.Min<float>(gain.Values, MostGain(gather, noise).Values, gain.Values);

        var band = WhereNotFaint(gather, noise.Times(gain));
        bool[] isFar = FirstBreaks.FarFromSource(gather.Recorded);
        foreach (int trace in Enumerable.Range(0, band.Traces).Where(trace => !mask.IsWidespread && !isFar[trace]))
        {
            FirstBreaks.SpareInLowBand(gather.Band[trace], band[trace]);
        }
        return new(band, share);
    }

    // The network borrows from the neighbours, and would give a weak channel their low frequencies.
    private static Panel MostGain(BandGather gather, BandSpectra noise)
    {
        var most = Cells.Ratio(Cells.Along(gather.Power, 2, Cells.Bins), Cells.Along(noise.Power(), 2, Cells.Bins));
        TensorPrimitives.Sqrt<float>(most.Values, most.Values);
        TensorPrimitives.Multiply(most.Values, Limits.MostTaken, most.Values);
        return most;
    }

    // Loud noise that the record cuts off would leave a step at each end, so the traces are mirrored there.
    private static Panel Below(Panel band, double hertz)
    {
        const int Margin = 32;
        if (hertz is not (> 0 and < LowBand.TopHz))
        {
            return band;
        }
        var longer = new Panel(1, band.Traces, band.Samples + 2 * Margin);
        for (int trace = 0; trace < band.Traces; trace++)
        {
            var own = band[trace];
            var row = longer[trace];
            own.CopyTo(row[Margin..]);
            for (int i = 1; i <= Margin; i++)
            {
                row[Margin - i] = 2 * own[0] - own[i];
                row[^(Margin + 1 - i)] = 2 * own[^1] - own[^(i + 1)];
            }
        }
        longer = TraceFilter.Apply(longer, frequency => TraceFilter.LowPass(frequency, hertz * LowBand.Interval, 16));
        var low = band.Blank();
        for (int trace = 0; trace < band.Traces; trace++)
        {
            longer[trace].Slice(Margin, band.Samples).CopyTo(low[trace]);
        }
        return low;
    }

    private static float Trust(double coherentShare, (double None, double All) limits) =>
        1 - Cells.Ramp(coherentShare, limits.None, limits.All);

    // A proposal of next to nothing is the network's own error, which is always coherent and never matters.
    private static double ShareOf(SharedEnergy proposal) =>
        proposal.Whole.Values.Average() > Limits.Faint ? Math.Max(0, proposal.Share) : 0;

    private static Panel TrustAround(SharedEnergy proposal, (double None, double All) limits) =>
        Cells.Each(proposal.ShareAround(Limits.Neighbourhood.Traces, Limits.Neighbourhood.Windows), share => Trust(share, limits));

    private static Panel WhereNotFaint(BandGather gather, BandSpectra noise)
    {
        var strength = Cells.Ratio(Cells.Total(noise.Power()), gather.Level);
        bool[] noisy = [.. gather.Live.Select((live, trace) => live && TensorPrimitives.Max<float>(strength[trace]) > Limits.Faint)];
        return noise.ToBand(gather.Band.Samples).Keep(noisy);
    }
}
