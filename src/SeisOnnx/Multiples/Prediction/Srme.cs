using System.ComponentModel.DataAnnotations;

namespace SeisOnnx.Multiples;

/// <summary>Surface-related multiple elimination along a line, as repeated rounds of <see cref="SrmeIteration"/>.</summary>
internal sealed record SrmeSettings : IMultipleMethod
{
    [Range(1, 100)]
    public int Iterations { get; init; } = 5;

    bool IMultipleMethod.IsMatched => true;

    public MultipleEstimate Estimate(GriddedLine line, Work work)
    {
        bool calibrated = line.Mode == PredictionMode.Calibrated;
        using var convolution = new DataConvolution(line.Data, work, compact: calibrated && line.Data.IsLarge);
        return calibrated
            ? new(new BlockwiseSrme(line, convolution, work).Run(Iterations))
            : Solve(line, convolution, work).Finish(0, line.Data.Bundles);
    }

    /// <summary>Takes all the shots through the iterations together, and returns the last.</summary>
    internal SrmeIteration Solve(GriddedLine line, DataConvolution convolution, Work work)
    {
        var srme = new SrmeIteration(line, convolution, work);
        var meter = work.Start("Predicting multiples", Iterations, "iterations");
        int obliquity = line.Mode == PredictionMode.Calibrated ? line.Obliquity : BestObliquity(line, convolution, srme);
        srme.Filter = SrmeIteration.NoFilter;
        convolution.Weigh(obliquity, line.SamplesInStation);
        for (int iteration = 0; iteration < Iterations; iteration++)
        {
            srme.Predict(convolution.Blocks);
            srme.Match(line.Sampled);
            meter.Advance(1);
        }
        return srme;
    }

    // Headers do not say whether the data has ghosts, so each obliquity gets two rounds on the block in the middle.
    private static int BestObliquity(GriddedLine line, DataConvolution convolution, SrmeIteration srme)
    {
        int middle = line.Sampled.ElementAtOrDefault(line.Sampled.Length / 2) / convolution.BlockBundles;
        int[] block = [convolution.Blocks.ElementAt(middle)];
        int[] bundles = Array.FindAll(line.Sampled, bundle => bundle / convolution.BlockBundles == middle);
        double Left(int power)
        {
            srme.Filter = SrmeIteration.NoFilter;
            convolution.Weigh(power, line.SamplesInStation);
            srme.Predict(block);
            srme.Match(bundles);
            srme.Predict(block);
            return srme.Match(bundles);
        }
        return Obliquity.Powers.MinBy(Left);
    }
}
