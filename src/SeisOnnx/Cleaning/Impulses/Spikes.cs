using System.Numerics.Tensors;
using SeisOnnx.Numerics;
using SeisOnnx.Signal;

namespace SeisOnnx.Cleaning;

/// <summary>Finds samples that their trace does not predict, and replaces them with what it does.</summary>
internal sealed class Spikes
{
    private const int Order = 12;
    private const int Block = 16;
    private const int Reach = 14;
    private const int MostTogether = 6;

    private static readonly SpikeThresholds Limits = SpikeThresholds.Default;

    private readonly Panel _line;
    private readonly SpikeRule[] _struck;
    private readonly float[] _forward;
    private readonly float[] _backward;

    private Spikes(Panel line)
    {
        _line = line;
        _struck = new SpikeRule[line.Count];
        _forward = new float[line.Samples];
        _backward = new float[line.Samples];
    }

    /// <summary>Mends a line in place, and tells what it found in each trace.</summary>
    public static SpikeRule[] Remove(Panel line, bool[] live)
    {
        var spikes = new Spikes(line);
        int[] traces = [.. Enumerable.Range(0, line.Count).Where(trace => live[trace])];
        if (traces.Length == 0 || line.Samples < 4 * Order)
        {
            return spikes._struck;
        }
        // Spikes would spoil the filter, so it is fitted to a few traces from which a rough one has taken the worst.
        var sample = new Spikes(line.Take(Subsample.Evenly(traces, 24)));
        var predictor = PredictionErrorFilter.Smooth;
        for (int round = 0; round < 2 && (round == 0 || sample._struck.Contains(SpikeRule.Unpredicted)); round++)
        {
            Enumerable.Range(0, sample._line.Count).ToList().ForEach(trace => sample.Mend(trace, predictor));
            predictor = PredictionErrorFilter.Fit(sample._line, Order);
        }
        foreach (int trace in traces)
        {
            // A large spike hides the small ones near it.
            for (int round = 0; round < 3 && spikes.Mend(trace, predictor); round++) { }
        }
        spikes.MendGlitches(traces, predictor);
        return spikes._struck;
    }

    private static float[] PerBlock(ReadOnlySpan<float> values, Func<ReadOnlySpan<float>, float> measure)
    {
        float[] blocks = new float[(values.Length + Block - 1) / Block];
        for (int i = 0; i < blocks.Length; i++)
        {
            blocks[i] = measure(values[(i * Block)..Math.Min(values.Length, (i + 1) * Block)]);
        }
        return blocks;
    }

    private static float Peak(ReadOnlySpan<float> values) => values.IsEmpty ? 0 : Math.Abs(TensorPrimitives.MaxMagnitude(values));

    private static ReadOnlySpan<float> Within(ReadOnlySpan<float> values, int first, int end) =>
        values[Math.Clamp(first, 0, values.Length)..Math.Clamp(end, 0, values.Length)];

    // The likeliest few samples, added one by one. The largest set stands whose members are all certain and not small beside the trace.
    private static (int Place, double Size)[] Explain(SpikeFit fit, ReadOnlySpan<float> stretch, Range range, float least)
    {
        (int, double)[] accepted = [];
        List<int> tried = [];
        float[] left = fit.Solve([]).Left;
        for (int count = 1; count <= Math.Min(MostTogether, range.End.Value - range.Start.Value); count++)
        {
            tried.Add(fit.Likeliest(range, left, tried));
            (double[] sizes, double[] variances, left) = fit.Solve(tried);
            // Each error is counted forward and backward, which doubles the variance.
            bool IsCertain(int place, double size, double variance, float[] errors, double limit) =>
                Math.Abs(size) > least && size * size > limit * limit * 2 * variance * fit.PowerAround(place, errors);
            int[] kept = [.. tried.Where((place, i) => IsCertain(place, sizes[i], variances[i], left, Limits.Deviations.Alone))];
            if (kept.Length <= accepted.Length)
            {
                if (accepted.Length > 0)
                {
                    break;
                }
                continue;
            }
            var refit = fit.Solve(kept);
            float[] recorded = [.. stretch];
            float[] mended = [.. stretch];
            kept.Zip(refit.Sizes).ToList().ForEach(spike => mended[spike.First] -= (float)spike.Second);
            bool Stands(int place, int i)
            {
                var around = Within(mended, place - 8, place + 9);
                double roughness = TensorPrimitives.Distance(around[1..], around[..^1]) / Math.Sqrt(around.Length);
                // The step at the edge of a mute is no spike, unless it dwarfs the data.
                bool atAMute =
                    Within(mended, place - 8, place - 4).IndexOfAnyExcept(0) < 0
                    || Within(mended, place + 5, place + 9).IndexOfAnyExcept(0) < 0;
                bool grows = Math.Abs(mended[place]) > Limits.Growth * Peak(Within(recorded, place - 8, place + 9));
                return !grows
                    && (!atAMute || Math.Abs(refit.Sizes[i]) > Limits.AtAMute * Peak(around))
                    && IsCertain(
                        place,
                        refit.Sizes[i],
                        refit.Variances[i],
                        refit.Left,
                        kept.Length > 1 ? Limits.Deviations.Together : Limits.Deviations.Alone
                    )
                    && Math.Abs(refit.Sizes[i]) > (kept.Length > 1 ? Limits.Roughness.Together : Limits.Roughness.Alone) * roughness;
            }
            accepted = kept.Select(Stands).All(stands => stands) ? [.. kept.Zip(refit.Sizes)] : accepted;
        }
        return accepted;
    }

