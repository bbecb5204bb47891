using SeisOnnx.Geometry;

namespace SeisOnnx.NewTraces;

/// <summary>Adds traces between the neighbours in each section or gather, never beyond its ends.</summary>
internal sealed class LineExpansion(Expansion plan, IReadOnlyList<TraceGrid> grids)
{
    private readonly TraceKeys[] _keys = plan.Index.Keys;
    private readonly int _factor = plan.Options.Upsample;

    // The key whose gaps are filled, and its usual step.
    private (TraceKey Key, double Step)? _filling;

    private IEnumerable<(int First, int Second)> AllPairs => grids.SelectMany(Pairs);

    public static List<PlannedGrid> Plan(Expansion plan, IReadOnlyList<TraceGrid> grids) => new LineExpansion(plan, grids).Plan();

    private static IEnumerable<(int First, int Second)> Pairs(TraceGrid grid) => grid.Members.Zip(grid.Members.Skip(1));

    private List<PlannedGrid> Plan()
    {
        if (plan.Options.FillGaps && AllPairs.Any())
        {
            _filling = ChooseKey();
        }
        Expansion.Allow(plan.File, plan.File.Layout.Traces + plan.Blends.Count + AllPairs.Sum(pair => Intervals(pair) - 1.0));
        foreach (var key in TraceKey.Numbers)
        {
            if (_factor > 1 && Orders(key) && AllPairs.Any(pair => Change(key, pair) % Intervals(pair) != 0))
            {
                int[] first = [.. grids[0].Members];
                bool sorted = first.Min() == first[0] || first.Min() == first[^1];
                plan.Renumbered[key] = sorted ? key.Of(_keys[first.Min()]) : first.Min(trace => key.Of(_keys[trace]));
            }
        }
        return [.. grids.Select(Expand)];
    }

    private PlannedGrid Expand(TraceGrid grid)
    {
        List<int> line = [grid.Members.First()];
        foreach (var pair in Pairs(grid))
        {
            for (long i = 1, parts = Intervals(pair); i < parts; i++)
            {
                line.Add(plan.Create(pair.First, pair.Second, (double)i / parts));
            }
            line.Add(pair.Second);
        }
        int[] cells = [.. line];
        int[]? sorted = new[] { cells, [.. Enumerable.Reverse(cells)] }.FirstOrDefault(way =>
            OutputOrder.Ascend(way, plan.File.Layout.Traces)
        );
        return new(grid, grid with { Traces = cells.Length, Cells = cells }, sorted, cells.Length);
    }

    private (TraceKey Key, double Step) ChooseKey()
    {
        bool Constant(TraceKey key) => AllPairs.All(pair => Change(key, pair) == 0);
        bool shots = Constant(TraceKey.Shot) && !(Constant(TraceKey.Cdp) && _keys[grids[0].Members.First()].Shot == 0);
        TraceKey[] preferred =
            Constant(TraceKey.Offset) ? [TraceKey.Cdp, TraceKey.Crossline, TraceKey.Inline, TraceKey.Channel, TraceKey.Shot]
            : shots ? [TraceKey.Channel, TraceKey.Offset, TraceKey.Cdp]
            : [TraceKey.Cdp, TraceKey.Offset, TraceKey.Channel, TraceKey.Shot];
        var key = preferred.FirstOrDefault(Orders)
            ?? throw new InputException(
                $"{plan.File.Path} has no key that runs one way along its traces (CDP, channel, offset, inline, crossline or shot), so --fill-gaps cannot place new ones. Sort it, or pass --gather-by."
            );
        long[] changes = [.. AllPairs.Select(pair => Math.Abs(Change(key, pair))).Order()];
        if (changes[0] == 0)
        {
            plan.File.Warnings.Add(
                $"{plan.File.Path} has duplicate keys: {changes.Count(change => change == 0):N0} traces repeat the {key.Name} before them. All are kept."
            );
        }
        return (key, Step([.. changes.Where(change => change > 0)], measured: key == TraceKey.Offset));
    }

    // A key orders the traces if it runs one way in each gather, and seldom repeats.
    private bool Orders(TraceKey key) =>
        _keys.Length > 0
        && grids.All(grid => Pairs(grid).All(pair => Change(key, pair) >= 0) || Pairs(grid).All(pair => Change(key, pair) <= 0))
        && AllPairs.Count(pair => Change(key, pair) == 0) * 10L < AllPairs.Count();

    // The steps from one recorded trace to the next in the output.
    private long Intervals((int First, int Second) pair) =>
        _factor * (_filling is var (key, step) ? Math.Max(1, (long)Math.Round(Math.Abs(Change(key, pair)) / step)) : 1);

    private long Change(TraceKey key, (int First, int Second) pair) => key.Of(_keys[pair.Second]) - key.Of(_keys[pair.First]);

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
