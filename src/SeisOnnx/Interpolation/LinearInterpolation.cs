using System.Numerics.Tensors;
using SeisOnnx.Geometry;

namespace SeisOnnx.Interpolation;

/// <summary>Each missing trace is the distance-weighted mean of its two live neighbours. Beyond the last live trace, that trace repeats.</summary>
internal static class LinearInterpolation
{
    public static Panel Fill(Panel data, bool[] live) => CubeSlices.Fill(data, live, FillLine);

    private static Panel FillLine(Panel data, bool[] live)
    {
        var result = data.Keep(live);
        foreach (var (i, (left, right)) in Gaps.Neighbours(live).Index().Where(trace => !live[trace.Index]))
        {
            float weight = left == right ? 0 : (float)(i - left) / (right - left);
            TensorPrimitives.Multiply(data[left], 1 - weight, result[i]);
            TensorPrimitives.MultiplyAdd(data[right], weight, result[i], result[i]);
        }
        return result;
    }
}
