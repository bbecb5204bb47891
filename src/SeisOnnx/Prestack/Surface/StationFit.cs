using System.Runtime.CompilerServices;

namespace SeisOnnx.Prestack;

/// <summary>A station's term, and how many pairs of traces tell of it.</summary>
internal readonly record struct StationEstimate(int Station, double Value, int Pairs);

/// <summary>Explains the differences between neighbouring traces by a term for each source and each receiver (Taner and others, 1974).</summary>
internal sealed class StationFit
{
    // In lags: half a period to either side. More would skip cycles.
    private const int LargestStatic = TracePairs.StepsInPeriod / 2;
    private const int Sweeps = 8;

    // As a share of a station's weight. It holds down the long wavelengths, which neighbours cannot tell.
    private const double Damping = 0.03;

    private readonly TracePair[] _pairs;
    private readonly (int Pair, int Sign)[][] _uses;
    private readonly int[] _stations;

    /// <param name="pairs">The pairs to go by.</param>
    /// <param name="stationsOf">For each trace of their block, the numbers of its stations, with sources and receivers in one count.</param>
    public StationFit(TracePair[] pairs, int[][] stationsOf)
    {
        _pairs = pairs;
        Dictionary<int, List<(int, int)>> uses = [];
        void Use(int trace, int pair, int sign)
        {
            foreach (int station in stationsOf[trace])
            {
                (uses.GetValueOrDefault(station) ?? (uses[station] = [])).Add((pair, sign));
            }
        }
        for (int pair = 0; pair < pairs.Length; pair++)
        {
            Use(pairs[pair].First, pair, 1);
            Use(pairs[pair].Second, pair, -1);
        }
        _stations = [.. uses.Keys.Order()];
        _uses = Array.ConvertAll(_stations, station => uses[station].ToArray());
    }

    /// <summary>Each station's logarithm of strength.</summary>
    public StationEstimate[] Gains(double[] levels)
    {
        // A dead or a wild channel counts for no more than this.
        const double Largest = 2;
        double[] differences = Array.ConvertAll(_pairs, pair => Math.Clamp(levels[pair.First] - levels[pair.Second], -Largest, Largest));
        return Listed(Solve(differences, Array.ConvertAll(_pairs, _ => 1.0)));
    }

    /// <summary>Each station's delay. Whole lags raise the stack's power most (Ronen and Claerbout, 1985), and the peaks near those refine them.</summary>
    public StationEstimate[] Delays(double lagSeconds)
    {
        int[] lags = WholeLags();
        double[] seconds = new double[_pairs.Length];
        double[] weights = new double[_pairs.Length];
        for (int i = 0; i < _pairs.Length; i++)
        {
            var pair = _pairs[i];
            int lag = lags[i];
            lag += Math.Max(pair.At(lag - 1), pair.At(lag + 1)) > pair.At(lag) ? Math.Sign(pair.At(lag + 1) - pair.At(lag - 1)) : 0;
            double bend = 2 * pair.At(lag) - pair.At(lag - 1) - pair.At(lag + 1);
            seconds[i] = lagSeconds * (lag + (bend > 0 ? Math.Clamp((pair.At(lag + 1) - pair.At(lag - 1)) / (2 * bend), -1, 1) : 0));
            weights[i] = Math.Pow(Math.Max(0, pair.At(lag)), 2);
        }
        return Listed(Solve(seconds, weights));
    }

    private StationEstimate[] Listed(double[] values) =>
        [.. _stations.Select((station, i) => new StationEstimate(station, values[i], _uses[i].Length))];

    // The lag of each pair. A station at a time takes its best shift.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private int[] WholeLags()
    {
        int[] shifts = new int[_stations.Length];
        int[] lags = new int[_pairs.Length];
        Span<float> powers = stackalloc float[2 * LargestStatic + 1];
        bool moved = true;
        for (int sweep = 0; sweep < Sweeps && moved; sweep++)
        {
            moved = false;
            for (int station = 0; station < shifts.Length; station++)
            {
                powers.Clear();
                foreach (var (pair, sign) in _uses[station])
                {
                    for (int i = 0; i < powers.Length; i++)
                    {
                        powers[i] += _pairs[pair].At(lags[pair] + sign * (i - LargestStatic - shifts[station]));
                    }
                }
                int best = shifts[station] + LargestStatic;
                for (int i = 0; i < powers.Length; i++)
                {
                    best = powers[i] > powers[best] ? i : best;
                }
                int change = best - LargestStatic - shifts[station];
                shifts[station] += change;
                moved |= change != 0;
                foreach (var (pair, sign) in _uses[station])
                {
                    lags[pair] += sign * change;
                }
            }
        }
        return lags;
    }

    // Damped least squares, by Gauss and Seidel. The differences become the misfits.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double[] Solve(double[] differences, double[] weights)
    {
        double[] values = new double[_stations.Length];
        for (int sweep = 0; sweep < 2 * Sweeps; sweep++)
        {
            for (int station = 0; station < values.Length; station++)
            {
                double sum = 0;
                double total = 1e-12;
                foreach (var (pair, sign) in _uses[station])
                {
                    sum += sign * weights[pair] * differences[pair];
                    total += weights[pair];
                }
                double change = (values[station] + sum / total) / (1 + Damping) - values[station];
                values[station] += change;
                foreach (var (pair, sign) in _uses[station])
                {
                    differences[pair] -= sign * change;
                }
            }
        }
        return values;
    }
}
