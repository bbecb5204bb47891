using System.Numerics.Tensors;

namespace SeisOnnx.Interpolation;

/// <summary>Each missing trace is the distance-weighted mean of its two live neighbours. Beyond the last live trace, that trace repeats.</summary>
internal static class LinearInterpolation
{
    public static Panel Fill(Panel data, bool[] live) => CubeSlices.Fill(data, live, FillLine);

    /// <summary>For each trace, the nearest live one at or before it and at or after it; the same one twice at an end.</summary>
    public static (int Left, int Right)[] Neighbours(ReadOnlySpan<bool> live)
    {
        var neighbours = new (int Left, int Right)[live.Length];
        for (int i = 0, left = live.IndexOf(true); i < live.Length; i++)
        {
            neighbours[i].Left = left = live[i] ? i : left;
        }
        for (int i = live.Length - 1, right = live.LastIndexOf(true); i >= 0; i--)
        {
            neighbours[i].Right = right = live[i] ? i : right;
        }
        return neighbours;
    }

    private static Panel FillLine(Panel data, bool[] live)
    {
        var result = data.Keep(live);
        foreach (var (i, (left, right)) in Neighbours(live).Index().Where(trace => !live[trace.Index]))
        {
            float weight = left == right ? 0 : (float)(i - left) / (right - left);
            TensorPrimitives.Multiply(data[left], 1 - weight, result[i]);
            TensorPrimitives.MultiplyAdd(data[right], weight, result[i], result[i]);
        }
        return result;
    }
}
