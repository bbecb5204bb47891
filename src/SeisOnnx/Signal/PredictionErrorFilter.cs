using System.Numerics.Tensors;

namespace SeisOnnx.Signal;

/// <summary>A prediction-error filter: what is left of a sample once the ones before it, or after it, have predicted it.</summary>
internal sealed class PredictionErrorFilter(float[] taps)
{
    /// <summary>The fourth difference, which suits any data that is oversampled.</summary>
    public static PredictionErrorFilter Smooth { get; } = new([1, -3.2f, 4.5f, -3.2f, 1]);

    public float[] Taps => taps;

    public int Order => taps.Length - 1;

    /// <summary>Fits one to some traces by Levinson's recursion. Each trace has the same say.</summary>
    public static PredictionErrorFilter Fit(Panel traces, int order)
    {
        double[] correlation = new double[order + 1];
        float[] tapered = new float[traces.Samples];
        float[] taper =
        [
            .. Enumerable
                .Range(0, tapered.Length)
                .Select(t => float.SinPi(Math.Min(0.5f, (Math.Min(t, tapered.Length - 1 - t) + 0.5f) / 32))),
        ];
        TensorPrimitives.Multiply(taper, taper, taper);
        for (int trace = 0; trace < traces.Count; trace++)
        {
            TensorPrimitives.Multiply(traces[trace], taper, tapered);
            // By the energy of its differences, so that a loud low frequency does not silence a trace.
            double rough = Math.Pow(TensorPrimitives.Distance(tapered.AsSpan(1), tapered.AsSpan(..^1)), 2) + 1e-30;
            for (int lag = 0; lag <= Math.Min(order, tapered.Length - 1); lag++)
            {
                double sum = 0;
                for (int t = lag; t < tapered.Length; t++)
                {
                    sum += (double)tapered[t] * tapered[t - lag];
                }
                correlation[lag] += sum / rough;
            }
        }
        // A floor of white noise keeps the filter tame where the data has no energy.
        double error = correlation[0] += 2e-4 * traces.Count + 1e-7 * correlation[0];
        double[] filter = [1];
        for (int lag = 1; lag <= order; lag++)
        {
            double reflection = -filter.Select((tap, k) => tap * correlation[lag - k]).Sum() / error;
            double[] longer = [.. filter, 0];
            filter = [.. longer.Select((tap, k) => tap + reflection * longer[lag - k])];
            error *= 1 - reflection * reflection;
        }
        return new(Array.ConvertAll(filter, tap => (float)tap));
    }

    /// <summary>The errors of predicting each sample from earlier ones and from later ones. They are zero where the filter would leave the trace.</summary>
    public void Errors(ReadOnlySpan<float> trace, Span<float> forward, Span<float> backward)
    {
        forward.Clear();
        backward.Clear();
        int count = trace.Length - Order;
        for (int k = 0; k <= Order && count > 0; k++)
        {
            TensorPrimitives.MultiplyAdd(trace.Slice(Order - k, count), taps[k], forward[Order..], forward[Order..]);
            TensorPrimitives.MultiplyAdd(trace.Slice(k, count), taps[k], backward[..count], backward[..count]);
        }
    }
}
