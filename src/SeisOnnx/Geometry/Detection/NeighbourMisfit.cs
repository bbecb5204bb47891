using SeisOnnx.Files;
using SeisOnnx.Numerics;

namespace SeisOnnx.Geometry;

/// <summary>Two traces of a file.</summary>
internal readonly record struct TracePair(int First, int Second);

/// <summary>
/// Lets the samples decide where headers can be read in two ways: the right reading is the one that makes neighbours alike.
/// It reads a small, seeded choice of the pairs, so its answer is the same on every run.
/// </summary>
internal sealed class NeighbourMisfit(TraceFile file, TraceIndex index)
{
    private const int MostPairs = 96;
    private const int MostSamples = 1 << 22;

    /// <summary>Each trace of a list with the next.</summary>
    public static IEnumerable<TracePair> Neighbours(int[] traces)
    {
        for (int i = 1; i < traces.Length; i++)
        {
            yield return new(traces[i - 1], traces[i]);
        }
    }

    /// <summary>
    /// The mean over live pairs of |a - b|^2 / (|a|^2 + |b|^2): 0 for equal traces, 1 for unrelated ones, and NaN if there is no pair.
    /// </summary>
    /// <param name="pairs">The traces to compare.</param>
    /// <param name="lag">By how many samples the second of a pair starts later, if that is to be allowed for.</param>
    public double Misfit(IEnumerable<TracePair> pairs, Func<TracePair, double>? lag = null)
    {
        double sum = 0;
        int count = 0;
        foreach (var pair in Choose(pairs))
        {
            float[] a = Read(pair.First);
            float[] b = Read(pair.Second);
            int shift = (int)Math.Clamp(Math.Round(lag?.Invoke(pair) ?? 0), -a.Length, a.Length);
            double apart = 0;
            double energy = 0;
            for (int t = Math.Max(0, shift); t < a.Length + Math.Min(0, shift); t++)
            {
                double x = a[t];
                double y = b[t - shift];
                apart += (x - y) * (x - y);
                energy += x * x + y * y;
            }
            if (energy > 0)
            {
                sum += apart / energy;
                count++;
            }
        }
        return sum / count;
    }

    /// <summary>Up to about a hundred of the pairs in which both traces are live, by reservoir sampling.</summary>
    public List<TracePair> Choose(IEnumerable<TracePair> pairs)
    {
        int most = Math.Clamp(MostSamples / file.Layout.Samples, 4, MostPairs);
        var random = new SeededRandom(0);
        // The choice decides layouts, and so the numbering of stored parts. It is that of a stream with one draw for every pair.
        random.Skip(most);
        bool IsLive(int trace) => trace >= 0 && index.IsLive(trace);
        return Subsample.Randomly(pairs.Where(pair => IsLive(pair.First) && IsLive(pair.Second)), most, random);
    }

    /// <summary>A trace less its mean, with zeros where it has no data.</summary>
    public float[] Read(int trace)
    {
        byte[] record = new byte[file.Layout.RecordBytes];
        float[] samples = new float[file.Layout.Samples];
        file.ReadRecords(trace, record);
        index.Decode(trace, file.Layout, record, samples);
        double mean = TraceLevel.MeanOf(samples);
        foreach (ref float sample in samples.AsSpan())
        {
            sample = float.IsFinite(sample) && sample != 0 ? (float)(sample - mean) : 0;
        }
        return samples;
    }
}
