using System.Numerics.Tensors;

namespace SeisOnnx.Metrics;

/// <summary>How alike two images are in structure, from 0 to 1. Both are NaN if the image is narrower than the 11-point window.</summary>
/// <param name="Ssim">Wang, Bovik, Sheikh and Simoncelli (2004), with a Gaussian window of sigma 1.5.</param>
/// <param name="MsSsim">Wang, Simoncelli and Bovik (2003). With fewer than five scales, their weights are scaled to add up to one.</param>
/// <param name="Scales">The scales that the image is large enough for, up to five.</param>
public readonly record struct Similarity(double Ssim, double MsSsim, int Scales);

/// <summary>
/// SSIM at one scale and, through the next, at the coarser ones. It takes an image plane by plane (a section's traces, or a cube's lines)
/// and keeps only a window's worth of them.
/// </summary>
internal sealed class StructuralSimilarity
{
    public const int Window = 11;

    private static readonly double[] ScaleWeights = [0.0448, 0.2856, 0.3001, 0.2363, 0.1333];
    private static readonly float[] Bell = Gaussian();

    private readonly int _rows;
    private readonly int _samples;
    private readonly float _middle;
    private readonly StructuralSimilarity? _coarser;
    private readonly Queue<float[][]> _moments = [];
    private (float[] Truth, float[] Estimate)? _unpaired;
    private (double Ssim, double Structure, long Count) _sums;

    // Values arrive less the middle of the truth's range and over that range, which keeps the variances precise.
    private StructuralSimilarity(int planes, int rows, int samples, float middle, int scale)
    {
        (_rows, _samples, _middle) = (rows, samples, middle);
        bool fits = planes / 2 >= Window && samples / 2 >= Window && (rows == 1 || rows / 2 >= Window);
        _coarser = fits && scale < ScaleWeights.Length ? new(planes / 2, Math.Max(1, rows / 2), samples / 2, middle, scale + 1) : null;
    }

    /// <summary>The PSNR in dB and the similarity of two panels. The peak is the truth's range.</summary>
    public static (double PsnrDb, Similarity Similarity) Of(Panel truth, Panel estimate)
    {
        float[] finite = [.. truth.Values.Where(float.IsFinite).DefaultIfEmpty()];
        (float low, float high) = (TensorPrimitives.Min(finite), TensorPrimitives.Max(finite));
        return (
            20 * Math.Log10(((double)high - low) / Recovery.Of(truth.Values, estimate.Values).Rmse),
            Mean(
                Parts(truth.Lines, truth.Traces, truth.Samples, low, high, (line, traces) =>
                    (
                        truth.Take([.. traces.Select(trace => line * truth.Traces + trace)]),
                        estimate.Take([.. traces.Select(trace => line * truth.Traces + trace)])
                    )
                )
            )
        );
    }

    /// <summary>The similarity of a section or a cube, or of each line of a cube that is too thin for the window, with its number of samples.</summary>
    public static IEnumerable<(Similarity Score, double Samples)> Parts(
        int lines,
        int traces,
        int samples,
        float low,
        float high,
        Func<int, IEnumerable<int>, (Panel Truth, Panel Estimate)> read
    )
    {
        if (Math.Min(traces, samples) < Window || !(high > low))
        {
            yield break;
        }
        double range = (double)high - low,
            middle = low + range / 2;
        bool solid = lines >= Window;
        for (int image = 0; image < (solid ? 1 : lines); image++)
        {
            var finest = new StructuralSimilarity(solid ? lines : traces, solid ? traces : 1, samples, (float)(middle / range), 1);
            for (int plane = 0; plane < (solid ? lines : traces); plane++)
            {
                var (truth, estimate) = solid ? read(plane, Enumerable.Range(0, traces)) : read(image, [plane]);
                // As in the other scores, a value that is not finite counts as zero.
                float[] Scaled(Panel values) =>
                    Array.ConvertAll(values.Values, value => (float)(((float.IsFinite(value) ? value : 0) - middle) / range));
                finest.Add(Scaled(truth), Scaled(estimate));
            }
            yield return (finest.Result(), (double)traces * samples * (solid ? lines : 1));
        }
    }

