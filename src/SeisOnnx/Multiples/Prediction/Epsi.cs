using System.ComponentModel.DataAnnotations;
using System.Numerics.Tensors;
using SeisOnnx.Numerics;
using SeisOnnx.Signal;

namespace SeisOnnx.Multiples;

/// <summary>The EPSI operator on a block of shots: X goes to X * wavelet - X P, the primaries and the multiples that they cause.</summary>
internal sealed class EpsiOperator(DataConvolution convolution, int samples)
{
    /// <summary>Gives each bundle's modelled data.</summary>
    public void Forward(
        int block,
        ShortFilter wavelet,
        Func<int, Span<Complex16>> response,
        BundleAction store,
        BundleAction? onConvolved = null
    ) => Apply(block, adjoint: false, wavelet, response, store, onConvolved);

    public void Adjoint(int block, ShortFilter wavelet, Func<int, Span<Complex16>> residual, BundleAction store) =>
        Apply(block, adjoint: true, wavelet.Reversed(), residual, store, null);

    private void Apply(
        int block,
        bool adjoint,
        ShortFilter filter,
        Func<int, Span<Complex16>> input,
        BundleAction store,
        BundleAction? onConvolved
    ) =>
        convolution.Apply(
            block,
            adjoint,
            (bundle, line) => input(bundle)[..samples].CopyTo(line),
            (bundle, line) =>
            {
                line = line[..samples];
                onConvolved?.Invoke(bundle, line);
                TensorPrimitives.Negate(Complex16.Values(line), Complex16.Values(line));
                filter.AddTo(input(bundle)[..samples], 1, line);
                store(bundle, line);
            }
        );
}

/// <summary>
/// Estimation of primaries by sparse inversion (van Groenestijn and Verschuur, 2009), in the l1 form of Lin and Herrmann (2013): the sparse
/// impulse response X and the wavelet w for which P = X * w - X P. Steps of FISTA on X alternate with least squares on w.
/// It starts from SRME's answer, which fixes the wavelet's scale and saves some hundreds of steps. The multiples are -X P.
/// </summary>
internal sealed record EpsiSettings : IMultipleMethod
{
    // A spike is kept if it explains this share of the data's RMS.
    private const float Sparsity = 0.01f;

    [Range(1, 100_000)]
    public int Iterations { get; init; } = 30;

    bool IMultipleMethod.IsMatched => true;

    public MultipleEstimate Estimate(GriddedLine line, Work work)
    {
        var data = line.Data;
        using var convolution = new DataConvolution(data, work);
        var (response, wavelet) = Start(line, convolution, work);
        var model = new EpsiOperator(convolution, data.Samples);
        using var block = new Complex16Array(convolution.BlockBundles, data.Samples);
        Span<Complex16> InBlock(int bundle) => block[bundle % convolution.BlockBundles];
        float step = 1 / Norm(data, model, wavelet, convolution, InBlock);
        // The point at which the next gradient is taken, which runs ahead of the response.
        using var ahead = new Spread(data.Stations, data.Samples);
        work.For(data.Bundles, bundle => response[bundle][..data.Samples].CopyTo(ahead[bundle]));
        double energy = Enumerable
            .Range(0, data.Bundles)
            .Sum(bundle => (double)TensorPrimitives.SumOfSquares(Complex16.Values(data[bundle])));
        double[] misfits = new double[data.Bundles];
        float threshold = step * Sparsity * TensorPrimitives.Norm(wavelet.Taps);
        var meter = work.Start("Inverting", Iterations, "iterations");
        for (int iteration = 0; iteration < Iterations; iteration++)
        {
            var fits = line.Sampled.ToDictionary(bundle => bundle, _ => new FilterFit(-line.Lag, line.Lead));
            bool refitting = iteration % 3 == 2;
            float momentum = iteration / (iteration + 3f);
            foreach (int first in convolution.Blocks)
            {
                model.Forward(
                    first,
                    wavelet,
                    bundle => ahead[bundle],
                    (bundle, modelled) =>
                    {
                        TensorPrimitives.Subtract(
                            Complex16.Values(data[bundle]),
                            Complex16.Values(modelled),
                            Complex16.Values(InBlock(bundle))
                        );
                        misfits[bundle] = TensorPrimitives.SumOfSquares(Complex16.Values(InBlock(bundle)));
                    },
                    (bundle, convolved) =>
                        FitWavelet(refitting ? fits.GetValueOrDefault(bundle) : null, line, bundle, ahead[bundle], convolved)
                );
                model.Adjoint(first, wavelet, InBlock, (bundle, gradient) =>
                    Descend(
                        Complex16.Values(gradient),
                        step,
                        threshold,
                        momentum,
                        Complex16.Values(response[bundle]),
                        Complex16.Values(ahead[bundle])
                    )
                );
            }
            wavelet = refitting
                ? line.Sampled.Aggregate(new FilterFit(-line.Lag, line.Lead), (sum, bundle) => sum.Add(fits[bundle])).Solve()
                : wavelet;
            meter.Advance(1, $"misfit {100 * Math.Sqrt(misfits.Sum() / energy):F2}%");
        }
        foreach (int first in convolution.Blocks)
        {
            convolution.Apply(
                first,
                adjoint: false,
                (bundle, samples) => response[bundle][..data.Samples].CopyTo(samples),
                (bundle, samples) => TensorPrimitives.Negate(Complex16.Values(samples[..data.Samples]), Complex16.Values(response[bundle]))
            );
        }
        return new(response) { Wavelet = wavelet, Misfit = Math.Sqrt(misfits.Sum() / energy) };
    }

