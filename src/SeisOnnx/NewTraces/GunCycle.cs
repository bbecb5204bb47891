using System.Numerics;
using SeisOnnx.Numerics;

namespace SeisOnnx.NewTraces;

/// <summary>Sources that fire in turn, side by side. The shots of each one lie on a line of their own, and the shot numbers tell whose turn it was.</summary>
internal sealed class GunCycle
{
    private const int MostGuns = 6;

    // The path of every so many shots must bend this much less than that of all of them.
    private const double Straighter = 4;

    // In shot intervals: the least bend of the whole path that is a zigzag, and how far a gun may miss the place that its number gives.
    private const double Zigzag = 0.4;
    private const double Wander = 0.75;

    private readonly Complex[] _sources;
    private readonly long[] _turns;
    private readonly Dictionary<long, int> _shots = [];

    /// <param name="numbers">Those of the shots, in the file's order.</param>
    /// <param name="sources">Their positions.</param>
    public GunCycle(int[] numbers, Complex[] sources)
    {
        long unit = Statistics.Quantile(numbers.Zip(numbers.Skip(1), (number, next) => Math.Abs((long)next - number)), 0.25);
        _sources = sources;
        _turns = Array.ConvertAll(numbers, number => ((long)number - numbers[0]) / Math.Max(1, unit));
        foreach (var (shot, turn) in _turns.Index())
        {
            _shots.TryAdd(turn, shot);
        }
        double whole = Bend(1);
        Guns = Enumerable.Range(2, MostGuns - 1).FirstOrDefault(guns => Straighter * Bend(guns) < whole && whole > Zigzag * Step(guns), 1);
        Interval = Step(Guns);
    }

    public int Guns { get; }

    private double Interval { get; }

    /// <summary>The shots that the numbers skip after one. Each is a share of the way between two of its own gun, or null if those do not bear it out.</summary>
    public IEnumerable<(int From, int To, double Share)?> SkippedAfter(int shot, int most)
    {
        long skipped = Math.Abs(_turns[shot + 1] - _turns[shot]) - 1;
        int way = Math.Sign(_turns[shot + 1] - _turns[shot]);
        return Enumerable.Range(1, skipped > most ? 0 : (int)Math.Max(0, skipped)).Select(i => Between(_turns[shot] + way * i, most));
    }

    /// <summary>Whether some shot lies a whole turn or more from where its number puts it, as when the numbers close over a gap.</summary>
    public bool HasUnnumberedGaps() =>
        _turns
            .Index()
            .Any(shot =>
                _shots.TryGetValue(shot.Item + Guns, out int next)
                && (_sources[next] - _sources[shot.Index]).Magnitude > (Guns + Wander) * Interval
            );

    private (int From, int To, double Share)? Between(long turn, int most)
    {
        int[] Own(int way) =>
            [
                .. Enumerable
                    .Range(1, most + 1)
                    .Select(i => _shots.GetValueOrDefault(turn + way * i * Guns, -1))
                    .Where(shot => shot >= 0)
                    .Take(2),
            ];
        int[] before = Own(-1);
        int[] after = Own(1);
        int[] pair = before.Length > 0 && after.Length > 0 ? [before[0], after[0]] : [.. before, .. after];
        if (pair is not [int from, int to])
        {
            return null;
        }
        double turns = _turns[to] - _turns[from];
        bool fits = Math.Abs((_sources[to] - _sources[from]).Magnitude / Interval - Math.Abs(turns)) < Wander + 0.05 * Math.Abs(turns);
        return fits ? (from, to, (turn - _turns[from]) / turns) : null;
    }

    // The usual second difference of every so many shots' positions, or NaN if too few show it.
    private double Bend(int guns)
    {
        double[] bends =
        [
            .. Subsample
                .Evenly(_turns, 2000)
                .Where(turn => _shots.ContainsKey(turn - guns) && _shots.ContainsKey(turn + guns))
                .Select(turn => (At(turn - guns) + At(turn + guns) - 2 * At(turn)).Magnitude),
        ];
        // The upper quartile, as three guns in a row look straight at every third shot, and four at every second.
        return bends.Length < 2 ? double.NaN : Statistics.Quantile<double>(bends.AsSpan(), 0.7);
    }

    // The usual advance along the line from one shot to the next.
    private double Step(int guns) =>
        Statistics.Median(
            Subsample
                .Evenly(_turns, 2000)
                .Where(turn => _shots.ContainsKey(turn + guns))
                .Select(turn => (At(turn + guns) - At(turn)).Magnitude / guns)
                .DefaultIfEmpty(double.NaN)
        );

    private Complex At(long turn) => _sources[_shots[turn]];
}
