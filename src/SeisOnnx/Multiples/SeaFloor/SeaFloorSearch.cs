using System.Numerics.Tensors;

namespace SeisOnnx.Multiples;

/// <summary>Whether a gather's first reflection is curved as it was recorded, or has been flattened by NMO.</summary>
internal enum Curvature
{
    Unknown,
    Curved,
    Flat,
}

/// <summary>One gather's sea floor.</summary>
/// <param name="Seconds">When its reflection first peaks, at zero offset.</param>
/// <param name="DelaySeconds">What that time has beyond the water layer's period: the wavelet's delay. Zero unless it is confirmed.</param>
/// <param name="Confirmed">Whether its multiple was found, reversed, at twice the time.</param>
/// <param name="Curvature">Of the reflection.</param>
internal sealed record SeaFloorPick(double Seconds, double DelaySeconds, bool Confirmed, Curvature Curvature);

/// <summary>Finds the sea floor in a recorded gather: the first reflection that rises out of quiet water, and has a multiple at twice its time.</summary>
internal sealed class SeaFloorSearch(WorkingGather gather)
{
    private static readonly SeaFloorThresholds Thresholds = SeaFloorThresholds.Default;

    private readonly NearTraces _near = new(gather);

    /// <summary>Null if the gather has no traces to search, or no reflection.</summary>
    /// <param name="gather">The gather.</param>
    /// <param name="headerSeconds">The time that the headers' water depth implies. Only a confirmed pick overrules it.</param>
    public static SeaFloorPick? Find(MarineGather gather, double? headerSeconds = null)
    {
        var search = Of(gather);
        var stated = headerSeconds is { } seconds ? search?.Near(seconds) : null;
        if (stated is { Confirmed: true })
        {
            return stated;
        }
        var found = search?.First();
        return found is { Confirmed: true } ? found : stated ?? found;
    }

    /// <summary>A known time, with what the reflection there shows. It is confirmed if it is that reflection's, with or without the wavelet's delay.</summary>
    public static SeaFloorPick? At(MarineGather gather, double seconds)
    {
        if (Of(gather)?.Near(seconds) is not { } pick)
        {
            return null;
        }
        double period = pick.Seconds - pick.DelaySeconds;
        bool confirmed = pick.Confirmed && seconds >= (1 - Thresholds.Tolerance) * period;
        return new(seconds, confirmed ? Math.Clamp(seconds - period, 0, pick.DelaySeconds) : 0, confirmed, pick.Curvature);
    }

    private static SeaFloorSearch? Of(MarineGather gather) =>
        gather.Sides() is [var side, ..] ? new(new WorkingGather(gather, side)) : null;

    private SeaFloorPick? First()
    {
        Arrival[] reflections = [.. _near.Arrivals.Where(arrival => arrival.Slope < Thresholds.DirectSlope)];
        double least = Thresholds.LeastShare * reflections.Select(arrival => arrival.Size).DefaultIfEmpty().Max();
        bool Jumps(Arrival arrival) =>
            reflections
                .Where(other => other.Time > 0.4 * arrival.Time && other.Time < arrival.Time - 3 * _near.Period)
                .All(other => arrival.Size > Thresholds.Jump * other.Size);
        Arrival[] onsets = Array.FindAll(reflections, arrival => arrival.Size > least && Jumps(arrival));
        // A steep onset is either the bubble or a shallow sea floor. It is the bubble if a clear one is as strong, or is far later and has a multiple.
        bool Overrules(Arrival arrival) =>
            Thresholds.Jump * arrival.Size > onsets[0].Size || (arrival.Time > 4 * onsets[0].Time && Describe(arrival).Confirmed);
        Arrival[] clear = Array.FindAll(onsets, arrival => arrival.Slope < Thresholds.ReflectionSlope && Overrules(arrival));
        var candidates = clear.Length > 0 ? clear : onsets;
        foreach (var arrival in candidates)
        {
            var pick = Describe(arrival);
            if (pick.Confirmed || arrival.Size >= Thresholds.StrongShare * candidates.Max(other => other.Size))
            {
                return pick;
            }
        }
        return null;
    }

    private SeaFloorPick Near(double seconds)
    {
        double expected = double.Hypot(seconds / gather.Interval, _near.Offset);
        double early = (1 - Thresholds.Tolerance) * expected - _near.Period;
        double late = (1 + Thresholds.Tolerance) * expected + Thresholds.LongestDelaySeconds / gather.Interval;
        Arrival[] around = [.. _near.Arrivals.Where(arrival => arrival.Time >= early && arrival.Time <= late)];
        var first = around.FirstOrDefault(arrival => arrival.Size >= 0.5 * around.Max(other => other.Size));
        return first is null ? new(seconds, 0, Confirmed: false, Curvature.Unknown) : Describe(first);
    }

