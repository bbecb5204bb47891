using System.Numerics.Tensors;
using SeisOnnx.Numerics;

namespace SeisOnnx.Cleaning;

/// <summary>What the slow waves of a line are.</summary>
internal enum ConeRule
{
    /// <summary>There are none that are louder than its reflections.</summary>
    None,

    GroundRoll,

    /// <summary>The spread is so short that the signal may be as slow.</summary>
    ShortSpread,

    /// <summary>Nothing arrives ahead of them, and they curve as reflections do.</summary>
    SlowReflections,
}

internal sealed record ConeVerdict(ConeRule Rule, Cone? Cone);

/// <summary>
/// Finds ground roll as what travels slowly. A cell is marked if it is louder than the reflections at its time, and no fast wave explains
/// how it differs from its neighbours. Ground roll gathers the marks of all shots in one fan of offset over time.
/// </summary>
internal static class ConeSearch
{
    // Fans of half an octave in velocity. The first is all that lies ahead of the cone, and the last all that is slower than 8 m/s.
    private const int Fans = 17;

    // A cone shows in three fans together, and begins above 120 m/s.
    private const int FansTogether = 3;
    private const int LastOnset = 6;

    private static readonly ConeThresholds Limits = ConeThresholds.Default;

    /// <summary>What one gather adds to the search, or null if it has no offsets.</summary>
    public static Counts? Count(BandGather gather)
    {
        if (gather.OffsetsMetres is not { } offsets || gather.SpacingMetres <= 0)
        {
            return null;
        }
        var scan = new SlopeScan(gather, Limits);
        var (reflections, arrivals) = scan.FastWaves();
        var power = Cells.Along(gather.Power, 1, Cells.Bins);
        int[] live = [.. Enumerable.Range(0, offsets.Length).Where(trace => gather.Live[trace]).OrderBy(trace => offsets[trace])];
        var counts = new Counts(offsets[live[^1]] / gather.Scale, IsSplit(offsets, gather), gather.Scale);
        var marks = reflections.Blank();
        for (int window = 1; window < reflections.Samples; window++)
        {
            double seconds = gather.SecondsAt(window);
            // Farther traces may not have had their first breaks.
            int[] reached = [.. live.Where((trace, rank) => rank < 8 || offsets[trace] <= 1.4 * Limits.FastestMetresPerSecond * seconds)];
            float[] usual = Usual(power, window, reached, Array.FindAll(reached, trace => reflections[trace][window] > Limits.Reflection));
            float[] excess = new float[Cells.Bins];
            int slow = 0;
            int slowAhead = 0;
            int marked = 0;
            foreach (int trace in live)
            {
                int fan = FanOf(offsets[trace], seconds);
                counts.All[fan]++;
                counts.FastArrivals += fan == 0 && arrivals[trace][window] > Limits.Reflection ? 1 : 0;
                TensorPrimitives.MultiplyAdd(usual, -Limits.Louder, Cells.At(power, trace, window), excess);
                TensorPrimitives.Max(excess, 0, excess);
                bool fast = reflections[trace][window] > Limits.Reflection || arrivals[trace][window] > Limits.Refraction;
                slow += fast ? 0 : 1;
                slowAhead += fast || fan > 0 ? 0 : 1;
                if (!fast && excess[..Limits.Bins].Sum() > Limits.Worthwhile * usual[..Limits.Bins].Sum() + Cells.Silence)
                {
                    marks[trace][window] = fan > 0 ? 1 : 0;
                    counts.Mark(fan, excess);
                    marked++;
                }
            }
            counts.AheadByChance += (double)marked * slowAhead / Math.Max(1, slow);
        }
        counts.Curvature = counts.FastArrivals < Limits.FastArrivals * counts.All[0] + 1 ? scan.Curvature(marks) : 0;
        return counts;
    }

