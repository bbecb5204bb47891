using System.ComponentModel.DataAnnotations;
using System.Numerics.Tensors;
using SeisOnnx.Numerics;
using SeisOnnx.Signal;

namespace SeisOnnx.Multiples;

/// <summary>
/// Surface-related multiple elimination (Verschuur, Berkhout and Wapenaar, 1992), iterated: P0 = P - a * (P0 P), with one filter a for the line.
/// Plain least squares would bend the filter to remove primaries that cross multiples. So each fit is weighted by the inverse of the local
/// size of the primaries found so far, which favours the places between them (Guitton and Verschuur, 2004).
/// </summary>
internal sealed record SrmeSettings : IMultipleMethod
{
    private const int Refits = 2;

    // A sample's weight is the power around it, plus this share of the data's mean power, to the power of -3/4.
    private const float Floor = 0.01f;

    private static readonly ShortFilter Smoothing = new(-6, [.. Enumerable.Range(-6, 13).Select(i => (7 - Math.Abs(i)) / 49f)]);

    [Range(1, 100)]
    public int Iterations { get; init; } = 5;

    bool IMultipleMethod.IsMatched => true;

    public MultipleEstimate Estimate(GriddedLine line, Work work)
    {
        using var convolution = new DataConvolution(line.Data, work, compact: line.Obliquity is not null && line.Data.IsLarge);
        if (line.Obliquity is not null)
        {
            return new(new BlockwiseSrme(line, convolution, work).Run(Iterations));
        }
        var (predicted, filter) = Solve(line, convolution, work);
        return Filtered(predicted, filter, work, ..predicted.Bundles);
    }

    /// <summary>Turns some bundles of a prediction into the multiples, in place.</summary>
    internal static MultipleEstimate Filtered(Spread predicted, ShortFilter filter, Work work, Range bundles)
    {
        work.For(
            bundles.End.Value - bundles.Start.Value,
            () => new Complex16Buffer(predicted.Samples),
            (i, raw) =>
            {
                int bundle = bundles.Start.Value + i;
                predicted[bundle].CopyTo(raw.Span);
                predicted[bundle].Clear();
                filter.AddTo(raw.Span, 1, predicted[bundle]);
            }
        );
        return new(predicted);
    }

    /// <summary>The last prediction, and the filter that makes it the multiples.</summary>
    internal (Spread Predicted, ShortFilter Filter) Solve(GriddedLine line, DataConvolution convolution, Work work)
    {
        var data = line.Data;
        // The filter looks ahead, so the prediction is kept beyond the record's end.
        var predicted = new Spread(data.Stations, data.Samples + Math.Min(line.Lead, data.Samples));
        var (filter, meter) = (new ShortFilter(0, []), work.Start("Predicting multiples", Iterations, "iterations"));
        void Primaries(int bundle, Span<Complex16> samples)
        {
            data[bundle].CopyTo(samples);
            filter.AddTo(predicted[bundle], -1, samples[..data.Samples]);
        }
        // Returns how much is left, by the measure that the weighted fit lowers.
        double Iterate(IEnumerable<int> blocks, int[] sampled)
        {
            foreach (int block in blocks)
            {
                convolution.Apply(block, adjoint: false, Primaries, (bundle, samples) =>
                    samples[..predicted.Samples].CopyTo(predicted[bundle])
                );
            }
            double left = 0;
            for (int refit = 0; refit < Refits; refit++)
            {
                (filter, left) = Fit(line with { Sampled = sampled }, predicted, Primaries, work);
            }
            return left;
        }
        void Begin(int power)
        {
            filter = new ShortFilter(0, []);
            convolution.Weigh(power, line.SamplesInStation);
        }

        // Headers do not say whether the data has ghosts, so each obliquity is tried on the block in the middle.
        int middle = line.Sampled.ElementAtOrDefault(line.Sampled.Length / 2) / convolution.BlockBundles;
        Begin(
            line.Obliquity
                ?? Obliquity.Powers.MinBy(power =>
                {
                    Begin(power);
                    return Enumerable
                        .Range(0, 2)
                        .Select(_ =>
                            Iterate(
                                [convolution.Blocks.ElementAt(middle)],
                                Array.FindAll(line.Sampled, bundle => bundle / convolution.BlockBundles == middle)
                            )
                        )
                        .ToArray()[^1];
                })
        );
        for (int iteration = 0; iteration < Iterations; iteration++)
        {
            Iterate(convolution.Blocks, line.Sampled);
            meter.Advance(1);
        }
        return (predicted, filter);
    }

    /// <summary>The next filter, and what the present one leaves.</summary>
    internal static (ShortFilter Filter, double Left) Fit(GriddedLine line, Spread predicted, BundleAction primaries, Work work)
    {
        var (fits, left) = (new FilterFit[line.Sampled.Length], new double[line.Sampled.Length]);
        work.For(
            fits.Length,
            () => (new Complex16Buffer(line.Data.Samples), new Complex16Buffer(line.Data.Samples)),
            (i, buffers) =>
            {
                int bundle = line.Sampled[i];
                Span<Complex16> spare = buffers.Item1.Span,
                    weights = buffers.Item2.Span;
                Span<float> values = Complex16.Values(weights);
                primaries(bundle, spare);
                TensorPrimitives.Multiply(Complex16.Values(spare), Complex16.Values(spare), Complex16.Values(spare));
                values.Fill(Floor);
                Smoothing.AddTo(spare, 1, weights);
                line.Trust(bundle, spare);
                var trust = Complex16.Values(spare);
                TensorPrimitives.Sqrt(values, values);
                TensorPrimitives.Sqrt(values, values);
                left[i] = TensorPrimitives.Dot(values, trust);
                for (int factor = 0; factor < 3; factor++)
                {
                    TensorPrimitives.Divide(trust, values, trust);
                }
                (fits[i] = new FilterFit(-line.Lead, line.Lag)).Add(predicted[bundle], line.Data[bundle], spare);
            }
        );
        return (fits.Aggregate(new FilterFit(-line.Lead, line.Lag), (sum, fit) => sum.Add(fit)).Solve(), left.Sum());
    }
}
