using SeisOnnx.Numerics;

namespace SeisOnnx.Prestack;

/// <summary>The usual energy of the new traces in a range of offsets, as a share of that of the recorded ones.</summary>
internal sealed record GridEnergy(double FromMetres, double ToMetres, double Share)
{
    /// <summary>The traces of each file that are enough to tell.</summary>
    public const int Sampled = 600;

    private const int Ranges = 4;

    /// <summary>For ranges that hold equally many of the recorded traces. Both are gained in proportion to time, so that deep reflections count.</summary>
    public static GridEnergy[] Compare(PlacedTraces recorded, PlacedTraces gridded, double interval)
    {
        var before = Energies(recorded, interval);
        var after = Energies(gridded, interval);
        double[] offsets = [.. before.Select(trace => trace.Offset).Order()];
        double[] edges =
        [
            .. Enumerable.Range(0, Ranges + 1).Select(i => Statistics.QuantileOfSorted<double>(offsets, (double)i / Ranges)).Distinct(),
        ];
        edges = edges.Length > 1 ? edges : [edges[0], edges[0]];
        int RangeOf(double offset) => edges[1..^1].Count(edge => edge <= offset);
        double Usual((double Offset, double Energy)[] traces, int range) =>
            Statistics.Median(
                traces.Where(trace => RangeOf(trace.Offset) == range).Select(trace => trace.Energy).DefaultIfEmpty(double.NaN)
            );
        return
        [
            .. Enumerable
                .Range(0, edges.Length - 1)
                .Select(range => new GridEnergy(edges[range], edges[range + 1], Usual(after, range) / Usual(before, range)))
                .Where(energy => double.IsFinite(energy.Share)),
        ];
    }

    private static (double Offset, double Energy)[] Energies(PlacedTraces traces, double interval)
    {
        double Energy(int i)
        {
            var trace = traces.Samples[i];
            double sum = 0;
            for (int t = 0; t < trace.Length; t++)
            {
                sum += Math.Pow(trace[t] * (traces.Start + t * interval), 2);
            }
            return sum;
        }
        return [.. traces.Stations.Select((trace, i) => (trace.Offset.Magnitude, Energy(i)))];
    }
}
