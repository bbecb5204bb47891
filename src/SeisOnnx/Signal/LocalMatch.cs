using System.Numerics.Tensors;

namespace SeisOnnx.Signal;

/// <summary>Least-squares matching with a gain that varies smoothly along a line.</summary>
internal static class LocalMatch
{
    /// <summary>The model times the gain that best fits the target, under a bell of the given half-widths. Errors count in units of <paramref name="size"/>.</summary>
    public static Panel Fit(Panel target, Panel model, Panel size, int traces, int samples)
    {
        Panel own = model.Blank(),
            other = model.Blank();
        TensorPrimitives.Divide(model.Values, size.Values, own.Values);
        TensorPrimitives.Divide(target.Values, size.Values, other.Values);
        // The mean of a product is a quarter of the difference between the mean squares of the sum and of the difference.
        float[] Power(Panel values)
        {
            float[] rms = Envelope.Rms([values], null, traces, samples).Values;
            TensorPrimitives.Multiply(rms, rms, rms);
            return rms;
        }
        float[] sum = Power(own.Copy().Combine(1, other, 1)),
            difference = Power(own.Minus(other)),
            power = Power(own);
        for (int i = 0; i < power.Length; i++)
        {
            own.Values[i] = model.Values[i] * (sum[i] - difference[i]) / (4 * power[i] + 0.1f);
        }
        return own;
    }
}
