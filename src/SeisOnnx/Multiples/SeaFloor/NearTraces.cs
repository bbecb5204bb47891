using System.Numerics.Tensors;
using SeisOnnx.Signal;

namespace SeisOnnx.Multiples;

/// <summary>An event on a gather's near traces. Its time is in samples, at their mean offset.</summary>
internal sealed record Arrival(int Time, double Size, double Slope);

/// <summary>
/// A gather's nearest traces, scanned over slopes. That tells reflections, which are nearly flat there, from the direct wave and its bubble,
/// however strong those are. The traces are differentiated first, which holds down the bubble and swell.
/// </summary>
internal sealed class NearTraces
{
    private const int MostStacked = 10;

    private static readonly double[] Slopes = [.. Enumerable.Range(-8, 33).Select(step => step / 20.0)];

    // The scanned traces, by their place in the gather.
    private readonly int[] _near;
    private readonly float[] _sizes;

    public NearTraces(WorkingGather gather)
    {
        WaterTimes = gather.WaterTimes;
        int last = WaterTimes.Length - 1;
        double spacing = gather.Spacing;
        // The source's near field has no slope to speak of.
        int first = Math.Min(WaterTimes.Count(offset => offset < 1.5 * spacing), WaterTimes.Length - MarineGather.FewestTraces);
        Period = FirstArrivals.DominantPeriod(Differences(gather.Traces.Take([.. Enumerable.Range(first, MarineGather.FewestTraces)]), 1));
        Traces = Differences(gather.Traces, (int)Math.Max(1, Period / 6));
        int reach = Math.Clamp(WaterTimes.Count(offset => offset < WaterTimes[first] + 1.5 * Period), first + 3, last);
        _near = Between(first, reach, MostStacked);
        Offset = _near.Average(trace => WaterTimes[trace]);
        _sizes = new float[Traces.Samples];
        Arrivals = Scan();
    }

    /// <summary>The whole gather, differentiated.</summary>
    public Panel Traces { get; }

    public double[] WaterTimes { get; }

    /// <summary>Of the dominant frequency, in samples.</summary>
    public double Period { get; }

    /// <summary>The scanned traces' mean offset, in samples of water time.</summary>
    public double Offset { get; }

    /// <summary>The coherent events, in order of time.</summary>
    public IReadOnlyList<Arrival> Arrivals { get; }

    /// <summary>When an arrival's first lobe peaks: a ringing sea floor's envelope peaks later than that.</summary>
    public double FirstLobe(Arrival arrival)
    {
        int rise = arrival.Time;
        while (rise > 0 && rise > arrival.Time - 3 * Period && _sizes[rise - 1] > 0.5 * arrival.Size)
        {
            rise--;
        }
        return Math.Min(arrival.Time, rise + 0.75 * Period);
    }

    /// <summary>The mean of the scanned traces along an arrival, from a time before it on.</summary>
    public float[] Stack(Arrival arrival, double before, int length)
    {
        var aligned = Along(_near, offset => arrival.Time - before + arrival.Slope * (offset - Offset), length);
        return Array.ConvertAll(Sum(aligned), sum => sum / _near.Length);
    }

    /// <summary>The traces from the nearest scanned one out to an offset, or some of them.</summary>
    public int[] OutTo(double offset, int most) => Between(_near[0], Math.Max(_near[^1], WaterTimes.Count(own => own <= offset) - 1), most);

    /// <summary>A window of some traces, whose start is a function of the offset.</summary>
    public Panel Along(int[] traces, Func<double, double> start, int length)
    {
        var window = new Panel(1, traces.Length, length);
        foreach (var (i, trace) in traces.Index())
        {
            Resampling.Read(Traces[trace], start(WaterTimes[trace]), 1, window[i]);
        }
        return window;
    }

    public static float[] Sum(Panel traces)
    {
        float[] sum = new float[traces.Samples];
        for (int trace = 0; trace < traces.Count; trace++)
        {
            TensorPrimitives.Add(sum, traces[trace], sum);
        }
        return sum;
    }

    private static int[] Between(int first, int last, int most)
    {
        int count = Math.Min(most, last - first + 1);
        return [.. Enumerable.Range(0, count).Select(i => first + i * (last - first) / (count - 1))];
    }

    private static Panel Differences(Panel traces, int lag)
    {
        var result = traces.Blank();
        for (int trace = 0; trace < traces.Count && lag < traces.Samples; trace++)
        {
            TensorPrimitives.Subtract(traces[trace][lag..], traces[trace][..^lag], result[trace].Slice(lag / 2, traces.Samples - lag));
        }
        return result;
    }

    private List<Arrival> Scan()
    {
        float[] semblances = new float[Traces.Samples];
        double[] slopes = new double[Traces.Samples];
        foreach (double slope in Slopes)
        {
            var aligned = Along(_near, offset => slope * (offset - Offset), Traces.Samples);
            float[] stacked = SeaFloorPicker.SmoothEnvelopeOf([Sum(aligned)], 1.2 * Period);
            float[] apart = SeaFloorPicker.SmoothEnvelopeOf([.. aligned.Values.Chunk(aligned.Samples)], 1.2 * Period);
            for (int t = 0; t < stacked.Length; t++)
            {
                float semblance = stacked[t] * stacked[t] / (_near.Length * apart[t] * apart[t] + 1e-20f);
                if (semblance > semblances[t])
                {
                    semblances[t] = semblance;
                    slopes[t] = slope;
                    _sizes[t] = stacked[t];
                }
            }
        }
        bool IsEvent(int t) =>
            _sizes[t] >= _sizes[t - 1] && _sizes[t] > _sizes[t + 1] && semblances[t] > SeaFloorThresholds.Default.Semblance;
        return [.. Enumerable.Range(1, Math.Max(0, Traces.Samples - 2)).Where(IsEvent).Select(t => new Arrival(t, _sizes[t], slopes[t]))];
    }
}
