using System.ComponentModel.DataAnnotations;
using System.Numerics.Tensors;
using SeisOnnx.Models;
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

    private static readonly ShortFilter Smoothing = new(-6, [.. Enumerable.Range(-6, 13).Select(i => (7 - Math.Abs(i)) / 49f)]);
    private static readonly float Power = float.Parse(Environment.GetEnvironmentVariable("PW") ?? "0.75", System.Globalization.CultureInfo.InvariantCulture), Floor = float.Parse(Environment.GetEnvironmentVariable("FL") ?? "0.01", System.Globalization.CultureInfo.InvariantCulture);

    [Range(1, 100)]
    public int Iterations { get; init; } = 5;

    Guide IMultipleMethod.Guide => Guide.Multiples;

    public MultipleEstimate Estimate(GriddedLine line, Work work)
    {
        using var convolution = new DataConvolution(line.Data, work);
        var (predicted, filter) = Solve(line, convolution, work);
        work.For(
            predicted.Bundles,
            () => new BandBuffer(predicted.Samples),
            (bundle, raw) =>
            {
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
        var (filter, meter) = (new ShortFilter(0, []), work.Start("Predicting multiples", Iterations * convolution.Blocks.Count(), "blocks"));
        void Primaries(int bundle, Span<Band> samples)
        {
            data[bundle].CopyTo(samples);
            filter.AddTo(predicted[bundle], -1, samples[..data.Samples]);
        }
        for (int iteration = 0; iteration < Iterations; iteration++)
        {
            foreach (int block in convolution.Blocks)
            {
                convolution.Apply(block, adjoint: false, Primaries, (bundle, samples) => samples[..predicted.Samples].CopyTo(predicted[bundle]));
                meter.Advance(1);
            }
            for (int refit = 0; refit < Refits; refit++)
            {
                filter = Fit(line, predicted, Primaries, work);
            }
        }
        return (predicted, filter);
    }

    private static ShortFilter Fit(GriddedLine line, Spread predicted, BundleAction primaries, Work work)
    {
        var fits = new FilterFit[line.Sampled.Length];
        work.For(
            fits.Length,
            () => (new BandBuffer(line.Data.Samples), new BandBuffer(line.Data.Samples)),
            (i, buffers) =>
            {
                int bundle = line.Sampled[i];
                Span<Band> spare = buffers.Item1.Span,
                    weights = buffers.Item2.Span;
                Span<float> values = Spread.Values(weights);
                primaries(bundle, spare);
                TensorPrimitives.Multiply(Spread.Values(spare), Spread.Values(spare), Spread.Values(spare));
                values.Fill(Floor);
                Smoothing.AddTo(spare, 1, weights);
                TensorPrimitives.Pow(values, -Power, values);
                line.Trust(bundle, spare);
                TensorPrimitives.Multiply(values, Spread.Values(spare), values);
                (fits[i] = new FilterFit(-line.Lead, line.Lag)).Add(predicted[bundle], line.Data[bundle], weights);
            }
        );
        return fits.Aggregate(new FilterFit(-line.Lead, line.Lag), (sum, fit) => sum.Add(fit)).Solve();
    }
}