    private bool Mend(int trace, PredictionErrorFilter predictor)
    {
        var values = _line[trace];
        predictor.Errors(values, _forward, _backward);
        TensorPrimitives.Abs(_forward, _forward);
        TensorPrimitives.Abs(_backward, _backward);
        TensorPrimitives.Add(_forward, _backward, _forward);
        float[] means = PerBlock(_forward, block => TensorPrimitives.Sum(block) / block.Length);
        float[] peaks = PerBlock(_forward, TensorPrimitives.Max);
        float least = Limits.Harmless * TensorPrimitives.Distance(values[1..], values[..^1]) / MathF.Sqrt(values.Length);
        bool mended = false;
        for (int block = 0; block < means.Length; block++)
        {
            if (
                peaks[block] < least
                || peaks[block] < Peak(Within(peaks, block - 1, block + 2))
                || peaks[block] <= Limits.Suspect * Statistics.Median(Within(means, block - 3, block + 4))
            )
            {
                continue;
            }
            int peak = block * Block + Within(_forward, block * Block, (block + 1) * Block).IndexOf(peaks[block]);
            int first = Math.Clamp(peak - Reach - 2 * Order, 0, Math.Max(0, values.Length - 4 * Order));
            var stretch = values[first..Math.Min(values.Length, Math.Max(first + 4 * Order, peak + Reach + 2 * Order))];
            var range = Math.Max(0, peak - Reach - first)..Math.Min(stretch.Length, peak + Reach + 1 - first);
            foreach (var (place, size) in Explain(new(predictor, stretch), stretch, range, least))
            {
                stretch[place] -= (float)size;
                _struck[trace] = SpikeRule.Unpredicted;
                mended = true;
            }
        }
        return mended;
    }

    // A spike that has passed through the recorder's filter is a short wavelet. It is far louder than all around it, and is no first break.
    private void MendGlitches(int[] traces, PredictionErrorFilter predictor)
    {
        float[][] peaks = Array.ConvertAll(traces, trace => PerBlock(_line[trace], Peak));
        for (int i = 0; i < traces.Length && traces.Length >= 5; i++)
        {
            for (int block = 3; block < peaks[i].Length - 2; block++)
            {
                float height = peaks[i][block];
                float before = Peak(Within(peaks[i], block - 4, block - 1));
                float after = Peak(Within(peaks[i], block + 2, block + 5));
                if (
                    height <= Limits.Glitch.Own * Math.Max(before, after)
                    || before < Limits.BeforeAGlitch * after
                    || height < Peak(Within(peaks[i], block - 1, block + 2))
                )
                {
                    continue;
                }
                var others = Enumerable.Range(i - 2, 5).Where(other => other != i && (uint)other < traces.Length);
                float usual = Math.Max(Math.Max(before, after), others.Max(other => Peak(Within(peaks[other], block - 3, block + 4))));
                var stretch = _line[traces[i]][((block - 3) * Block)..Math.Min(_line.Samples, (block + 4) * Block)];
                int[] loud =
                [
                    .. stretch
                        .ToArray()
                        .Index()
                        .Where(sample => Math.Abs(sample.Item) > Limits.GlitchEdge * usual)
                        .Select(sample => sample.Index),
                ];
                if (height <= Limits.Glitch.Neighbours * usual || loud[^1] - loud[0] > Limits.LongestGlitchSamples)
                {
                    continue;
                }
                int[] places = [.. Enumerable.Range(loud[0] - 1, loud[^1] - loud[0] + 3)];
                foreach (var (place, size) in places.Zip(new SpikeFit(predictor, stretch).Solve(places).Sizes))
                {
                    stretch[place] = Math.Clamp(stretch[place] - (float)size, -usual, usual);
                }
                _struck[traces[i]] = SpikeRule.Glitch;
            }
        }
    }
}
