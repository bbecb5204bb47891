using System.Numerics.Tensors;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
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

/// <param name="Rule">How much there is.</param>
/// <param name="IsAmbient">Whether it does not know the shot: it is there before the shot's waves and long after them.</param>
/// <param name="HighestHz">Of the bursts.</param>
internal sealed record SwellEvidence(SwellRule Rule, bool IsAmbient, double HighestHz)
{
    public bool ProvesAmbientSwell => IsAmbient && Rule >= SwellRule.Bursts;
}

/// <summary>Where a gather may be cleaned of swell, from zero to one for each frequency of each cell.</summary>
/// <param name="Allowed">As far as what would go is not coherent.</param>
/// <param name="Certain">Coherent or not, as it cannot be a reflection.</param>
/// <param name="IsWidespread">Whether a burst that starts a trace is one of many, and so no first arrival.</param>
internal sealed record SwellMask(Panel Allowed, Panel Certain, bool IsWidespread);

/// <summary>
/// Finds swell as low frequencies that are far louder than on the quiet traces to both sides, and that are either out of step with the traces
/// around them, or below the reflections' band and unaware of the shot. Low frequency and strength alone count for nothing.
/// </summary>
internal sealed class SwellBursts
{
    private const int SmoothedWindows = 2;

    private static readonly SwellThresholds Limits = SwellThresholds.Default;

    private readonly Panel _power;
    private readonly Panel _quiet;
    private readonly Panel _searched;
    private readonly Panel _bursts;
    private readonly Panel _lowBursts;
    private readonly double _signalHz;
    private readonly int _noiseBins;
    private readonly bool _lineHasSwell;

    /// <param name="gather">The low band.</param>
    /// <param name="cone">Where the slow waves lie, which is not searched.</param>
    /// <param name="lineHasSwell">Whether the line is known to have ambient swell, which this gather then need not prove.</param>
    public SwellBursts(BandGather gather, Cone? cone, bool lineHasSwell)
    {
        _lineHasSwell = lineHasSwell;
        _power = QuietTraces.WithoutCoupling(Cells.Smoothed(gather.Power, SmoothedWindows), gather.Live);
        _quiet = QuietTraces.Power(_power, gather.Live);
        _searched = Cells.Each(gather.WindowsInside(cone), inside => inside > 0 ? 0 : 1).Keep(gather.Live);
        float floor = Limits.Floor * Statistics.Median<float>(Subsample.Evenly(Cells.Total(_power).Values, 255));
        _noiseBins = BinsBelowTheSignal(gather);
        var excess = _quiet.Blank();
        TensorPrimitives.MultiplyAdd(_quiet.Values, -Limits.Louder, _power.Values, excess.Values);
        TensorPrimitives.Max(excess.Values, 0, excess.Values);
        var quietLevel = Cells.Each(Cells.Total(_quiet), power => power + floor);
        _signalHz = Cells.MeanHertz(Cells.Spectrum(_quiet, Cells.Each(quietLevel, level => 1 / (level + Cells.Silence))));

        var loud = Cells.Product(Loud(excess, quietLevel), Lasting(gather.Power));
        var low = Cells.Product(loud, Cells.Each(Cells.MeanHertz(excess), hertz => hertz < Limits.LowBurst * _signalHz ? 1 : 0));
        var unshared = Unshared(gather, loud, excess);
        var all = low.Blank();
        TensorPrimitives.Max<float>(low.Values, unshared.Values, all.Values);
        bool isAmbient = IsAmbient(gather, all, excess);
        // Low bursts that do not know the shot are swell even if several channels share them.
        _lowBursts = isAmbient ? low : Cells.Product(low, unshared);
        // In the reflections' own band, a few loud traces may be the source's doing, and their reflections would go with them.
        _bursts = isAmbient && (lineHasSwell || ShareOf(all, Limits.BadChannels) >= Limits.Widespread.None) ? all : _lowBursts;

        double share = ShareOf(_bursts);
        var rule =
            share >= Limits.Widespread.All ? SwellRule.Widespread
            : _noiseBins > 0 ? SwellRule.BelowTheSignal
            : share >= Limits.Proof ? SwellRule.Bursts
            : share > 0 ? SwellRule.Hints
            : SwellRule.None;
        Evidence = new(rule, rule != SwellRule.None && (isAmbient || lineHasSwell), gather.Scale * HighestHz(excess));
    }

    public SwellEvidence Evidence { get; }

