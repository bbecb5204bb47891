using System.Numerics.Tensors;
using SeisOnnx.Numerics;
using SeisOnnx.Signal;

namespace SeisOnnx.Multiples;

/// <summary>
/// One round of surface-related multiple elimination (Verschuur, Berkhout and Wapenaar, 1992): P0 = P - a * (P0 P), with one filter a.
/// Plain least squares would bend the filter to remove primaries that cross multiples. So each fit is weighted by the inverse of the local
/// size of the primaries found so far, which favours the places between them (Guitton and Verschuur, 2004).
/// </summary>
internal sealed class SrmeIteration(GriddedLine line, DataConvolution convolution, Work work)
{
    private const int Refits = 2;

    // A sample's weight is the power around it, plus this share of the data's mean power, to the power of -3/4.
    private const float Floor = 0.01f;

    private static readonly ShortFilter Smoothing = new(-6, [.. Enumerable.Range(-6, 13).Select(i => (7 - Math.Abs(i)) / 49f)]);

    /// <summary>The filter that takes nothing away, with which the first round starts.</summary>
    public static ShortFilter NoFilter { get; } = new(0, []);

    /// <summary>P0 P, which the caller disposes of. The filter looks ahead, so it is kept beyond the record's end.</summary>
    public Spread Predicted { get; } = new(line.Data.Stations, line.Data.Samples + Math.Min(line.Lead, line.Data.Samples));

    public ShortFilter Filter { get; set; } = NoFilter;

    /// <summary>Convolves the present primaries of some blocks with the data, leaving out the shots from <paramref name="endShot"/> on.</summary>
    public void Predict(IEnumerable<int> blocks, int endShot = int.MaxValue)
    {
        void Store(int bundle, Span<Complex16> samples) => samples[..Predicted.Samples].CopyTo(Predicted[bundle]);
        foreach (int block in blocks)
        {
            convolution.Apply(block, adjoint: false, Primaries, Store, endShot - block);
        }
    }

    /// <summary>Fits the filter on some bundles. Returns how much is left, by the measure that the weighted fit lowers.</summary>
    public double Match(int[] bundles)
    {
        double left = 0;
        for (int refit = 0; refit < Refits; refit++)
        {
            left = Fit(bundles);
        }
        return left;
    }

    /// <summary>Turns some bundles of the prediction into the multiples, in place.</summary>
    public MultipleEstimate Finish(int firstBundle, int endBundle)
    {
        work.For(
            endBundle - firstBundle,
            () => new Complex16Buffer(Predicted.Samples),
            (i, raw) =>
            {
                var bundle = Predicted[firstBundle + i];
                bundle.CopyTo(raw.Span);
                bundle.Clear();
                Filter.AddTo(raw.Span, 1, bundle);
            }
        );
        return new(Predicted);
    }

    private void Primaries(int bundle, Span<Complex16> samples)
    {
        line.Data[bundle].CopyTo(samples);
        Filter.AddTo(Predicted[bundle], -1, samples[..line.Data.Samples]);
    }

    // Returns what the filter before this fit left.
    private double Fit(int[] bundles)
    {
        var fits = new FilterFit[bundles.Length];
        double[] left = new double[bundles.Length];
        work.For(
            bundles.Length,
            () => (Weights: new Complex16Buffer(line.Data.Samples), Sizes: new Complex16Buffer(line.Data.Samples)),
            (i, own) =>
            {
                left[i] = Weigh(bundles[i], own.Weights.Span, own.Sizes.Span);
                fits[i] = new FilterFit(-line.Lead, line.Lag);
                fits[i].Add(Predicted[bundles[i]], line.Data[bundles[i]], own.Weights.Span);
            }
        );
        Filter = fits.Aggregate(new FilterFit(-line.Lead, line.Lag), (sum, fit) => sum.Add(fit)).Solve();
        return left.Sum();
    }

    // Returns the sum of the fourth roots of the primaries' local power.
    private double Weigh(int bundle, Span<Complex16> weights, Span<Complex16> sizes)
    {
        var weight = Complex16.Values(weights);
        var size = Complex16.Values(sizes);
        Primaries(bundle, weights);
        TensorPrimitives.Multiply(weight, weight, weight);
        size.Fill(Floor);
        Smoothing.AddTo(weights, 1, sizes);
        TensorPrimitives.Sqrt(size, size);
        TensorPrimitives.Sqrt(size, size);
        line.Trust(bundle, weights);
        double left = TensorPrimitives.Dot(size, weight);
        for (int factor = 0; factor < 3; factor++)
        {
            TensorPrimitives.Divide(weight, size, weight);
        }
        return left;
    }
}
