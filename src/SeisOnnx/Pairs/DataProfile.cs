using System.Numerics.Tensors;
using SeisOnnx.Numerics;

namespace SeisOnnx.Pairs;

/// <summary>A few numbers by which two pieces of seismic data can be told apart. Each is a median over traces.</summary>
/// <param name="Frequency">The RMS frequency, in cycles a sample.</param>
/// <param name="Coherence">The correlation of neighbouring traces.</param>
/// <param name="LevelDb">The RMS amplitude in the file's units.</param>
internal readonly record struct DataProfile(float Frequency, float Coherence, float LevelDb)
{
    private const int MostTraces = 64;

    /// <summary>That of a normalised panel, or null if it has no live trace beside another.</summary>
    public static DataProfile? Of(Panel data, bool[] live, int gainPower)
    {
        bool HasNeighbour(int trace) => live[trace] && trace % data.Traces > 0 && live[trace - 1] && data[trace].ContainsAnyExcept(0);
        int[] traces = Subsample.Evenly([.. Enumerable.Range(0, data.Count).Where(HasNeighbour)], MostTraces);
        if (traces.Length == 0 || data.Samples < 2)
        {
            return null;
        }
        static double Correlation(ReadOnlySpan<float> a, ReadOnlySpan<float> b) =>
            Math.Clamp(TensorPrimitives.Dot(a, b) / ((double)TensorPrimitives.Norm(a) * TensorPrimitives.Norm(b) + 1e-30), -1, 1);
        float Median(Func<int, double> of) => (float)Statistics.Median(traces.Select(of));
        return new(
            Median(trace => Math.Acos(Correlation(data[trace][1..], data[trace][..^1])) / Math.Tau),
            Median(trace => Correlation(data[trace], data[trace - 1])),
            Median(trace => 20 * Math.Log10(Math.ScaleB(Statistics.Rms(data[trace]), gainPower)))
        );
    }
}

/// <summary>The data that a model learnt from.</summary>
/// <param name="Low">The least of each number among its gathers.</param>
/// <param name="High">The greatest.</param>
/// <param name="IntervalMicroseconds">Its sample interval, or zero.</param>
/// <param name="StartSeconds">The time of its first sample.</param>
internal sealed record FamiliarData(DataProfile Low, DataProfile High, double IntervalMicroseconds, double StartSeconds)
{
    // How far beyond that range data may lie. The gathers of one line differ by about half of this.
    private const float FrequencyFactor = 1.3f,
        CoherenceMargin = 0.3f,
        LevelMarginDb = 20;

    public static FamiliarData Of(IReadOnlyList<DataProfile> profiles, double intervalMicroseconds, double startSeconds)
    {
        DataProfile Each(Func<IEnumerable<float>, float> pick) =>
            new(pick(profiles.Select(p => p.Frequency)), pick(profiles.Select(p => p.Coherence)), pick(profiles.Select(p => p.LevelDb)));
        return new(Each(Enumerable.Min), Each(Enumerable.Max), intervalMicroseconds, startSeconds);
    }

    /// <summary>How some data is unlike it, in words that follow "has"; or null.</summary>
    public string? Difference(DataProfile data) =>
        data.Frequency > FrequencyFactor * High.Frequency ? "higher frequencies"
        : data.Frequency < Low.Frequency / FrequencyFactor ? "lower frequencies"
        : data.Coherence < Low.Coherence - CoherenceMargin ? "more noise or steeper dips"
        : data.Coherence > High.Coherence + CoherenceMargin ? "less noise or gentler dips"
        : data.LevelDb > High.LevelDb + LevelMarginDb ? "far higher amplitudes"
        : data.LevelDb < Low.LevelDb - LevelMarginDb ? "far lower amplitudes"
        : null;
}
