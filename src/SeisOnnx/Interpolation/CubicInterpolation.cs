using System.Numerics.Tensors;

namespace SeisOnnx.Interpolation;

/// <summary>A natural cubic spline across the live traces at every time. Beyond the last live trace, that trace repeats.</summary>
internal static class CubicInterpolation
{
    public static Panel Fill(Panel data, bool[] live) => CubeSlices.Fill(data, live, FillLine);

    private static Panel FillLine(Panel data, bool[] live)
    {
        int[] knots = [.. Enumerable.Range(0, data.Traces).Where(i => live[i])];
        var curvature = Curvatures(data, knots);
        var result = LinearInterpolation.Fill(data, live);
        for (int k = 0; k + 1 < knots.Length; k++)
        {
            float span = knots[k + 1] - knots[k];
            for (int i = knots[k] + 1; i < knots[k + 1]; i++)
            {
                float b = (i - knots[k]) / span,
                    a = 1 - b;
                TensorPrimitives.MultiplyAdd(curvature[k], (a * a * a - a) * span * span / 6, result[i], result[i]);
                TensorPrimitives.MultiplyAdd(curvature[k + 1], (b * b * b - b) * span * span / 6, result[i], result[i]);
            }
        }
        return result;
    }

    // Second derivatives at the knots, by the Thomas algorithm on all times at once.
    private static Panel Curvatures(Panel data, int[] knots)
    {
        var curvature = new Panel(1, knots.Length, data.Samples);
        float[] upper = new float[knots.Length];
        for (int k = 1; k + 1 < knots.Length; k++)
        {
            float before = knots[k] - knots[k - 1],
                after = knots[k + 1] - knots[k];
            float pivot = 2 * (before + after) - before * upper[k - 1];
            upper[k] = after / pivot;
            var row = curvature[k];
            TensorPrimitives.Multiply(data[knots[k]], -6 * (1 / before + 1 / after) / pivot, row);
            TensorPrimitives.MultiplyAdd(data[knots[k - 1]], 6 / before / pivot, row, row);
            TensorPrimitives.MultiplyAdd(data[knots[k + 1]], 6 / after / pivot, row, row);
            TensorPrimitives.MultiplyAdd(curvature[k - 1], -before / pivot, row, row);
        }
        for (int k = knots.Length - 2; k > 0; k--)
        {
            TensorPrimitives.MultiplyAdd(curvature[k + 1], -upper[k], curvature[k], curvature[k]);
        }
        return curvature;
    }
}
