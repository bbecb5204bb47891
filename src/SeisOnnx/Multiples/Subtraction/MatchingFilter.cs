using System.Numerics.Tensors;
using SeisOnnx.Numerics;
using SeisOnnx.Signal;

namespace SeisOnnx.Multiples;

/// <summary>
/// One short filter a that makes a prediction m like the multiples in the data d. It minimises the sum of w (d - a * m)^2, where w is the
/// inverse of the local size of what is left. So it is fitted between the primaries, and not on them (Guitton and Verschuur, 2004).
/// </summary>
internal static class MatchingFilter
{
    /// <summary>Each sample's w: the power around it, plus a floor, to the power of -3/4.</summary>
    public static Panel Weights(Panel left, float floor)
    {
        var weights = Envelope.Rms([left], null, traces: 1, samples: 6);
        Span<float> values = weights.Values;
        TensorPrimitives.Multiply(values, values, values);
        TensorPrimitives.Add(values, floor, values);
        TensorPrimitives.ReciprocalSqrt(values, values);
        float[] roots = new float[values.Length];
        TensorPrimitives.Sqrt(values, roots);
        TensorPrimitives.Multiply(values, roots, values);
        return weights;
    }

    /// <summary>Adds a gather to the normal equations, and returns them.</summary>
    public static FilterFit Add(FilterFit fit, Panel data, Panel prediction, Panel weights)
    {
        var input = new Complex16Buffer(data.Samples);
        var target = new Complex16Buffer(data.Samples);
        var weight = new Complex16Buffer(data.Samples);
        for (int first = 0; first < data.Count; first += Spread.BundleWidth)
        {
            TraceFilter.Load(prediction, first, input.Span);
            TraceFilter.Load(data, first, target.Span);
            TraceFilter.Load(weights, first, weight.Span);
            fit.Add(input.Span, target.Span, weight.Span);
        }
        return fit;
    }

    public static Panel Apply(ShortFilter filter, Panel prediction)
    {
        var result = prediction.Blank();
        var input = new Complex16Buffer(prediction.Samples);
        var output = new Complex16Buffer(prediction.Samples);
        for (int first = 0; first < prediction.Count; first += Spread.BundleWidth)
        {
            TraceFilter.Load(prediction, first, input.Span);
            output.Span.Clear();
            filter.AddTo(input.Span, 1, output.Span);
            TraceFilter.Store(output.Span, result, first);
        }
        return result;
    }
}
