using System.Numerics.Tensors;
using System.Runtime.CompilerServices;

namespace SeisOnnx.Uncertainty;

/// <summary>Local means of squared samples, on cells of a few samples. Errors change slowly with time, so all the work is done on these.</summary>
internal static class Powers
{
    /// <summary>Samples in a cell.</summary>
    public const int Cell = 4;

    // A trace whose weights add up to less is too far from all the chosen ones for floats, and takes the mean of one that is not.
    private const float LeastWeight = 1e-12f;

    public static int Cells(int samples) => (samples + Cell - 1) / Cell;

    public static Panel Of(Panel traces)
    {
        var powers = new Panel(traces.Lines, traces.Traces, Cells(traces.Samples));
        for (int trace = 0; trace < traces.Count; trace++)
        {
            Of(traces[trace], powers[trace]);
        }
        return powers;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Of(ReadOnlySpan<float> trace, Span<float> cells)
    {
        int t = 0;
        for (; t + Cell <= trace.Length; t += Cell)
        {
            cells[t / Cell] =
                (trace[t] * trace[t] + trace[t + 1] * trace[t + 1] + (trace[t + 2] * trace[t + 2] + trace[t + 3] * trace[t + 3])) / Cell;
        }
        if (t < trace.Length)
        {
            cells[^1] = TensorPrimitives.SumOfSquares(trace[t..]) / (trace.Length - t);
        }
    }

    /// <summary>A copy that is smoothed along time, by weights of 1, 2 and 1 at each of some distances in turn.</summary>
    public static Panel Smoothed(this Panel powers, params ReadOnlySpan<int> distances)
    {
        var result = powers.Copy();
        for (int trace = 0; trace < powers.Count; trace++)
        {
            Smooth(result[trace], distances);
        }
        return result;
    }

    /// <summary>The same for one trace, in place. Its end values go on beyond its ends.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Smooth(Span<float> trace, params ReadOnlySpan<int> distances)
    {
        foreach (int distance in distances)
        {
            float[] padded = System.Buffers.ArrayPool<float>.Shared.Rent(trace.Length + 2 * distance);
            padded.AsSpan(0, distance).Fill(trace[0]);
            trace.CopyTo(padded.AsSpan(distance));
            padded.AsSpan(distance + trace.Length, distance).Fill(trace[^1]);
            TensorPrimitives.MultiplyAdd(trace, 2, padded.AsSpan(0, trace.Length), trace);
            TensorPrimitives.AddMultiply(trace, padded.AsSpan(2 * distance, trace.Length), 0.25f, trace);
            System.Buffers.ArrayPool<float>.Shared.Return(padded);
        }
    }

    /// <summary>At every trace, the mean of the chosen ones, with weights that fall by a factor of e in <paramref name="reach"/> traces.</summary>
    public static Panel Spread(this Panel powers, bool[] chosen, float reach)
    {
        var sums = Summed(powers.Keep(chosen), reach);
        var weights = Summed(new Panel(powers.Lines, powers.Traces, 1, Array.ConvertAll(chosen, own => own ? 1f : 0)), reach);
        int[] reached = [.. Enumerable.Range(0, sums.Count).Where(trace => weights.Values[trace] > LeastWeight)];
        Array.ForEach(reached, trace => TensorPrimitives.Multiply(sums[trace], 1 / weights.Values[trace], sums[trace]));
        foreach (int trace in Enumerable.Range(0, reached.Length > 0 ? sums.Count : 0).Where(trace => weights.Values[trace] <= LeastWeight))
        {
            sums[reached[Math.Min(~Array.BinarySearch(reached, trace), reached.Length - 1)]].CopyTo(sums[trace]);
        }
        return sums;
    }

    /// <summary>Turns cells into samples, along straight lines between the cells' middles.</summary>
    public static void Stretch(ReadOnlySpan<float> cells, Span<float> trace) => Read(cells, 0.5f / Cell - 0.5f, 1f / Cell, trace);

    /// <summary>Reads values at even steps from a start, along straight lines between them.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Read(ReadOnlySpan<float> values, float start, float step, Span<float> result)
    {
        int last = values.Length - 1;
        for (int i = 0; i < result.Length; i++)
        {
            float place = float.MaxNative(0, start + step * i);
            int below = Math.Min(float.ConvertToIntegerNative<int>(place), last);
            result[i] = values[below] + (place - below) * (values[Math.Min(below + 1, last)] - values[below]);
        }
    }

    private static Panel Summed(Panel values, float reach)
    {
        float keep = MathF.Exp(-1 / reach);
        for (int line = 0; line < values.Lines; line++)
        {
            Sweep(values.Values.AsSpan(line * values.Traces * values.Samples, values.Traces * values.Samples), values.Samples, keep);
        }
        if (values.Lines > 1)
        {
            Sweep(values.Values, values.Traces * values.Samples, keep);
        }
        return values;
    }

    // A one-pole filter down the rows and back up. The trace of power keeps its tails out of the denormal range, where arithmetic is slow.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Sweep(Span<float> rows, int width, float keep)
    {
        TensorPrimitives.Add(rows, 1e-30f, rows);
        for (int at = width; at < rows.Length; at += width)
        {
            TensorPrimitives.MultiplyAdd(rows.Slice(at - width, width), keep, rows.Slice(at, width), rows.Slice(at, width));
        }
        // The last row stands for the tail beyond it too, which makes the weights the same to both sides.
        TensorPrimitives.Multiply(rows[^width..], 1 / (1 - keep * keep), rows[^width..]);
        for (int at = rows.Length - 2 * width; at >= 0; at -= width)
        {
            TensorPrimitives.MultiplyAdd(rows.Slice(at + width, width), keep, rows.Slice(at, width), rows.Slice(at, width));
        }
    }
}
