using System.Numerics.Tensors;
using SeisOnnx.Signal;

namespace SeisOnnx.Cleaning;

/// <summary>A noise on the low band, and the share of what the network would have removed that was coherent.</summary>
internal sealed record BandNoise(Panel Noise, double CoherentShare);

/// <summary>
/// The network proposes what to remove, and this decides. Ground roll must lie in the line's cone, and its part along reflection dips is given
/// back. Swell must lie at bursts. Wherever much of either is coherent, less of it is removed.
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
        return new(Watched(gather, noise.Minus(coherent), predicted, Limits.CoherentInCone), ShareOf(predicted));
    }

    /// <param name="gather">The low band.</param>
    /// <param name="proposed">What the network would remove from it.</param>
    /// <param name="line">Its cone and its swell's band.</param>
    /// <param name="bursts">Where the gather has swell, or null to clean everywhere outside the cone.</param>
    public static BandNoise Swell(BandGather gather, Panel proposed, LineNoise line, SwellBursts? bursts)
    {
        var allowed = bursts?.Allowed();
        var outside = proposed.Minus(Cells.Product(proposed, gather.Inside(line.Cone)));
        var noise = BandSpectra.Of(Below(outside, line.SwellHighestHz / gather.Scale));
        // The neighbours are compared before the bursts are picked out, which would hide what they share.
        var shared = SharedEnergy.AlongAnyDip(noise.Over(Cells.Spread(gather.Level)), gather.Live);
        var band = Watched(gather, allowed is null ? noise : noise.Times(allowed), shared.Total(), Limits.Coherent);
        // None of it is given back, so the whole gather's verdict counts too.
        double share = ShareOf(shared.Total(allowed));
        TensorPrimitives.Multiply(band.Values, Trust(share, Limits.Coherent), band.Values);
        // Amid widespread swell, a burst that starts a trace is one of many.
        for (int trace = 0; trace < band.Traces && bursts?.Evidence.Rule != SwellRule.Widespread; trace++)
        {
            FirstBreaks.SpareInLowBand(gather.Band[trace], band[trace]);
        }
        return new(band, share);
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

    private static Panel Watched(BandGather gather, BandSpectra noise, SharedEnergy proposal, (double None, double All) limits)
    {
        var coherent = proposal.ShareAround(Limits.Neighbourhood.Traces, Limits.Neighbourhood.Windows);
        noise = noise.Times(Cells.Spread(Cells.Each(coherent, share => Trust(share, limits))));
        var strength = Cells.Ratio(Cells.Total(noise.Power()), gather.Level);
        bool[] noisy = [.. gather.Live.Select((live, trace) => live && TensorPrimitives.Max<float>(strength[trace]) > Limits.Faint)];
        return noise.ToBand(gather.Band.Samples).Keep(noisy);
    }
}
