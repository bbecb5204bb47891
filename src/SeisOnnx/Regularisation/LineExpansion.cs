using SeisOnnx.Geometry;

namespace SeisOnnx.Regularisation;

/// <summary>Adds traces between the neighbours in each section or gather, never beyond its ends.</summary>
internal static class LineExpansion
{
    public static void Plan(Expansion plan, IReadOnlyList<TraceGrid> grids)
    {
        var keys = plan.Index.Keys;
        int factor = plan.Options.Upsample;
        IEnumerable<int> Pairs(TraceGrid grid) => Enumerable.Range(grid.First, grid.Traces - 1);
        long Change(TraceKey key, int trace) => key.Of(keys[trace + 1]) - key.Of(keys[trace]);
        // A key orders the traces if it runs one way in each gather, and seldom repeats.
        bool Orders(TraceKey key) =>
            keys.Length > 0
            && grids.All(grid => Pairs(grid).All(t => Change(key, t) >= 0) || Pairs(grid).All(t => Change(key, t) <= 0))
            && grids.SelectMany(Pairs).Count(t => Change(key, t) == 0) * 10 < keys.Length - grids.Count;
        bool Constant(TraceKey key) => grids.SelectMany(Pairs).All(t => Change(key, t) == 0);

        Func<int, long> intervals = _ => factor;
        if (plan.Options.FillGaps && keys.Length > grids.Count)
        {
            TraceKey[] preferred =
                Constant(TraceKey.Offset) ? [TraceKey.Cdp, TraceKey.Crossline, TraceKey.Inline, TraceKey.Channel, TraceKey.Shot]
                : Constant(TraceKey.Shot) && !(Constant(TraceKey.Cdp) && keys[0].Shot == 0)
                    ? [TraceKey.Channel, TraceKey.Offset, TraceKey.Cdp]
                : [TraceKey.Cdp, TraceKey.Offset, TraceKey.Channel, TraceKey.Shot];
            var key = preferred.FirstOrDefault(Orders)
                ?? throw new InputException(
                    $"{plan.File.Path} has no key that runs one way along its traces (CDP, channel, offset, inline, crossline or shot), so --fill-gaps cannot place new ones. Sort it, or pass --gather-by."
                );
            long[] changes = [.. grids.SelectMany(Pairs).Select(t => Math.Abs(Change(key, t))).Order()];
            if (changes[0] == 0)
            {
                plan.File.Warnings.Add(
                    $"{plan.File.Path} has duplicate keys: {changes.Count(change => change == 0):N0} traces repeat the {key.Name} before them. All are kept."
                );
            }
            double step = Step([.. changes.Where(change => change > 0)], measured: key == TraceKey.Offset);
            intervals = t => factor * Math.Max(1, (long)Math.Round(Math.Abs(Change(key, t)) / step));
        }
        plan.Allow(grids.Count + grids.SelectMany(Pairs).Sum(t => (double)intervals(t)));

        foreach (
            var key in TraceKey.Numbers.Where(key =>
                factor > 1 && Orders(key) && grids.SelectMany(Pairs).Any(t => Change(key, t) % intervals(t) != 0)
            )
        )
        {
            plan.Renumbered[key] = key.Of(keys[0]);
        }
        foreach (var grid in grids)
        {
            int first = plan.Order.Count;
            foreach (int trace in Pairs(grid))
            {
                plan.Order.Add(trace);
                for (long i = 1, parts = intervals(trace); i < parts; i++)
                {
                    plan.Order.Add(plan.Create(trace, trace + 1, (double)i / parts));
                }
            }
            plan.Order.Add(grid.First + grid.Traces - 1);
            plan.Grids.Add(grid with { First = first, Traces = plan.Order.Count - first });
        }
    }

    // Numbers step by their greatest common divisor. Offsets are rounded and scattered, so theirs is the mean of the short steps.
    private static double Step(long[] sorted, bool measured) =>
        measured
            ? sorted.Where(change => change < 1.5 * sorted[sorted.Length / 8] && change > 0.5 * sorted[sorted.Length / 8]).Average()
            : (double)
                sorted
                    .Distinct()
                    .Aggregate(System.Numerics.BigInteger.Zero, (divisor, change) =>
                        System.Numerics.BigInteger.GreatestCommonDivisor(divisor, change)
                    );
}