    public static Similarity Mean(IEnumerable<(Similarity Score, double Samples)> parts)
    {
        var all = parts.Where(part => part.Score.Scales > 0).ToArray();
        double Weighted(Func<Similarity, double> value) =>
            all.Sum(part => value(part.Score) * part.Samples) / all.Sum(part => part.Samples);
        return new(
            Weighted(score => score.Ssim),
            Weighted(score => score.MsSsim),
            all.Select(part => part.Score.Scales).DefaultIfEmpty().Min()
        );
    }

    private static float[] Gaussian()
    {
        double[] bell = [.. Enumerable.Range(-Window / 2, Window).Select(i => Math.Exp(-i * i / (2 * 1.5 * 1.5)))];
        return Array.ConvertAll(bell, value => (float)(value / bell.Sum()));
    }

    // Weighs values a step apart, wherever the whole window fits.
    private static float[] Smooth(float[] values, int step)
    {
        float[] result = new float[values.Length - (Window - 1) * step];
        for (int tap = 0; tap < Window; tap++)
        {
            TensorPrimitives.MultiplyAdd(values.AsSpan(tap * step, result.Length), Bell[tap], result, result);
        }
        return result;
    }

    private Similarity Result()
    {
        List<StructuralSimilarity> scales = [this];
        while (scales[^1]._coarser is { } next)
        {
            scales.Add(next);
        }
        double total = scales.Count == ScaleWeights.Length ? 1 : ScaleWeights[..scales.Count].Sum();
        var factors = scales.Select(
            (scale, i) =>
                Math.Pow(
                    Math.Max(0, (scale._coarser is null ? scale._sums.Ssim : scale._sums.Structure) / scale._sums.Count),
                    ScaleWeights[i] / total
                )
        );
        return new(_sums.Ssim / _sums.Count, factors.Aggregate((a, b) => a * b), scales.Count);
    }

    private void Add(float[] truth, float[] estimate)
    {
        float[] Product(float[] a, float[] b)
        {
            float[] product = new float[a.Length];
            TensorPrimitives.Multiply(a, b, product);
            return product;
        }
        float[] squares = Product(truth, truth);
        TensorPrimitives.MultiplyAdd(estimate, estimate, squares, squares);
        _moments.Enqueue([
            .. new[] { truth, estimate, squares, Product(truth, estimate) }.Select(values =>
                Smooth(_rows > 1 ? Smooth(values, _samples) : values, 1)
            ),
        ]);
        if (_moments.Count == Window)
        {
            Score();
            _moments.Dequeue();
        }
        if (_unpaired is var (earlierTruth, earlierEstimate))
        {
            _coarser!.Add(Halve(earlierTruth, truth), Halve(earlierEstimate, estimate));
        }
        _unpaired = _unpaired is null && _coarser is not null ? (truth, estimate) : null;
    }

    private void Score()
    {
        const double C1 = 0.01 * 0.01,
            C2 = 0.03 * 0.03;
        float[][] means = Array.ConvertAll(_moments.Peek(), values => new float[values.Length]);
        foreach (var (tap, moments) in _moments.Index())
        {
            for (int m = 0; m < means.Length; m++)
            {
                TensorPrimitives.MultiplyAdd(moments[m], Bell[tap], means[m], means[m]);
            }
        }
        for (int row = 0; row < means[0].Length; row += _samples)
        {
            for (int i = row; i <= row + _samples - Window; i++)
            {
                (double x, double y) = (means[0][i], means[1][i]);
                double structure = (2 * (means[3][i] - x * y) + C2) / (means[2][i] - x * x - y * y + C2);
                (x, y) = (x + _middle, y + _middle);
                _sums = (_sums.Ssim + structure * (2 * x * y + C1) / (x * x + y * y + C1), _sums.Structure + structure, _sums.Count + 1);
            }
        }
    }

    private float[] Halve(float[] first, float[] second)
    {
        (int samples, int below) = (_samples / 2, _rows > 1 ? _samples : 0);
        float[] half = new float[_coarser!._rows * samples];
        for (int i = 0; i < half.Length; i++)
        {
            int at = 2 * (i / samples * _samples + i % samples);
            half[i] =
                (
                    first[at]
                    + first[at + 1]
                    + first[at + below]
                    + first[at + below + 1]
                    + second[at]
                    + second[at + 1]
                    + second[at + below]
                    + second[at + below + 1]
                ) / 8;
        }
        return half;
    }
}