    /// <summary>
    /// Several channels can share ambient swell, so coherence does not speak against it where it cannot be a reflection: at a low burst in
    /// the frequencies that the quiet traces lack, and below the reflections' band on its flanks, or anywhere on a line that has swell.
    /// </summary>
    /// <param name="everywhere">Whether what is not coherent may go without a burst to prove it.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public SwellMask Mask(bool everywhere)
    {
        static float[] Near(Panel bursts, (int Traces, int Windows) reach) =>
            Cells.Each(Cells.Pooled(bursts, reach.Traces, reach.Windows), share => Math.Min(1, 8 * share)).Values;
        var ambient = Evidence.IsAmbient ? _lowBursts : _lowBursts.Blank();
        float[] atABurst = Near(_bursts, Limits.AtABurst);
        float[] atAmbient = Near(ambient, Limits.AtABurst);
        float[] onItsFlanks = Near(ambient, Limits.Flanks);
        float anywhere = everywhere ? 1 : Cells.Ramp(ShareOf(_bursts), Limits.Widespread.None, Limits.Widespread.All);
        double edgeHz = Limits.SignalEdge * _signalHz;
        var belowTheSignal = Cells.Lanes(bin =>
            Evidence.IsAmbient ? Cells.Ramp(edgeHz - Cells.Hertz(bin), -Cells.Hertz(0), Cells.Hertz(0)) : 0
        );
        var unshared = Cells.Lanes(bin => bin < _noiseBins ? 1 : 0);

        var mask = new SwellMask(_power.Blank(), _power.Blank(), Evidence.Rule == SwellRule.Widespread);
        var ratios = Cells.Vectors(Cells.Ratio(_power, _quiet));
        var allowed = Cells.Vectors(mask.Allowed);
        var certain = Cells.Vectors(mask.Certain);
        for (int cell = 0; cell < ratios.Length; cell++)
        {
            var loud = Cells.Ramp(ratios[cell], Limits.BesideABurst.None, Limits.BesideABurst.All);
            var around = Vector512.MaxNative(unshared, Vector512.Create(Math.Max(anywhere, onItsFlanks[cell])));
            certain[cell] = Vector512.MaxNative((_lineHasSwell ? 1 : onItsFlanks[cell]) * belowTheSignal, atAmbient[cell] * loud);
            allowed[cell] = Vector512.MaxNative(around, atABurst[cell] * loud);
        }
        return mask;
    }

    private Panel Unshared(BandGather gather, Panel bursts, Panel excess)
    {
        if (!bursts.Values.Contains(1))
        {
            return bursts;
        }
        var weights = Cells.Ratio(excess, Cells.Spread(Cells.Total(_power)));
        var balanced = gather.Spectra.Over(Cells.Smoothed(gather.Power));
        var shared = SharedEnergy.AlongAnyDip(balanced, gather.Live).Total(weights);
        return Cells.Product(bursts, Cells.Each(shared.ShareAround(traces: 1, windows: 2), share => share < Limits.MostShared ? 1 : 0));
    }

    // A sliver beside the cone must not speak for the whole gather.
    private double ShareOf(Panel bursts, int leftOut = 0) =>
        Enumerable.Range(0, bursts.Traces).Select(trace => TensorPrimitives.Sum<float>(bursts[trace])).OrderDescending().Skip(leftOut).Sum()
        / Math.Max(TensorPrimitives.Sum<float>(_searched.Values), _searched.Values.Length / 4.0);

    // What the shot sets off comes after it and dies away. Swell is as strong ahead of any ground roll, or late, as it is between.
    private bool IsAmbient(BandGather gather, Panel bursts, Panel excess)
    {
        var noise = Cells.Product(Cells.Total(excess), bursts).Combine(1, Cells.Total(gather.Power, 0, _noiseBins), 1);
        double Mean(Func<int, int, bool> within, int leftOut)
        {
            double[] sums = new double[noise.Traces];
            int cells = 0;
            for (int trace = 0; trace < noise.Traces; trace++)
            {
                for (int window = 0; window < noise.Samples; window++)
                {
                    if (_searched[trace][window] > 0 && within(trace, window))
                    {
                        sums[trace] += noise[trace][window];
                        cells++;
                    }
                }
            }
            return sums.OrderDescending().Skip(leftOut).Sum() / Math.Max(1, cells);
        }
        bool IsLate(int trace, int window) => window >= noise.Samples / 2;
        bool IsAhead(int trace, int window) =>
            gather.OffsetsMetres?[trace] > ConeThresholds.Default.FastestMetresPerSecond * gather.SecondsAt(window + SmoothedWindows + 1);
        double between = Mean((trace, window) => !IsLate(trace, window) && !IsAhead(trace, window), leftOut: 0);
        return Math.Max(Mean(IsAhead, Limits.BadChannels), Mean(IsLate, Limits.BadChannels)) > Limits.Persists * between;
    }

    // In a rough sea no channel is quiet. The noise then shows as the lowest frequencies, in which the whole gather shares nothing.
    private int BinsBelowTheSignal(BandGather gather)
    {
        double[] whole = Cells.Spectrum(gather.Power, Cells.Ratio(_searched, gather.Level));
        // Background noise that is as strong at all frequencies is no swell.
        double least = Limits.OverTheBackground.Factor * whole[Limits.OverTheBackground.Bins..Limits.CouplingBins.End].Min();
        if (whole[..Limits.BurstBins].Sum() <= Limits.BelowTheSignal * whole.Sum() || whole[..Limits.OverTheBackground.Bins].Max() < least)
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
        return hasSignal && whole[..bins].Sum() > Limits.BelowTheSignal * whole.Sum() && whole[..bins].Max() > least ? bins : 0;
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

    private Panel Loud(Panel excess, Panel quietLevel)
    {
        var low = Cells.Total(excess, 0, Limits.BurstBins);
        low = Cells.Product(low, Cells.Each(Cells.Ratio(low, Cells.Total(excess)), share => share > Limits.LowShare ? 1 : 0));
        var loudness = Cells.Ratio(low, quietLevel);
        return Cells.Product(Cells.Each(loudness, ratio => ratio > Limits.Worthwhile ? 1 : 0), _searched);
    }

    private double HighestHz(Panel excess)
    {
        double[] spectrum = Cells.Spectrum(excess, Cells.Ratio(_bursts, Cells.Total(excess)));
        // Bursts can be 30 dB above the signal, so their faint tail matters too.
        return Math.Min(LowBand.TopHz, 1.4 * Math.Max(LowBand.HighestHz(spectrum), Cells.Hertz(_noiseBins)));
    }
}
