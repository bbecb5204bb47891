using System.Numerics.Tensors;
using SeisOnnx.Geometry;

namespace SeisOnnx.Uncertainty;

/// <summary>
/// The clues to the size of a restored trace's error, for each cell of its samples: local powers, as logarithms over the power of the live
/// traces nearby, and the shape of its gap. They come from the result alone, so they suit any method. The shipped network depends on each number here.
/// </summary>
internal sealed class ErrorFeatures
{
    public const int Count = 21;

    // Of a normalised panel, whose traces peak near one. Less is silence.
    private const float LeastPower = 1e-14f;

    // As logarithms of amplitude. Beyond these a ratio says nothing more.
    private const float LowestRatio = -6;
    private const float HighestRatio = 3;

    private readonly Panel _result;
    private readonly Panel _level;
    private readonly Panel[] _fine;
    private readonly Panel[] _coarse;
    private readonly float[][] _shapes;
    private readonly float[] _difficulty;
    private readonly Panel _broadLevel;

    /// <param name="result">A normalised panel, with its restored traces.</param>
    /// <param name="live">Which traces were recorded.</param>
    /// <param name="restored">Which were restored.</param>
    /// <param name="wanted">Those of the restored ones that will be read.</param>
    /// <param name="work">Threads.</param>
    public ErrorFeatures(Panel result, bool[] live, bool[] restored, bool[] wanted, Work work)
    {
        _result = result;
        var precisions = Gaps.Precisions(result, live);
        var power = Powers.Of(result).Smoothed(1);
        var steady = power.Smoothed(1, 2);
        _level = steady.Spread(live, reach: 2.5f);
        _fine =
        [
            power,
            steady,
            power.Spread(live, reach: 0.8f),
            power.Spread(restored, reach: 2),
            Roughness(result, precisions).Smoothed(1, 2),
        ];

        var kriging = new KrigingErrors(result, live, wanted, work);
        bool[] tested = [.. live.Select((known, trace) => known && kriging.Reached[trace] > 0)];
        bool[] kriged = [.. restored.Select((own, trace) => own && kriging.Reached[trace] > 0)];
        var slow = Thinned(steady.Smoothed(4), kriging.Misfit.Samples);
        var variance = kriging.Variance;
        // Far from every live trace, all is in doubt.
        variance.CopyFrom(slow.Spread(live, reach: 2.5f), Array.ConvertAll(kriged, own => !own));
        _broadLevel = slow.Smoothed(1, 2).Spread(live, reach: 6);
        _difficulty = Array.ConvertAll(precisions, both => 1 / (both.Along + both.Across));
        _coarse =
        [
            variance,
            variance.Smoothed(1, 2).Spread(restored, reach: 6),
            kriging.Misfit.Spread(tested, reach: 1.2f),
            kriging.Misfit.Smoothed(1, 2).Spread(tested, reach: 8),
            kriging.Misfit.Spread(kriged, reach: 1),
            kriging.Misfit.Smoothed(1, 2).Spread(kriged, reach: 6),
            _broadLevel,
            slow.Smoothed(1, 2).Spread(restored, reach: 6),
        ];

        Panel Each(Func<int, float> value) => new(result.Lines, result.Traces, 1, [.. Enumerable.Range(0, result.Count).Select(value)]);
        bool[] all = [.. live.Zip(restored, (known, own) => known || own)];
        var depth = Each(trace => live[trace] ? 0 : -MathF.Log(Math.Max(precisions[trace].Along, precisions[trace].Across) + 0.1f));
        var isLive = Each(trace => live[trace] ? 1 : 0);
        _shapes =
        [
            depth.Values,
            depth.Spread(restored, reach: 6).Values,
            Each(trace =>
                result.IsSolid && !live[trace] ? MathF.Sqrt(Math.Min(precisions[trace].Along, precisions[trace].Across)) : 0
            ).Values,
            Each(trace => kriging.Scattered[trace] ? 1 : 0).Values,
            isLive.Spread(all, reach: 1.5f).Values,
            isLive.Spread(all, reach: 8).Values,
        ];
    }

