using System.Numerics.Tensors;
using System.Runtime.CompilerServices;
using SeisOnnx.Numerics;

namespace SeisOnnx.Cleaning;

/// <summary>How much swell a gather shows, from least to most.</summary>
internal enum SwellRule
{
    None,

    /// <summary>Too few bursts to prove it, unless the line has swell.</summary>
    Hints,

    Bursts,

    /// <summary>All channels have frequencies below the signal's, which they do not share.</summary>
    BelowTheSignal,

    /// <summary>So many bursts that the quiet traces have some too.</summary>
    Widespread,
}

internal sealed record SwellEvidence(SwellRule Rule, double HighestHz);

/// <summary>
/// Finds swell as what neighbouring channels do not share: low frequencies that are far louder than on the quiet traces to both sides, and
/// out of step with the traces around them. Low frequency and strength alone count for nothing.
/// </summary>
internal sealed class SwellBursts
{
    private static readonly SwellThresholds Limits = SwellThresholds.Default;

    private readonly Panel _power;
    private readonly Panel _quiet;
    private readonly Panel _bursts;
    private readonly Panel _searched;
    private readonly double _share;
    private readonly int _noiseBins;

    /// <param name="gather">The low band.</param>
    /// <param name="cone">Where the slow waves lie, which is not searched.</param>
    public SwellBursts(BandGather gather, Cone? cone)
    {
        var recorded = gather.Power;
        _power = WithoutCoupling(Cells.Smoothed(recorded, windows: 2), gather.Live);
        _quiet = Quiet(_power, gather.Live);
        _searched = Cells.Each(gather.WindowsInside(cone), inside => inside > 0 ? 0 : 1).Keep(gather.Live);
        var excess = _power.Copy().Combine(1, _quiet, -Limits.Louder);
        TensorPrimitives.Max(excess.Values, 0, excess.Values);
        _bursts = Cells.Product(Loud(excess), Lasting(recorded));
        if (_bursts.Values.Contains(1))
        {
            var weights = Cells.Ratio(excess, Cells.Spread(Cells.Total(_power)));
            var balanced = gather.Spectra.Over(Cells.Smoothed(recorded));
            var shared = SharedEnergy.AlongAnyDip(balanced, gather.Live).Total(weights).ShareAround(traces: 1, windows: 2);
            _bursts = Cells.Product(_bursts, Cells.Each(shared, share => share < Limits.MostShared ? 1 : 0));
        }
        // A sliver beside the cone must not speak for the whole gather.
        _share = _bursts.Values.Sum() / Math.Max(_searched.Values.Sum(), _searched.Values.Length / 4.0);
        _noiseBins = BinsBelowTheSignal(gather);

        var rule =
            _share >= Limits.Widespread.All ? SwellRule.Widespread
            : _noiseBins > 0 ? SwellRule.BelowTheSignal
            : _share >= Limits.Proof ? SwellRule.Bursts
            : _share > 0 ? SwellRule.Hints
            : SwellRule.None;
        Evidence = new(rule, gather.Scale * HighestHz(excess));
    }

    public SwellEvidence Evidence { get; }

    /// <summary>For each frequency of each cell, from zero to one, how far it may be cleaned.</summary>
    public Panel Allowed()
    {
        float everywhere = Cells.Ramp(_share, Limits.Widespread.None, Limits.Widespread.All);
        var beside = Cells.Pooled(_bursts, traces: 2, windows: 3);
        var allowed = Cells.Ratio(_power, _quiet);
        for (int cell = 0; cell < beside.Values.Length; cell++)
        {
            float near = Math.Min(1, 8 * beside.Values[cell]);
            foreach (ref float value in allowed.Values.AsSpan(cell * Cells.Bins, Cells.Bins))
            {
                value = Math.Max(everywhere, near * Cells.Ramp(value, Limits.BesideABurst.None, Limits.BesideABurst.All));
            }
            allowed.Values.AsSpan(cell * Cells.Bins, _noiseBins).Fill(1);
        }
        return allowed;
    }

    // A channel that is louder at all frequencies and all times is only coupled better, or nearer to the source.
    private static Panel WithoutCoupling(Panel power, bool[] live)
    {
        var high = Cells.Total(power, Limits.CouplingBins.First, Limits.CouplingBins.End);
        TensorPrimitives.Add(high.Values, Cells.Silence, high.Values);
        TensorPrimitives.Log(high.Values, high.Values);
        var usual = Cells.Across(high.Keep(live), -Limits.ReachTraces, Limits.ReachTraces);
        for (int trace = 0; trace < power.Traces; trace++)
        {
            int count = live.AsSpan(Math.Max(0, trace - Limits.ReachTraces)..Math.Min(live.Length, trace + Limits.ReachTraces + 1))
                .Count(true);
            TensorPrimitives.MultiplyAdd(usual[trace], -1f / Math.Max(1, count), high[trace], high[trace]);
            float gain = MathF.Exp(-Math.Clamp(Statistics.Median<float>(high[trace]), -7, 7));
            TensorPrimitives.Multiply(power[trace], gain, power[trace]);
        }
        return power;
    }

