using System.Numerics.Tensors;
using SeisOnnx.Numerics;

namespace SeisOnnx.Multiples;

/// <summary>Weighted least squares for a sum of a few models, in windows that overlap by half under tapers that add up to one.</summary>
/// <param name="models">Panels of one shape.</param>
/// <param name="width">Of a window, in traces.</param>
/// <param name="length">Of a window, in samples.</param>
internal sealed class WindowedMatch(Panel[] models, int width, int length)
{
    /// <summary>The sum that is nearest to the target in each window.</summary>
    /// <param name="target">What the models should explain.</param>
    /// <param name="weights">Of each sample's squared misfit.</param>
    /// <param name="prior">For a window's traces and samples, the inverse of its factors' variance. If that is infinite, they are zero.</param>
    /// <param name="damping">A share of the models' own weighted energy, which is added to the prior.</param>
    public Panel Correction(Panel target, Panel weights, Func<Range, Range, double> prior, double damping = 0)
    {
        var correction = target.Blank();
        var downs = Windows(target.Samples, length);
        foreach (var across in Windows(target.Traces, width))
        {
            foreach (var down in downs)
            {
                double held = prior(across.Range, down.Range);
                if (double.IsFinite(held) && Fit(target, weights, across, down, held, damping) is { } factors)
                {
                    Add(factors, across, down, correction);
                }
            }
        }
        return correction;
    }

    // An axis that is short beside the window has only one.
    private static Window[] Windows(int size, int length)
    {
        int count = Math.Max(1, (int)Math.Round(2.0 * size / length));
        if (count == 1)
        {
            return [new(0, [.. Enumerable.Repeat(1f, size)])];
        }
        double hop = (size - 1.0) / (count - 1);
        Window Numbered(int i)
        {
            int first = (int)Math.Max(0, Math.Ceiling((i - 1) * hop));
            int end = (int)Math.Min(size, Math.Floor((i + 1) * hop) + 1);
            return new(
                first,
                [.. Enumerable.Range(first, end - first).Select(at => (float)Math.Pow(double.CosPi(0.5 * (at / hop - i)), 2))]
            );
        }
        return [.. Enumerable.Range(0, count).Select(Numbered)];
    }

    // The window's samples side by side, so that each sum is one long product.
    private static float[] Cut(Panel panel, Window across, Window down)
    {
        float[] values = GC.AllocateUninitializedArray<float>(across.Taper.Length * down.Taper.Length);
        for (int i = 0; i < across.Taper.Length; i++)
        {
            panel[across.First + i][down.Range].CopyTo(values.AsSpan(i * down.Taper.Length));
        }
        return values;
    }

    private double[]? Fit(Panel target, Panel weights, Window across, Window down, double prior, double damping)
    {
        float[] tapered = Cut(weights, across, down);
        if (!tapered.AsSpan().ContainsAnyExcept(0))
        {
            return null;
        }
        foreach (var (i, share) in across.Taper.Index())
        {
            var trace = tapered.AsSpan(i * down.Taper.Length, down.Taper.Length);
            TensorPrimitives.Multiply(trace, down.Taper, trace);
            TensorPrimitives.Multiply(trace, share, trace);
        }
        float[][] columns = Array.ConvertAll(models, model => Cut(model, across, down));
        float[] wanted = Cut(target, across, down);
        float[] weighted = new float[wanted.Length];
        double[,] normal = new double[models.Length, models.Length];
        double[] right = new double[models.Length];
        double energy = 0;
        for (int row = 0; row < models.Length; row++)
        {
            TensorPrimitives.Multiply(tapered, columns[row], weighted);
            right[row] = TensorPrimitives.Dot<float>(weighted, wanted);
            for (int column = 0; column <= row; column++)
            {
                normal[row, column] = TensorPrimitives.Dot<float>(weighted, columns[column]);
            }
            energy += normal[row, row] / models.Length;
        }
        return LeastSquares.Solve(normal, right, prior + damping * energy);
    }

    private void Add(double[] factors, Window across, Window down, Panel correction)
    {
        float[] sum = new float[down.Taper.Length];
        foreach (var (i, share) in across.Taper.Index())
        {
            Array.Clear(sum);
            for (int model = 0; model < models.Length; model++)
            {
                TensorPrimitives.MultiplyAdd(models[model][across.First + i][down.Range], share * (float)factors[model], sum, sum);
            }
            var into = correction[across.First + i][down.Range];
            TensorPrimitives.MultiplyAdd(sum, down.Taper, into, into);
        }
    }

    private sealed record Window(int First, float[] Taper)
    {
        public Range Range => First..(First + Taper.Length);
    }
}