    public static ConeVerdict Decide(IReadOnlyList<Counts> gathers)
    {
        if (gathers.Count == 0)
        {
            return new(ConeRule.None, null);
        }
        double Marked(int first, int fans = 1) =>
            gathers.Sum(gather => gather.Marked.Skip(first).Take(fans).Sum())
            / (gathers.Sum(gather => gather.All.Skip(first).Take(fans).Sum()) + 10.0);
        int best = Enumerable.Range(1, LastOnset).MaxBy(first => Marked(first, FansTogether));
        double peak = Marked(best, FansTogether);
        double least = gathers.Count(gather => gather.IsSplit) >= 3 ? Limits.SplitSpreads : Limits.OneSided;
        // Swell stands out more where the reflections have faded, which looks like a cone. But at any one time it marks all offsets alike.
        double ahead = gathers.Sum(gather => gather.Marked[0]) / (gathers.Sum(gather => gather.AheadByChance) + 10);
        if (peak < least || peak < Limits.Contrast * Marked(0) || ahead > Limits.MostAhead)
        {
            return new(ConeRule.None, null);
        }
        int[] filled = [.. Enumerable.Range(1, Fans - 1).Where(fan => Marked(fan) > Limits.Edge * peak)];
        double[] spectrum = [.. Enumerable.Range(0, Cells.Bins).Select(bin => gathers.Sum(gather => gather.Spectrum[bin]))];
        // The edges lie a fan or two beyond the marks, as weaker ground roll than the reflections is worth removing too.
        var cone = new Cone(
            Rounded(VelocityOf(filled.DefaultIfEmpty(best).Max() + 3)),
            Rounded(VelocityOf(Math.Max(1, filled.DefaultIfEmpty(best).Min() - 2))),
            Math.Round(Statistics.Median(gathers.Select(gather => gather.Scale)) * LowBand.HighestHz(spectrum))
        );
        var rule =
            gathers.Max(gather => gather.FarthestMetres) < Limits.ShortestSpreadMetres ? ConeRule.ShortSpread
            : gathers.Count(gather => gather.Curvature > 0) > gathers.Count / 2 ? ConeRule.SlowReflections
            : ConeRule.GroundRoll;
        return new(rule, cone);
    }

    // The reflections' spectrum at one time: that of the traces that show some, and at least that of the quieter traces.
    private static float[] Usual(Panel power, int window, int[] traces, int[] reflecting)
    {
        float Quantile(int[] of, int bin, double share) =>
            Statistics.Quantile<float>(Array.ConvertAll(of, trace => Cells.At(power, trace, window)[bin]), share);
        int[] few = Subsample.Evenly(traces, 40);
        int[] fewReflecting = Subsample.Evenly(reflecting, 40);
        return
        [
            .. Enumerable
                .Range(0, Cells.Bins)
                .Select(bin => Math.Max(Quantile(few, bin, 0.25), reflecting.Length > 3 ? Quantile(fewReflecting, bin, 0.5) : 0)),
        ];
    }

    private static bool IsSplit(double[] offsets, BandGather gather)
    {
        int nearest = offsets.IndexOf(offsets.Min());
        return (nearest > 1 && nearest < offsets.Length - 2) || offsets[nearest] < gather.SpacingMetres / 2;
    }

    private static int FanOf(double offsetMetres, double seconds)
    {
        double slower = Limits.FastestMetresPerSecond * seconds / Math.Max(offsetMetres, 1);
        return slower < 1 ? 0 : Math.Min(Fans - 1, 1 + (int)(2 * Math.Log2(slower)));
    }

    private static double VelocityOf(int fan) => Limits.FastestMetresPerSecond / Math.Pow(2, (fan - 1) / 2.0);

    private static double Rounded(double velocity) => velocity > 100 ? 10 * Math.Round(velocity / 10) : Math.Round(velocity);

    /// <summary>One gather's cells, by their fan.</summary>
    internal sealed record Counts(double FarthestMetres, bool IsSplit, double Scale)
    {
        public int[] All { get; } = new int[Fans];

        public int[] Marked { get; } = new int[Fans];

        /// <summary>The summed shape of the marked cells' excess.</summary>
        public double[] Spectrum { get; } = new double[Cells.Bins];

        /// <summary>The marks that would lie ahead of the cone if they depended on time alone.</summary>
        public double AheadByChance { get; set; }

        /// <summary>The coherent cells ahead of the cone.</summary>
        public int FastArrivals { get; set; }

        /// <summary>Above zero if there are next to none of those, and the marked cells curve.</summary>
        public double Curvature { get; set; }

        public void Mark(int fan, float[] excess)
        {
            Marked[fan]++;
            double sum = excess.Sum();
            for (int bin = 0; bin < Cells.Bins && fan > 0; bin++)
            {
                Spectrum[bin] += excess[bin] / sum;
            }
        }
    }
}
