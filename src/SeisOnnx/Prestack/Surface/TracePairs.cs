using System.Numerics.Tensors;
using System.Runtime.CompilerServices;
using SeisOnnx.Numerics;

namespace SeisOnnx.Prestack;

/// <summary>Two traces of other shots and other receivers, by their places in a block, and their correlation at each lag by which the first is late.</summary>
internal sealed record TracePair(int First, int Second, float[] Correlation)
{
    public float At(int lag) => Math.Abs(lag) <= TracePairs.Lags ? Correlation[lag + TracePairs.Lags] : 0;
}

/// <summary>Compares each trace of a block with its neighbours in midpoint and offset, after normal moveout and with the decay taken out.</summary>
internal sealed class TracePairs
{
    /// <summary>Traces are read this often in a dominant period, and lags count in those steps.</summary>
    public const int StepsInPeriod = 8;

    public const int Lags = 12;

    private const int Neighbours = 8;
    private const int MostReadings = 512;
    private const double MostStretch = 1.4;

    private readonly TraceSet _set;
    private readonly double _frequency;
    private readonly Velocities[] _zones;
    private readonly (int First, int Second)[] _pairs;

    public TracePairs(TraceSet set, int[] traces, SurveyScales scales, Velocities[] zones)
    {
        _set = set;
        _frequency = scales.DominantFrequency;
        _zones = zones;
        Traces = traces;
        Levels = new double[traces.Length];
        var stations = Array.ConvertAll(traces, trace => set.Stations[trace]);
        var near = new Neighbourhood(stations, [.. Enumerable.Range(0, traces.Length)], scales, new(MoveoutKind.Normal, 0.1, 0));
        _pairs =
        [
            .. stations.SelectMany(
                (trace, i) =>
                    near.Nearest(trace, 2 * Neighbours)
                        .Where(other => stations[other].Source != trace.Source && stations[other].Receiver != trace.Receiver)
                        .Take(Neighbours)
                        .Select(other => (i, other))
            ),
        ];
    }

    public int[] Traces { get; }

    /// <summary>After <see cref="Correlate"/>: each trace's mean logarithm of amplitude over its times.</summary>
    public double[] Levels { get; }

    /// <summary>After <see cref="Correlate"/>: the delay of a recorded trace that shows as one lag. Moveout stretches it.</summary>
    public double LagSeconds { get; private set; }

    private double Step => 1 / (StepsInPeriod * _frequency);

    /// <summary>The pairs, once some terms have been taken out of their traces.</summary>
    public TracePair[] Correlate(SurfaceTerms known)
    {
        int gate = Decay.Gate(_frequency, _set.Interval);
        float[][] flat = new float[Traces.Length][];
        List<double> stretches = [];
        for (int first = 0; first < Traces.Length; first += 256)
        {
            var traces = known.Removed(_set.Read(Traces[first..Math.Min(Traces.Length, first + 256)]), _set.Interval);
            var velocity = Velocities.At(_zones, TraceSet.Centre(traces.Stations)).Stacking;
            double start = Math.Max(0, traces.Start);
            int readings = (int)Math.Clamp(traces.Samples.Samples * _set.Interval / Step, 1, MostReadings);
            double[] slownesses = [.. Enumerable.Range(0, readings).Select(t => 1 / velocity.At(start + t * Step))];
            for (int i = 0; i < traces.Count; i++)
            {
                double[] levels = Decay.Steady(Decay.Levels(traces.Samples[i], gate));
                Levels[first + i] = levels.Average();
                Decay.Apply(traces.Samples[i], levels, gate, -1);
                flat[first + i] = Flattened(traces, i, start, slownesses, stretches);
            }
        }
        LagSeconds = Step / Statistics.Median(stretches.DefaultIfEmpty(1));
        return Array.ConvertAll(_pairs, pair => new TracePair(pair.First, pair.Second, Correlation(flat[pair.First], flat[pair.Second])));
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static float[] Correlation(float[] first, float[] second)
    {
        float[] correlation = new float[2 * Lags + 1];
        int length = first.Length - 2 * Lags;
        for (int lag = 0; lag < correlation.Length; lag++)
        {
            correlation[lag] = TensorPrimitives.Dot<float>(first.AsSpan(lag, length), second.AsSpan(Lags, length));
        }
        return correlation;
    }

    // With a length of one, and room for the lags at either end.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private float[] Flattened(PlacedTraces traces, int i, double start, double[] slownesses, List<double> stretches)
    {
        float[] flat = new float[slownesses.Length + 2 * Lags];
        var trace = traces.Samples[i];
        double offset = traces.Stations[i].Offset.Magnitude;
        double step = Step;
        double energy = 0;
        double stretch = 0;
        for (int t = 1; t < slownesses.Length; t++)
        {
            double zero = start + t * step;
            double time = Math.Sqrt(zero * zero + offset * offset * slownesses[t] * slownesses[t]);
            double at = (time - traces.Start) / _set.Interval;
            if (time < MostStretch * zero && at < trace.Length - 1)
            {
                float value = flat[t + Lags] = float.Lerp(trace[(int)at], trace[(int)at + 1], (float)(at - (int)at));
                energy += value * value;
                stretch += value * value * time / zero;
            }
        }
        if (energy > 1e-20)
        {
            TensorPrimitives.Divide(flat, (float)Math.Sqrt(energy), flat);
            stretches.Add(stretch / energy);
        }
        return flat;
    }
}