    private SeaFloorPick Describe(Arrival arrival)
    {
        var curvature = CurvatureOf(arrival);
        // After NMO, every trace has the times of zero offset.
        double moveout = curvature == Curvature.Flat ? 0 : 1;
        var (correlation, delay) = FindMultiple(arrival, moveout);
        bool confirmed = correlation >= Thresholds.Confirmation;
        delay = confirmed ? delay : 0;
        double period = Apex(arrival.Time - delay, moveout * _near.Offset);
        double time = Math.Max(0, Apex(_near.FirstLobe(arrival) - delay, moveout * _near.Offset) + delay);
        return new(time * gather.Interval, confirmed ? Math.Max(0, time - period) * gather.Interval : 0, confirmed, curvature);
    }

    private static double Apex(double time, double offset) => Math.Sqrt(Math.Max(0, time * time - offset * offset));

    // The best correlation of the reversed reflection with the near traces along its multiple, over the wavelet's delay and the floor's dip.
    private (double Correlation, double Delay) FindMultiple(Arrival arrival, double moveout)
    {
        double before = 1.5 * _near.Period;
        int length = (int)(5 * _near.Period);
        float[] pilot = _near.Stack(arrival, before, length);
        int[] traces = _near.OutTo(_near.Offset + 3 * _near.Period, most: 16);
        double slack = 0.02 * arrival.Time;
        double longest = Math.Min(Thresholds.LongestDelaySeconds / gather.Interval + slack, arrival.Time - moveout * _near.Offset);
        (double Correlation, double Delay) best = (0, 0);
        for (double delay = -0.5 * _near.Period - slack; delay < longest; delay += _near.Period / 10)
        {
            double period = Apex(arrival.Time - delay, moveout * _near.Offset);
            if (period < 2 * _near.Period)
            {
                // Any closer, and the wavelet's own lobes would pass for the multiple.
                break;
            }
            double dip = arrival.Slope - moveout * _near.Offset / (arrival.Time - delay);
            // A shot's multiple dips twice as much as its primary, and a CMP gather's not at all.
            foreach (double tilt in (ReadOnlySpan<double>)[0, dip, 2 * dip])
            {
                double start = delay - before;
                var window = _near.Along(traces, x => start + double.Hypot(2 * period, x) + tilt * (x - _near.Offset), length);
                double norms = Math.Sqrt(traces.Length) * TensorPrimitives.Norm<float>(pilot) * TensorPrimitives.Norm<float>(window.Values);
                double correlation = -TensorPrimitives.Dot<float>(pilot, NearTraces.Sum(window)) / (norms + 1e-20);
                best = correlation > best.Correlation ? (correlation, delay) : best;
            }
        }
        return best;
    }

    // Stacks the reflection over the offsets in which a hyperbola at the speed of water drops by three periods.
    private Curvature CurvatureOf(Arrival arrival)
    {
        double apex = Math.Max(0.3 * arrival.Time, Apex(arrival.Time, _near.Offset));
        double Drop(double offset) => double.Hypot(apex, offset) - double.Hypot(apex, _near.Offset);
        int[] traces = _near.OutTo(Apex(double.Hypot(apex, _near.Offset) + 3 * _near.Period, apex), most: 24);
        if (Drop(_near.WaterTimes[traces[^1]]) < _near.Period)
        {
            return Curvature.Unknown;
        }
        double Power(double bend, double tilt)
        {
            double start = arrival.Time - _near.Period;
            var window = _near.Along(traces, x => start + bend * Drop(x) + tilt * (x - _near.Offset), (int)(2 * _near.Period));
            return TensorPrimitives.SumOfSquares<float>(NearTraces.Sum(window));
        }
        // Dip may tilt either shape, but by less than they differ.
        double steepest = 0.25 * Drop(_near.WaterTimes[traces[^1]]) / (_near.WaterTimes[traces[^1]] - _near.Offset);
        double Best(double bend) => Enumerable.Range(-4, 9).Max(step => Power(bend, step * steepest / 4));
        double flat = Best(0);
        double curved = ((double[])[0.5, 0.75, 1, 1.3, 1.6]).Max(Best);
        return flat > Thresholds.MoveoutEvidence * curved ? Curvature.Flat
            : curved > Thresholds.MoveoutEvidence * flat ? Curvature.Curved
            : Curvature.Unknown;
    }
}
