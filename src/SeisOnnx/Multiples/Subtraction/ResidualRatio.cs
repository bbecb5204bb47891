using SeisOnnx.Signal;

namespace SeisOnnx.Multiples;

/// <summary>Tells from a shot alone how well its multiples were predicted.</summary>
internal static class ResidualRatio
{
    /// <summary>How much is left beside what was removed, where that is least. Between the primaries, it is the prediction's own error and the noise.</summary>
    /// <param name="left">The local RMS of the primaries.</param>
    /// <param name="removed">That of the multiples.</param>
    public static float OfSizes(Panel left, Panel removed) =>
        Quartile(left, removed, Enumerable.Range(0, (left.Values.Length + 36) / 37).Select(i => 37 * i));

    /// <summary>The same in a window.</summary>
    public static float OfSizes(Panel left, Panel removed, Range traces, Range samples)
    {
        const int Points = 12;
        static IEnumerable<int> Spread(Range range, int count) =>
            Enumerable.Range(0, count).Select(i => range.Start.Value + (int)((i + 0.5) * (range.End.Value - range.Start.Value) / count));
        return Quartile(
            left,
            removed,
            Spread(traces, Points / 2).SelectMany(trace => Spread(samples, 3 * Points).Select(t => trace * left.Samples + t))
        );
    }

    /// <summary>The same, of the traces themselves. It looks over a few samples only, so that it sees between primaries that lie close together.</summary>
    public static float Of(Panel primaries, Panel multiples, bool[] live) =>
        OfSizes(Envelope.Rms([primaries], live, traces: 3, samples: 3), Envelope.Rms([multiples], live, traces: 3, samples: 3));

    private static float Quartile(Panel left, Panel removed, IEnumerable<int> places)
    {
        var ratios = places
            .Select(i => (Ratio: left.Values[i] / (removed.Values[i] + 1e-9f), Weight: removed.Values[i]))
            .OrderBy(sample => sample.Ratio)
            .ToArray();
        float rest = 0.25f * ratios.Sum(sample => sample.Weight);
        return ratios.FirstOrDefault(sample => (rest -= sample.Weight) <= 0).Ratio;
    }
}
