using SeisOnnx.Numerics;

namespace SeisOnnx.Multiples;

/// <summary>A survey's sea floor, as the time at which its reflection first peaks at zero offset. All times are in seconds.</summary>
/// <param name="Shallowest">The earliest such time.</param>
/// <param name="Deepest">The latest.</param>
/// <param name="WaveletDelay">How long after the shot the wavelet peaks, which is part of those times.</param>
internal sealed record SeaFloor(double Shallowest, double Deepest, double WaveletDelay)
{
    // The sine of the angle beyond which a multiple through the rock, at up to 3,000 m/s, can overtake the sea floor's.
    private const double CriticalSine = 0.5;

    /// <summary>From the picks of some gathers, in their order along the survey. There must be one.</summary>
    public static SeaFloor Of(IReadOnlyList<SeaFloorPick> picks)
    {
        // A pick that neither its multiple nor a neighbour bears out is an accident.
        bool Agree(int i, int other) => other >= 0 && other < picks.Count && Math.Abs(picks[other].Seconds / picks[i].Seconds - 1) < 0.3;
        double[] sound = [.. picks.Where((pick, i) => pick.Confirmed || Agree(i, i - 1) || Agree(i, i + 1)).Select(pick => pick.Seconds)];
        sound = sound.Length > 0 ? sound : [Statistics.Median(picks.Select(pick => pick.Seconds))];
        return new(sound.Min(), sound.Max(), DelayOf(picks));
    }

    public static double DelayOf(IEnumerable<SeaFloorPick> picks) =>
        Statistics.Median(picks.Where(pick => pick.Confirmed).Select(pick => pick.DelaySeconds).DefaultIfEmpty());

    /// <summary>Whether at least half of the picks have their multiple.</summary>
    public static bool IsConfirmedBy(IReadOnlyList<SeaFloorPick> picks) =>
        2 * picks.Count(pick => pick.Confirmed) >= Math.Max(1, picks.Count);

    /// <summary>The same floor on a clock that starts later by some seconds.</summary>
    public SeaFloor Earlier(double seconds) => new(Shallowest - seconds, Deepest - seconds, WaveletDelay - seconds);

    /// <summary>The same floor under one gather, if the water deepens along the survey and the gather shows by how much.</summary>
    public SeaFloor Under(MarineGather gather)
    {
        bool varies = Deepest > (1 + SeaFloorThresholds.Default.Tolerance) * Shallowest;
        return varies && SeaFloorSearch.Find(gather) is { Confirmed: true } own
            ? this with
            {
                Shallowest = Math.Clamp(own.Seconds, Shallowest, Deepest),
            }
            : this;
    }

    /// <summary>The time before which a trace holds no reflection, with room for the wavelet and for dip.</summary>
    /// <param name="offsetMetres">The trace's.</param>
    /// <param name="period">Of the dominant frequency.</param>
    public double FirstReflection(double offsetMetres, double period) => Earliest(1, offsetMetres, period);

    /// <summary>The time before which it holds no surface multiple.</summary>
    public double FirstMultiple(double offsetMetres, double period) => Earliest(2, offsetMetres, period);

    /// <summary>Fades traces in over the half period before <see cref="FirstMultiple"/>, in place.</summary>
    public void KeepAfterFirstMultiple(Panel traces, Func<int, double> offsetMetres, double start, double interval, double period)
    {
        for (int trace = 0; trace < traces.Count; trace++)
        {
            FadeIn(traces[trace], (FirstMultiple(offsetMetres(trace), period) - start) / interval, 0.5 * period / interval);
        }
    }

    /// <summary>Zeroes a trace up to a ramp that ends at a given sample.</summary>
    public static void FadeIn(Span<float> trace, double end, double ramp)
    {
        for (int t = 0; t < Math.Min(trace.Length, end); t++)
        {
            trace[t] *= (float)Math.Pow(double.SinPi(0.5 * Math.Max(0, 1 - (end - t) / ramp)), 2);
        }
    }

    // A hyperbola at the speed of water, which goes on along its tangent at the critical angle.
    private double Earliest(int bounces, double offsetMetres, double period)
    {
        double apex = 0.99 * bounces * Math.Max(0, Shallowest - WaveletDelay);
        double offset = Math.Abs(offsetMetres) / MarineLine.WaterVelocity;
        double curved = Math.Min(offset, apex * Math.Tan(Math.Asin(CriticalSine)));
        return WaveletDelay + double.Hypot(apex, curved) + CriticalSine * (offset - curved) - 1.2 * period;
    }
}
