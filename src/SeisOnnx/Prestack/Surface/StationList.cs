using System.Numerics;

namespace SeisOnnx.Prestack;

/// <summary>A survey's sources, or its receivers, numbered, with sums for what is measured of each.</summary>
internal sealed class StationList
{
    // A station's term is measured against so many around it. What changes more slowly, the kriging follows by itself.
    private const int Surrounding = 9;

    // Traces to a station. With fewer, as on a streamer, stations do not stay in their places.
    private const int LeastFold = 3;

    private readonly Dictionary<Complex, int> _numbers = [];
    private readonly Func<int, Complex> _pointOf;
    private readonly Lazy<int[][]> _around;

    public StationList(TraceSet set, Func<int, Complex> pointOf)
    {
        _pointOf = pointOf;
        List<int> firsts = [];
        int most = (set.Live.Length + set.Missing.Length) / LeastFold;
        foreach (int trace in set.Live.Concat(set.Missing).TakeWhile(_ => firsts.Count <= most))
        {
            if (_numbers.TryAdd(pointOf(trace), firsts.Count))
            {
                firsts.Add(trace);
            }
        }
        Traces = firsts.Count <= most ? [.. firsts] : [];
        Points = Array.ConvertAll(Traces, pointOf.Invoke);
        _around = new(() =>
        {
            var nearest = new NearestStation(Points);
            return Array.ConvertAll(Points, point => nearest.To(point, Surrounding));
        });
    }

    /// <summary>One trace of each station, live if it has any. There are none if the stations do not stay in their places.</summary>
    public int[] Traces { get; }

    public Complex[] Points { get; }

    public int Count => Traces.Length;

    /// <summary>The number of a trace's station, or -1 if there are none.</summary>
    public int Of(int trace) => Count == 0 ? -1 : _numbers[_pointOf(trace)];

    /// <summary>
    /// Each station's term, shrunk by how far it can be trusted; or null if what sets it apart from those around it is too small, or cannot be.
    /// The trust is the correlation r between estimates from two halves of the traces, as 2r / (1 + r) (Spearman, 1910).
    /// </summary>
    /// <param name="estimates">From all the traces, and from each half, by station. NaN stands for none.</param>
    /// <param name="least">The smallest RMS that is worth taking out.</param>
    public StationValues? Trusted(double[][] estimates, double least)
    {
        const double LeastCorrelation = 0.3;
        if (Count == 0)
        {
            return null;
        }
        double[][] rough = Array.ConvertAll(estimates, Rough);
        double Product(int a, int b) => rough[a].Zip(rough[b], (x, y) => x * y).Sum();
        int measured = estimates[0].Count(double.IsFinite);
        double correlation = Product(1, 2) / Math.Sqrt(Product(1, 1) * Product(2, 2));
        double trust = 2 * correlation / (1 + correlation);
        bool sure = correlation > Math.Max(LeastCorrelation, 2 / Math.Sqrt(measured));
        return sure && trust * Math.Sqrt(Product(0, 0) / measured) > least
            ? StationValues.Of(
                Points,
                estimates[0].Select((value, station) => trust * (double.IsNaN(value) ? MeanAround(estimates[0], station) : value))
            )
            : null;
    }

    private double[] Rough(double[] values) =>
        [.. values.Select((value, station) => double.IsNaN(value) ? 0 : value - MeanAround(values, station))];

    private double MeanAround(double[] values, int station) =>
        _around.Value[station].Select(near => values[near]).Where(double.IsFinite).DefaultIfEmpty().Average();
}
