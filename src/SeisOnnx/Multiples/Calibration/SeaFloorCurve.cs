using SeisOnnx.Numerics;
using SeisOnnx.Signal;

namespace SeisOnnx.Multiples;

/// <summary>
/// The sea floor's reflection on the near traces: its peak comes at t(x) = delay + sqrt(t0^2 + (x / 1500)^2), and its size falls as a power of
/// that root. Both are needed to carry traces into the gap at the near offsets, above all in shallow water.
/// </summary>
/// <param name="Delay">Of the wavelet's peak after the shot, in samples.</param>
/// <param name="ZeroOffsetTime">t0, in samples.</param>
/// <param name="Decay">The power.</param>
internal sealed record SeaFloorCurve(double Delay, double ZeroOffsetTime, double Decay)
{
    private const int MostShots = 48;

    private static readonly CalibrationThresholds Thresholds = CalibrationThresholds.Default;

    /// <summary>Null if no such reflection can be followed.</summary>
    public static SeaFloorCurve? Of(MarineLine line)
    {
        var arrivals = new FirstArrivals(line);
        double nearest = line.Shots.SelectMany(shot => shot.Offsets.Where((_, i) => shot.Live[i])).Select(Math.Abs).DefaultIfEmpty().Min();
        // Farther out, refractions and the critical angle bend the curve.
        double farthest = Math.Max(nearest + 12 * line.Spacing, 1.3 * arrivals.SeaFloor / line.WaterTime(1));
        // Shots from the middle of the line, over twice the distance that their midpoints span.
        double centre = line.Shots[line.Shots.Count / 2].Position;
        var shots = Subsample.Evenly([.. line.Shots.Where(shot => Math.Abs(shot.Position - centre) <= farthest)], MostShots);
        Pick[] picks = [.. shots.SelectMany(shot => Follow(line, arrivals, shot, farthest))];
        if (picks.Length == 0)
        {
            return null;
        }
        double midpoint = picks.Average(pick => pick.Midpoint);
        double stationTime = line.WaterTime(line.Spacing);
        var byOffset = picks.GroupBy(pick => Math.Floor(pick.Offset / stationTime + 0.3)).OrderBy(offset => offset.Key);
        Pick[] curve = [.. byOffset.Select(offset => AtMidpoint([.. offset], midpoint, arrivals.Period))];
        return curve.Length >= Thresholds.CurveOffsets ? Fit(curve, arrivals.Period) : null;
    }

    // Reads one offset off at a midpoint, by a straight line through the picks near it. That cancels the sea floor's dip.
    private static Pick AtMidpoint(Pick[] picks, double midpoint, double period)
    {
        double usual = Statistics.Median(picks.Select(pick => pick.Time));
        var sound = picks.Where(pick => Math.Abs(pick.Time - usual) < 2 * period);
        Pick[] near = [.. sound.OrderBy(pick => Math.Abs(pick.Midpoint - midpoint)).Take(Math.Max(3, picks.Length / 3))];
        var floor = LeastSquares.Line([.. near.Select(pick => pick.Midpoint)], [.. near.Select(pick => pick.Time)], damping: 1e-6);
        return new(midpoint, near.Average(pick => pick.Offset), floor.At(midpoint), near.Average(pick => pick.Size));
    }

    // The envelope's first large peak, from the nearest trace of one side outward.
    private static List<Pick> Follow(MarineLine line, FirstArrivals arrivals, LineShot shot, double farthest)
    {
        int[] chosen = [.. shot.Outward().Where(i => Math.Abs(shot.Offsets[i]) <= farthest)];
        var recorded = shot.Read().Take(chosen);
        int power = Amplitudes.Normalize(recorded, [.. chosen.Select(_ => true)]);
        var traces = new Panel(1, chosen.Length, line.SamplesFromZero);
        foreach (var (i, trace) in chosen.Index())
        {
            Resampling.Read(recorded[i], -line.Delay, 1, traces[i]);
            arrivals.Mute(traces[i], shot.Offsets[trace]);
        }
        var envelopes = SeaFloorPicker.EnvelopeOf(traces);
        List<Pick> picks = [];
        for (int i = 0; i < chosen.Length && traces.Samples > 2; i++)
        {
            float[] envelope = [.. envelopes[i]];
            double offset = line.WaterTime(shot.Offsets[chosen[i]]);
            // The reflection's slope lies between none and water's.
            int expected =
                picks.Count == 0
                    ? Thresholds.FollowedSeaFloor.Onset(envelope)
                    : (int)Math.Round(picks[^1].Time + 0.5 * (offset - picks[^1].Offset));
            int peak = Climb(envelope, expected);
            double bend = envelope[peak - 1] - 2 * envelope[peak] + envelope[peak + 1];
            if (!(bend < 0))
            {
                break;
            }
            double time = peak + 0.5 * (envelope[peak - 1] - envelope[peak + 1]) / bend;
            picks.Add(new(shot.Position + shot.Offsets[chosen[i]] / 2, offset, time, Math.ScaleB(envelope[peak], power)));
        }
        return picks;
    }

    // The nearest peak, in either direction, that has a sample on each side.
    private static int Climb(float[] envelope, int start)
    {
        int last = envelope.Length - 2;
        int t = Math.Clamp(start, 1, last);
        while (t > 1 && t < last && Math.Max(envelope[t - 1], envelope[t + 1]) > envelope[t])
        {
            t += envelope[t + 1] > envelope[t - 1] ? 1 : -1;
        }
        return t;
    }

    // Scans t0. For each, the best delay is the mean of what the hyperbola leaves.
    private static SeaFloorCurve? Fit(Pick[] picks, double period)
    {
        const int Steps = 400;
        double DelayAt(double zero) => picks.Average(pick => pick.Time - double.Hypot(zero, pick.Offset));
        double Misfit(double zero)
        {
            double delay = DelayAt(zero);
            return Math.Sqrt(picks.Average(pick => Math.Pow(pick.Time - delay - double.Hypot(zero, pick.Offset), 2)));
        }
        double longest = picks[0].Time + period;
        double best = Enumerable.Range(1, Steps).Select(i => longest * i / Steps).MinBy(Misfit);
        if (!(Misfit(best) < Thresholds.CurveMisfitPeriods * period))
        {
            return null;
        }
        double[] logTimes = Array.ConvertAll(picks, pick => Math.Log(double.Hypot(best, pick.Offset)));
        double[] logSizes = Array.ConvertAll(picks, pick => Math.Log(pick.Size + 1e-300));
        double decay = -LeastSquares.Line(logTimes, logSizes, damping: 1e-9).Slope;
        return new(DelayAt(best), best, Math.Clamp(decay, 0, Thresholds.MostDecay));
    }

    // The midpoint is in metres, and the offset in samples of water time.
    private readonly record struct Pick(double Midpoint, double Offset, double Time, double Size);
}
