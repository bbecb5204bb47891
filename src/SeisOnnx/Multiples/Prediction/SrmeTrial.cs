using SeisOnnx.Numerics;
using SeisOnnx.Signal;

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
        var predicted = new Spread(data.Stations, data.Samples + Math.Min(line.Lead, data.Samples));
        line = line with
        {
            Sampled = Subsample.Evenly(
                [.. line.Recorded.Where(bundle => bundle >= start * data.BundlesInShot && bundle < end * data.BundlesInShot)],
                FittedBundles
            ),
        };
        var filter = new ShortFilter(0, []);
        void Primaries(int bundle, Span<Complex16> samples)
        {
            data[bundle].CopyTo(samples);
            filter.AddTo(predicted[bundle], -1, samples[..data.Samples]);
        }
        if (line.Obliquity is not (null or 0) and { } power)
        {
            convolution.Weigh(power, line.SamplesInStation);
        }
        for (int iteration = 0; iteration < Iterations; iteration++)
        {
            for (int block = start; block < end; block += DataConvolution.BlockShots)
            {
                convolution.Apply(
                    block,
                    adjoint: false,
                    Primaries,
                    (bundle, samples) => samples[..predicted.Samples].CopyTo(predicted[bundle]),
                    end - block
                );
            }
            filter = SrmeSettings.Fit(line, predicted, Primaries, work).Filter;
            filter = SrmeSettings.Fit(line, predicted, Primaries, work).Filter;
        }
        return SrmeSettings.Filtered(predicted, filter, work, (start * data.BundlesInShot)..(end * data.BundlesInShot));
    }
}
