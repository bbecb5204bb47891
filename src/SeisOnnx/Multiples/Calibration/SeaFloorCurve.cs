using System.Numerics.Tensors;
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
        // Each offset is read off at one midpoint, by a straight line through its picks. That cancels the sea floor's dip.
        double midpoint = picks.Average(pick => pick.Midpoint);
        Pick AtMidpoint(Pick[] all)
        {
            double usual = all.Select(pick => pick.Time).Order().ElementAt(all.Length / 2);
            var near = all.Where(pick => Math.Abs(pick.Time - usual) < 2 * arrivals.Period)
                .OrderBy(pick => Math.Abs(pick.Midpoint - midpoint))
                .Take(Math.Max(3, all.Length / 3))
                .ToArray();
            double mean = near.Average(pick => pick.Midpoint);
            double dip =
                near.Sum(pick => (pick.Midpoint - mean) * pick.Time) / (near.Sum(pick => Math.Pow(pick.Midpoint - mean, 2)) + 1e-6);
            return new(
                midpoint,
                near.Average(pick => pick.Offset),
                near.Average(pick => pick.Time) + dip * (midpoint - mean),
                near.Average(pick => pick.Size)
            );
        }
        Pick[] curve =
        [
            .. picks
                .GroupBy(pick => Math.Floor(pick.Offset / line.WaterTime(line.Spacing) + 0.3))
                .OrderBy(offset => offset.Key)
                .Select(offset => AtMidpoint([.. offset])),
        ];
        return curve.Length >= 8 && Fit(curve, arrivals) is var fit && fit.Misfit < 0.06 * arrivals.Period
            ? new(fit.Delay, fit.Zero, Math.Clamp(fit.Decay, 0, 2.5))
            : null;
    }

    // The envelope's first large peak, from the nearest trace of one side outward.
    private static Pick[] Follow(MarineLine line, FirstArrivals arrivals, LineShot shot, double farthest)
    {
        int side = shot.Offsets.Count(offset => offset > 0) * 2 >= shot.Offsets.Length ? 1 : -1;
        int[] chosen =
        [
            .. Enumerable
                .Range(0, shot.Offsets.Length)
                .Where(i => shot.Live[i] && side * shot.Offsets[i] >= 0 && side * shot.Offsets[i] <= farthest)
                .OrderBy(i => side * shot.Offsets[i]),
        ];
        var recorded = shot.Read().Take(chosen);
        int power = Amplitudes.Normalize(recorded, [.. chosen.Select(_ => true)]);
        var traces = new Panel(1, chosen.Length, line.SamplesFromZero);
        foreach (var (i, trace) in chosen.Index())
        {
            Resampling.Read(recorded[i], -line.Delay, 1, traces[i]);
            arrivals.Mute(traces[i], shot.Offsets[trace]);
        }
        var size = TraceFilter.Quadrature(traces);
        TensorPrimitives.Hypot<float>(size.Values, traces.Values, size.Values);
        List<Pick> picks = [];
        for (int i = 0; i < chosen.Length && traces.Samples > 2; i++)
        {
            float[] envelope = [.. size[i]];
            double offset = line.WaterTime(shot.Offsets[chosen[i]]);
            float level = 0.25f * TensorPrimitives.Max<float>(envelope);
            int t = Math.Clamp(
                picks.Count == 0
                    ? Array.FindIndex(envelope, value => value >= level)
                    : (int)Math.Round(picks[^1].Time + 0.5 * (offset - picks[^1].Offset)),
                1,
                envelope.Length - 2
            );
            while (Math.Max(envelope[t - 1], envelope[t + 1]) > envelope[t] && t > 1 && t < envelope.Length - 2)
            {
                t += envelope[t + 1] > envelope[t - 1] ? 1 : -1;
            }
            double bend = envelope[t - 1] - 2 * envelope[t] + envelope[t + 1];
            if (!(bend < 0))
            {
                break;
            }
            picks.Add(
                new(
                    shot.Position + shot.Offsets[chosen[i]] / 2,
                    offset,
                    t + 0.5 * (envelope[t - 1] - envelope[t + 1]) / bend,
                    Math.ScaleB(envelope[t], power)
                )
            );
        }
        return [.. picks];
    }

    private static (double Delay, double Zero, double Decay, double Misfit) Fit(Pick[] picks, FirstArrivals arrivals)
    {
        double DelayAt(double zero) => picks.Average(pick => pick.Time - double.Hypot(zero, pick.Offset));
        double Misfit(double zero) =>
            DelayAt(zero) is var delay
                ? Math.Sqrt(picks.Average(pick => Math.Pow(pick.Time - delay - double.Hypot(zero, pick.Offset), 2)))
                : 0;
        double longest = picks[0].Time + arrivals.Period;
        double best = Enumerable.Range(1, 400).Select(i => longest * i / 400).MinBy(Misfit);
        double[] x = Array.ConvertAll(picks, pick => Math.Log(double.Hypot(best, pick.Offset)));
        TensorPrimitives.Subtract(x, x.Average(), x);
        double decay =
            -picks.Select((pick, i) => x[i] * Math.Log(pick.Size + 1e-300)).Sum() / (TensorPrimitives.SumOfSquares<double>(x) + 1e-9);
        return (DelayAt(best), best, decay, Misfit(best));
    }

    // The midpoint is in metres, and the offset in samples of water time.
    private readonly record struct Pick(double Midpoint, double Offset, double Time, double Size);
}
