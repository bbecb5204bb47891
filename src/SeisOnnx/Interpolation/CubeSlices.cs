using System.Numerics.Tensors;
using SeisOnnx.Geometry;

namespace SeisOnnx.Interpolation;

/// <summary>Lets a method for lines restore a cube: it runs along both directions, and the two estimates of a trace are averaged.</summary>
internal sealed class CubeSlices(Panel data, bool[] live)
{
    private readonly Panel _sum = data.Blank();
    private readonly float[] _weights = new float[data.Count];

    public static Panel Fill(Panel data, bool[] live, Func<Panel, bool[], Panel> fillLine)
    {
        if (data.Lines == 1)
        {
            return live.Contains(true) ? fillLine(data, live) : data.Blank();
        }
        var slices = new CubeSlices(data, live);
        foreach (int[] slice in Worthwhile(data, live))
        {
            bool[] known = Array.ConvertAll(slice, trace => live[trace]);
            slices.Add(slice, fillLine(data.Take(slice), known));
        }
        return slices.Finish();
    }

    /// <summary>The slices that have both something to restore and something to restore it from.</summary>
    public static IEnumerable<int[]> Worthwhile(Panel data, bool[] live) =>
        data.Slices().Where(slice => slice.Any(trace => live[trace]) && slice.Any(trace => !live[trace]));

    /// <summary>Adds one slice's estimate. Its weight falls with the distance to the slice's live traces, and with its expected error if given.</summary>
    /// <param name="slice">Its traces.</param>
    /// <param name="estimate">Their samples.</param>
    /// <param name="expectedError">The share of its energy that is in doubt.</param>
    /// <param name="passed">Traces of the cube for which it counts only if no other slice does.</param>
    public void Add(int[] slice, Panel estimate, float expectedError = 1, bool[]? passed = null)
    {
        bool[] known = Array.ConvertAll(slice, trace => live[trace]);
        foreach (var (i, variance) in Gaps.Variances(known).Index().Where(trace => !known[trace.Index]))
        {
            float weight = (passed?[slice[i]] ?? false ? 1e-6f : 1) / (variance * expectedError);
            TensorPrimitives.MultiplyAdd(estimate[i], weight, _sum[slice[i]], _sum[slice[i]]);
            _weights[slice[i]] += weight;
        }
    }

    public Panel Finish()
    {
        for (int trace = 0; trace < data.Count; trace++)
        {
            if (_weights[trace] > 0)
            {
                TensorPrimitives.Divide(_sum[trace], _weights[trace], _sum[trace]);
            }
        }
        _sum.CopyFrom(data, live);
        // Where a dead inline crosses a dead crossline, neither direction has a live trace: use the restored ones.
        bool[] reached = [.. live.Select((known, trace) => known || _weights[trace] > 0)];
        return reached.Contains(false) && _weights.Any(weight => weight > 0) ? LinearInterpolation.Fill(_sum, reached) : _sum;
    }
}