    // SRME's filter is minus the wavelet's inverse, so it turns SRME's primaries into the impulse response.
    private static (Spread Response, ShortFilter Wavelet) Start(GriddedLine line, DataConvolution convolution, Work work)
    {
        var srme = new SrmeSettings().Solve(line, convolution, work);
        var response = srme.Predicted;
        var filter = srme.Filter;
        var fits = line.Sampled.ToDictionary(bundle => bundle, _ => new FilterFit(-line.Lag, line.Lead));
        work.For(
            response.Bundles,
            () => (new Complex16Buffer(line.Data.Samples), new Complex16Buffer(line.Data.Samples)),
            (bundle, buffers) =>
            {
                var primaries = buffers.Item1.Span;
                line.Data[bundle].CopyTo(primaries);
                filter.AddTo(response[bundle], -1, primaries);
                response[bundle].Clear();
                filter.AddTo(primaries, -1, response[bundle][..primaries.Length]);
                line.Trust(bundle, buffers.Item2.Span);
                fits.GetValueOrDefault(bundle)?.Add(response[bundle], primaries, buffers.Item2.Span);
            }
        );
        return (response, line.Sampled.Aggregate(new FilterFit(-line.Lag, line.Lead), (sum, bundle) => sum.Add(fits[bundle])).Solve());
    }

    private static void FitWavelet(FilterFit? fit, GriddedLine line, int bundle, Span<Complex16> response, Span<Complex16> convolved)
    {
        if (fit is not null)
        {
            Span<Complex16> primaries = new Complex16Buffer(convolved.Length).Span,
                trust = new Complex16Buffer(convolved.Length).Span;
            TensorPrimitives.Add(Complex16.Values(line.Data[bundle]), Complex16.Values(convolved), Complex16.Values(primaries));
            line.Trust(bundle, trust);
            fit.Add(response, primaries, trust);
        }
    }

    // The operator's largest squared gain, with a margin, by power iteration. Every shot meets the same operator, so one block tells it.
    private static float Norm(
        Spread data,
        EpsiOperator model,
        ShortFilter wavelet,
        DataConvolution convolution,
        Func<int, Span<Complex16>> block
    )
    {
        int bundles = Math.Min(convolution.BlockBundles, data.Bundles);
        using var other = new Complex16Array(bundles, data.Samples);
        for (int bundle = 0; bundle < bundles; bundle++)
        {
            data[data.Bundles / data.BundlesInShot * bundle / bundles * data.BundlesInShot + bundle % data.BundlesInShot]
                .CopyTo(block(bundle));
        }
        double Size() =>
            Math.Sqrt(Enumerable.Range(0, bundles).Sum(bundle => (double)TensorPrimitives.SumOfSquares(Complex16.Values(block(bundle)))))
            + 1e-30;
        for (int round = 0; round < 10; round++)
        {
            float scale = (float)(1 / Size());
            model.Forward(0, wavelet, block, (bundle, values) =>
                TensorPrimitives.Multiply(Complex16.Values(values), scale, Complex16.Values(other[bundle]))
            );
            model.Adjoint(0, wavelet, bundle => other[bundle], (bundle, values) => values.CopyTo(block(bundle)));
        }
        return (float)(1.3 * Size());
    }

    [System.Runtime.CompilerServices.MethodImpl(System.Runtime.CompilerServices.MethodImplOptions.AggressiveOptimization)]
    private static void Descend(Span<float> gradient, float step, float threshold, float momentum, Span<float> response, Span<float> ahead)
    {
        response = response[..ahead.Length];
        TensorPrimitives.MultiplyAdd(gradient, step, ahead, gradient);
        TensorPrimitives.Clamp<float>(gradient, -threshold, threshold, ahead);
        TensorPrimitives.Subtract(gradient, ahead, gradient);
        TensorPrimitives.Lerp(gradient, response, -momentum, ahead);
        gradient.CopyTo(response);
    }
}