    // The second lowest power on each side, as the lowest may be a weak channel's; and of the two sides the higher, as arrivals fade with offset.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static Panel Quiet(Panel power, bool[] live)
    {
        var quiet = power.Blank();
        float[] lowest = new float[power.Samples];
        float[] second = new float[power.Samples];
        float[] larger = new float[power.Samples];
        int[] traces = [.. Enumerable.Range(0, power.Traces).Where(trace => live[trace])];
        for (int i = 0; i < traces.Length; i++)
        {
            int[][] sides =
            [
                traces[Math.Max(0, i - Limits.ReachTraces)..i],
                traces[(i + 1)..Math.Min(traces.Length, i + 1 + Limits.ReachTraces)],
            ];
            foreach (int[] side in sides.Where(side => side.Length >= 2))
            {
                Array.Fill(lowest, float.MaxValue);
                Array.Fill(second, float.MaxValue);
                foreach (int other in side)
                {
                    TensorPrimitives.MaxNumber(lowest, power[other], larger);
                    TensorPrimitives.MinNumber<float>(second, larger, second);
                    TensorPrimitives.MinNumber(lowest, power[other], lowest);
                }
                TensorPrimitives.MaxNumber(quiet[traces[i]], second, quiet[traces[i]]);
            }
        }
        return quiet;
    }

    // In a rough sea no channel is quiet. The noise then shows as the lowest frequencies, in which the whole gather shares nothing.
    private int BinsBelowTheSignal(BandGather gather)
    {
        var weights = Cells.Spread(Cells.Ratio(_searched, gather.Level));
        double[] whole = Cells.Spectrum(Cells.Product(gather.Power, weights));
        if (whole[..Limits.BurstBins].Sum() <= Limits.BelowTheSignal * whole.Sum())
        {
            return 0;
        }
        var energy = SharedEnergy.AlongAnyDip(gather.Spectra.Over(Cells.Spread(gather.Level)), gather.Live);
        double[] shared = Cells.Spectrum(energy.Shared);
        double[] paired = Cells.Spectrum(energy.Whole);
        int peak = shared.IndexOf(shared.Max());
        bool IsNoise(int bin) => 2 * Cells.Hertz(bin) <= Cells.Hertz(peak) && shared[bin] < Limits.Unshared * paired[bin];
        int bins = Enumerable.Range(0, Limits.BurstBins).TakeWhile(IsNoise).Count();
        bool hasSignal = shared[peak] > Limits.Unshared * paired[peak];
        return hasSignal && whole[..bins].Sum() > Limits.BelowTheSignal * whole.Sum() ? bins : 0;
    }

    // A steep arrival is alone on its trace at its time too, but it is over at once.
    private static Panel Lasting(Panel recorded)
    {
        var low = Cells.Total(recorded, 0, Limits.BurstBins);
        var lasting = Cells.Along(low, Limits.Lasts.Windows, 1);
        for (int trace = 0; trace < low.Traces; trace++)
        {
            for (int window = 0; window < low.Samples; window++)
            {
                float before = low[trace][Math.Max(1, window - Limits.Lasts.Windows)];
                float after = low[trace][Math.Min(low.Samples - 2, window + Limits.Lasts.Windows)];
                lasting[trace][window] = Math.Min(before, after) > Limits.Lasts.Share * lasting[trace][window] ? 1 : 0;
            }
        }
        return lasting;
    }

    private Panel Loud(Panel excess)
    {
        float floor = Limits.Floor * Statistics.Median<float>(Subsample.Evenly(Cells.Total(_power).Values, 255));
        var low = Cells.Total(excess, 0, Limits.BurstBins);
        low = Cells.Product(low, Cells.Each(Cells.Ratio(low, Cells.Total(excess)), share => share > Limits.LowShare ? 1 : 0));
        var loudness = Cells.Ratio(low, Cells.Each(Cells.Total(_quiet), power => power + floor));
        return Cells.Product(Cells.Each(loudness, ratio => ratio > Limits.Worthwhile ? 1 : 0), _searched);
    }

    private double HighestHz(Panel excess)
    {
        double[] spectrum = new double[Cells.Bins];
        for (int cell = 0; cell < _bursts.Values.Length; cell++)
        {
            var own = excess.Values.AsSpan(cell * Cells.Bins, Cells.Bins);
            for (int bin = 0; bin < Cells.Bins && _bursts.Values[cell] > 0; bin++)
            {
                spectrum[bin] += own[bin] / TensorPrimitives.Sum<float>(own);
            }
        }
        // Bursts can be 30 dB above the signal, so their faint tail matters too.
        return Math.Min(LowBand.TopHz, 1.4 * Math.Max(LowBand.HighestHz(spectrum), Cells.Hertz(_noiseBins)));
    }
}
