using System.Numerics.Tensors;

namespace SeisOnnx.Multiples;

/// <summary>SRME within one side of one gather, as over flat layers. Dip makes errors of timing, which only the local matching can follow.</summary>
internal sealed class GatherSrme
{
    /// <summary>The first round predicts too much of each higher order, and the third has that right.</summary>
    public const int Iterations = 3;

    // A gain is tried on this many of the nearest traces.
    private const int TrialTraces = 32;

    private readonly WorkingGather _gather;
    private readonly Panel _reflections;
    private readonly double _period;
    private readonly AdaptiveSubtraction _subtraction;

    // One where there may be reflections, and zero over the direct wave and its bubble.
    private readonly Panel _mute;

    private GatherSrme(MarineGather gather, int[] side, SeaFloor floor)
    {
        _gather = new(gather, side, zeroSeconds: floor.WaveletDelay);
        var data = _gather.Traces;
        _period = FirstArrivals.DominantPeriod(Times(data.Copy(), Mute(floor, period: 8)));
        _mute = Mute(floor, _period);
        _reflections = Times(data.Copy(), _mute);
        var trust = Times(AdaptiveSubtraction.Recorded(data), _mute);
        floor.KeepAfterFirstMultiple(trust, i => gather.Offsets[side[i]], floor.WaveletDelay, _gather.Interval, _period * _gather.Interval);
        _subtraction = new(data, trust, _period);
    }

    /// <summary>A gather's surface multiples. They are zero if it has too few traces.</summary>
    /// <param name="gather">Before NMO.</param>
    /// <param name="floor">Its sea floor.</param>
    /// <param name="gainPower">The power of time by which it was multiplied, less 0.5 for a point source.</param>
    /// <param name="iterations">Rounds of prediction.</param>
    public static Panel Multiples(MarineGather gather, SeaFloor floor, double gainPower, int iterations = Iterations)
    {
        var multiples = gather.Traces.Blank();
        foreach (int[] side in gather.Sides())
        {
            var srme = new GatherSrme(gather, side, floor);
            srme._gather.PutBack(srme._subtraction.MatchLocally(srme.Predict(gainPower, iterations)), multiples);
        }
        return multiples;
    }

    /// <summary>The power, in steps of a half, with which one filter removes most from some gathers. It is zero unless another is clearly better.</summary>
    public static double FindGainPower(IEnumerable<MarineGather> gathers, SeaFloor floor)
    {
        var thresholds = CalibrationThresholds.Default;
        GatherSrme[] trials =
        [
            .. gathers.SelectMany(gather =>
                gather.Sides().Take(1).Select(side => new GatherSrme(gather, [.. side.Take(TrialTraces)], floor))
            ),
        ];
        // A gain shows only in how the multiples of different times compare.
        if (trials.All(trial => trial._reflections.Samples * trial._gather.Interval < 3 * floor.Shallowest))
        {
            return 0;
        }
        double Score(double power) => trials.Select(trial => trial._subtraction.Score(trial.Predict(power, 2))).Average();
        var scores = Enumerable.Range(-1, 7).Select(halves => halves / 2.0).ToDictionary(power => power, Score);
        var (best, score) = scores.MinBy(trial => trial.Value);
        return score < thresholds.SomethingRemoved && score < (1 + thresholds.WorthOfGain) * scores[0] ? best : 0;
    }

    private static Panel Times(Panel traces, Panel factors)
    {
        TensorPrimitives.Multiply(traces.Values, factors.Values, traces.Values);
        return traces;
    }

    private Panel Predict(double gainPower, int iterations)
    {
        int samples = _reflections.Samples;
        Panel Gained(Panel traces, double power)
        {
            float[] gain = [.. Enumerable.Range(0, samples).Select(t => (float)Math.Pow(Math.Max(2.0 * t / samples, 1 / 30.0), power))];
            var gained = traces.Blank();
            for (int trace = 0; trace < traces.Count; trace++)
            {
                TensorPrimitives.Multiply(traces[trace], gain, gained[trace]);
            }
            return gained;
        }
        var convolution = new FlatLayerConvolution(Gained(_reflections, -gainPower), _gather.WaterTimes, _gather.Spacing, _period);
        Panel? multiples = null;
        for (int iteration = 0; iteration < iterations; iteration++)
        {
            var primaries = multiples is null ? null : Gained(_reflections.Minus(multiples), -gainPower);
            multiples = _subtraction.MatchWhole(Gained(convolution.Predict(primaries, samples), gainPower), multiples);
        }
        return multiples!;
    }

    // Up to the sea floor's hyperbola at the speed of water, which the direct wave joins at far offsets.
    private Panel Mute(SeaFloor floor, double period)
    {
        var mute = _gather.Traces.Blank();
        mute.Values.AsSpan().Fill(1);
        double apex = Math.Max(0, 0.98 * (floor.Shallowest - floor.WaveletDelay) / _gather.Interval - 1.2 * period);
        for (int trace = 0; trace < mute.Count; trace++)
        {
            SeaFloor.FadeIn(mute[trace], double.Hypot(apex, _gather.WaterTimes[trace]), 0.5 * period);
        }
        return mute;
    }
}