    public int Cells => _level.Samples;

    /// <summary>Gives a restored trace's features, each as a row of cells, and the logarithm of the amplitude that they are measured against.</summary>
    public void Read(int trace, Panel features, Span<float> logLevel)
    {
        int row = 0;
        foreach (var powers in _fine)
        {
            powers[trace].CopyTo(features[row++]);
        }
        foreach (var powers in _coarse)
        {
            ToCells(powers[trace], features[row++]);
        }
        // The power of the trace's steps from sample to sample tells its frequency, and so how far an event may dip before it aliases.
        float[] steps = new float[_result.Samples];
        TensorPrimitives.Subtract(_result[trace][1..], _result[trace][..^1], steps.AsSpan(1));
        Powers.Of(steps, features[row]);
        Powers.Smooth(features[row++], 1, 1, 2);

        LogAmplitude(_level[trace], logLevel);
        var ratios = features.Values.AsSpan(0, row * Cells);
        LogAmplitude(ratios, ratios);
        for (int i = 0; i < row; i++)
        {
            TensorPrimitives.Subtract(features[i], logLevel, features[i]);
        }
        TensorPrimitives.Clamp<float>(ratios, LowestRatio, HighestRatio, ratios);
        foreach (float[] shape in _shapes)
        {
            features[row++].Fill(shape[trace]);
        }
        // Errors grow at the ends of a trace, beyond which dipping events are not seen.
        var ends = features[row];
        ends.Clear();
        ends[0] = ends[^1] = 4;
        Powers.Smooth(ends, 1, 1);
    }

    /// <summary>
    /// The least deviation that a trace can have. It is zero but deep in a gap that is too wide to restore. There the result says nothing
    /// of the truth, so the error is at least as large as live traces are, whatever the features suggest.
    /// </summary>
    public void ReadFloor(int trace, Span<float> cells)
    {
        ToCells(_broadLevel[trace], cells);
        TensorPrimitives.Sqrt(cells, cells);
        TensorPrimitives.Multiply(cells, Math.Clamp((_difficulty[trace] / Gaps.Hopeless - 1) / 2, 0, 1), cells);
    }

    private static void ToCells(ReadOnlySpan<float> windows, Span<float> cells) =>
        Powers.Read(windows, 0.5f * Powers.Cell / KrigingErrors.Hop, (float)Powers.Cell / KrigingErrors.Hop, cells);

    private static void LogAmplitude(ReadOnlySpan<float> powers, Span<float> result)
    {
        TensorPrimitives.Add(powers, LeastPower, result);
        TensorPrimitives.Log<float>(result, result);
        TensorPrimitives.Multiply(result, 0.5f, result);
    }

    // The power of each trace less the mean of its neighbours, in the direction in which live traces lie nearer.
    private static Panel Roughness(Panel result, (float Along, float Across)[] precisions)
    {
        var rough = new Panel(result.Lines, result.Traces, Powers.Cells(result.Samples));
        float[] curvature = new float[result.Samples];
        for (int trace = 0; trace < result.Count; trace++)
        {
            bool along = result.Lines == 1 || (result.Traces > 1 && precisions[trace].Along >= precisions[trace].Across);
            (int place, int count, int step) = along
                ? (trace % result.Traces, result.Traces, 1)
                : (trace / result.Traces, result.Lines, result.Traces);
            int before = place > 0 ? trace - step : trace + step;
            int after = place + 1 < count ? trace + step : trace - step;
            TensorPrimitives.AddMultiply(result[before], result[after], -0.5f, curvature);
            TensorPrimitives.Add(curvature, result[trace], curvature);
            Powers.Of(curvature, rough[trace]);
        }
        return rough;
    }

    // From cells to the time windows of the kriging.
    private static Panel Thinned(Panel cells, int windows)
    {
        var thinned = new Panel(cells.Lines, cells.Traces, windows);
        for (int trace = 0; trace < cells.Count; trace++)
        {
            Powers.Read(cells[trace], -0.5f, KrigingErrors.Hop / Powers.Cell, thinned[trace]);
        }
        return thinned;
    }
}
