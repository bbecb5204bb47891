using SeisOnnx.Numerics;
using SeisOnnx.Signal;

namespace SeisOnnx.Multiples;

/// <summary>
/// SRME for a calibrated line. A shot's multiples depend on the other shots' primaries only through the matching filters. So those are fitted on
/// a few blocks of shots, and then each block goes through all the iterations alone, is matched locally, and replaces its own data.
/// </summary>
internal sealed class BlockwiseSrme(GriddedLine line, DataConvolution convolution, Work work)
{
    private const int FittedBlocks = 3;
    private const int FittedBundles = 48;

    private readonly Spread _data = line.Data;

    // The filter looks ahead, so the prediction is kept beyond the record's end.
    private int Longer => _data.Samples + Math.Min(line.Lead, _data.Samples);

    /// <summary>Turns the line's data into its multiples.</summary>
    public Spread Run(int iterations)
    {
        if (line.Obliquity is { } power and not 0)
        {
            convolution.Weigh(power, line.SamplesInStation);
        }
        var byBlock = line.Recorded.ToLookup(bundle => bundle / convolution.BlockBundles * DataConvolution.BlockShots);
        int[] all = [.. byBlock.Select(block => block.Key)];
        int[] fitted = Subsample.Evenly(all, FittedBlocks);
        var meter = work.Start("Predicting multiples", (long)all.Length * iterations, "blocks");
        List<ShortFilter> filters = [new(0, [])];
        foreach (int[] blocks in all.Except(fitted).Select(block => (int[])[block]).Prepend(fitted))
        {
            // Only the pages that are written to take memory.
            using var predicted = new Spread(_data.Stations, Longer);
            var filter = filters[0];
            void Primaries(int bundle, Span<Complex16> samples)
            {
                _data[bundle].CopyTo(samples);
                filter.AddTo(predicted[bundle], -1, samples[.._data.Samples]);
            }
            for (int iteration = 1; iteration <= iterations; iteration++)
            {
                Array.ForEach(blocks, block =>
                    convolution.Apply(block, adjoint: false, Primaries, (bundle, samples) => samples[..Longer].CopyTo(predicted[bundle]))
                );
                if (filters.Count == iteration)
                {
                    var sampled = line with { Sampled = Subsample.Evenly([.. fitted.SelectMany(block => byBlock[block])], FittedBundles) };
                    filter = SrmeSettings.Fit(sampled, predicted, Primaries, work).Filter;
                    filters.Add(SrmeSettings.Fit(sampled, predicted, Primaries, work).Filter);
                }
                filter = filters[iteration];
                meter.Advance(blocks.Length);
            }
            var shots = blocks.SelectMany(block => byBlock[block]).GroupBy(bundle => bundle / _data.BundlesInShot).ToArray();
            work.For(shots.Length, i => Finish(shots[i].Key, [.. shots[i]], predicted, filter));
        }
        // A shot that has no live trace gets no multiples.
        foreach (int shot in Enumerable.Range(0, _data.Stations).Except(line.Recorded.Select(bundle => bundle / _data.BundlesInShot)))
        {
            _data.SetShot(shot, new(1, _data.Stations, _data.Samples));
        }
        return _data;
    }

    private void Finish(int shot, int[] recorded, Spread predicted, ShortFilter filter)
    {
        var data = _data.GetShot(shot);
        var (multiples, trust, buffer) = (data.Blank(), data.Blank(), new Complex16Buffer(_data.Samples));
        foreach (int bundle in recorded)
        {
            int first = bundle % _data.BundlesInShot * Spread.BundleWidth;
            buffer.Span.Clear();
            filter.AddTo(predicted[bundle], 1, buffer.Span);
            TraceFilter.Store(buffer.Span, multiples, first);
            line.Trust(bundle, buffer.Span);
            TraceFilter.Store(buffer.Span, trust, first);
        }
        int[] trusted = [.. Enumerable.Range(0, data.Count).Where(trace => trust[trace].ContainsAnyExcept(0))];
        int[] spread = trusted.Length == 0 ? [] : [.. Enumerable.Range(trusted[0], trusted[^1] - trusted[0] + 1)];
        if (spread.Length > 1)
        {
            var better = LocalMatching.Refine(
                data.Take(spread),
                multiples.Take(spread),
                WaterLayer.Predict(data, shot, line)?.Take(spread),
                trust.Take(spread),
                line.Period
            );
            better.Values.CopyTo(multiples.Values.AsSpan(spread[0] * data.Samples));
        }
        _data.SetShot(shot, multiples);
    }
}
