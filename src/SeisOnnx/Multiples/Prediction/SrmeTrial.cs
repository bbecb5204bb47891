using SeisOnnx.Numerics;

namespace SeisOnnx.Multiples;

/// <summary>A quick SRME for the shots between two positions, to compare calibrations by. Its result means nothing for any other shot.</summary>
/// <param name="first">The first shot's position.</param>
/// <param name="last">The last one's.</param>
internal sealed class SrmeTrial(double first, double last) : IMultipleMethod
{
    private const int Iterations = 4;
    private const int FittedBundles = 8;

    public bool IsMatched => true;

    public MultipleEstimate Estimate(GriddedLine line, Work work)
    {
        var data = line.Data;
        int start = Math.Clamp(line.StationOf(first), 0, data.Stations - 1);
        int end = Math.Clamp(line.StationOf(last) + 1, start + 1, data.Stations);
        using var convolution = new DataConvolution(data, work);
        int firstBundle = start * data.BundlesInShot;
        int endBundle = end * data.BundlesInShot;
        int[] fitted = Subsample.Evenly([.. line.Recorded.Where(bundle => bundle >= firstBundle && bundle < endBundle)], FittedBundles);
        int[] blocks = [.. Enumerable.Range(start, end - start).Chunk(DataConvolution.BlockShots).Select(shots => shots[0])];
        if (line.Obliquity != 0)
        {
            convolution.Weigh(line.Obliquity, line.SamplesInStation);
        }
        var srme = new SrmeIteration(line, convolution, work);
        for (int iteration = 0; iteration < Iterations; iteration++)
        {
            srme.Predict(blocks, end);
            srme.Match(fitted);
        }
        return srme.Finish(firstBundle, endBundle);
    }
}
