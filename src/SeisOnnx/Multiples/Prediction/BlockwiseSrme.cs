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

    /// <summary>Turns the line's data into its multiples.</summary>
    public Spread Run(int iterations)
    {
        if (line.Obliquity != 0)
        {
            convolution.Weigh(line.Obliquity, line.SamplesInStation);
        }
        var byBlock = line.Recorded.ToLookup(bundle => bundle / convolution.BlockBundles * DataConvolution.BlockShots);
        int[] all = [.. byBlock.Select(block => block.Key)];
        int[] fitted = Subsample.Evenly(all, FittedBlocks);
        var meter = work.Start("Predicting multiples", (long)all.Length * iterations, "blocks");
        int[] fittedBundles = Subsample.Evenly([.. fitted.SelectMany(block => byBlock[block])], FittedBundles);
        List<ShortFilter> filters = [];
        foreach (int[] blocks in all.Except(fitted).Select(block => (int[])[block]).Prepend(fitted))
        {
            var srme = new SrmeIteration(line, convolution, work);
            // Only the pages that are written to take memory.
            using var predicted = srme.Predicted;
            for (int iteration = 0; iteration < iterations; iteration++)
            {
                srme.Predict(blocks);
                if (blocks == fitted)
                {
                    srme.Match(fittedBundles);
                    filters.Add(srme.Filter);
                }
                srme.Filter = filters[iteration];
                meter.Advance(blocks.Length);
            }
            var shots = blocks.SelectMany(block => byBlock[block]).GroupBy(bundle => bundle / _data.BundlesInShot).ToArray();
            work.For(shots.Length, i => Finish(shots[i].Key, [.. shots[i]], predicted, srme.Filter));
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
        var multiples = data.Blank();
        var trust = data.Blank();
        var buffer = new Complex16Buffer(_data.Samples);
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
