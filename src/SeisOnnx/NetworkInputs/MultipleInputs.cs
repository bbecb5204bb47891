using System.Numerics.Tensors;
using SeisOnnx.Multiples;
using SeisOnnx.Signal;
using static SeisOnnx.NetworkInputs.ModelInput;

namespace SeisOnnx.NetworkInputs;

/// <summary>The inputs of networks that take a shot record to its primaries.</summary>
internal static class MultipleInputs
{
    /// <summary>
    /// The record under a smooth gain, and its self-convolution at the same RMS if that is given. The network gives the primaries, and then
    /// the multiples too.
    /// </summary>
    public static ModelInput Shot(Recording shot)
    {
        var scale = Envelope.Rms([shot.Data], shot.Live, traces: 32, samples: 64);
        scale.Combine(3, scale, 0, 0.3f * TensorPrimitives.Norm(shot.Data.Values) / MathF.Sqrt(shot.Data.Values.Length) + Quiet);
        var data = Over(shot.Data.Copy(), scale);
        if (shot.Guide is not { } predicted)
        {
            return new([data], [data.Blank()], scale);
        }
        TensorPrimitives.Multiply(
            Over(predicted, scale).Values,
            TensorPrimitives.Norm(data.Values) / (TensorPrimitives.Norm(predicted.Values) + Quiet),
            predicted.Values
        );
        return new([data, predicted], [data.Blank(), data.Blank()], scale);
    }

    /// <summary>
    /// SRME's primaries and multiples, and what matching them again in windows of three sizes would change. The network corrects the primaries,
    /// by no more than SRME seems to have left: so where SRME is exact or finds no multiples, the network can do little harm.
    /// </summary>
    public static ModelInput SrmeGuided(Recording shot)
    {
        Panel multiples = shot.Guide!.Keep(shot.Live),
            primaries = shot.Data.Minus(multiples),
            turned = TraceFilter.Quadrature(multiples),
            left = Envelope.Rms([primaries], shot.Live, 5, 10),
            removed = Envelope.Rms([multiples], shot.Live, 5, 10),
            scale = left.Blank();
        float doubt = Math.Min(1, 3 * ResidualRatio.OfSizes(left, removed));
        for (int i = 0; i < scale.Values.Length; i++)
        {
            (float a, float b) = (left.Values[i] + Quiet, doubt * removed.Values[i] + Quiet);
            scale.Values[i] = a * b / MathF.Sqrt(a * a + b * b);
        }
        left.Combine(1, left, 0, Quiet);
        removed.Combine(1, removed, 0, Quiet);
        Panel Bounded(Panel values)
        {
            TensorPrimitives.Multiply(Over(values, scale).Values, 0.25f, values.Values);
            TensorPrimitives.Tanh(values.Values, values.Values);
            return values.Combine(4, values, 0);
        }
        // Loud primaries would decide the match, so every sample counts by how well the multiples stand out there.
        Panel steady = left.Copy().Combine(1, removed, 0.3f);
        Panel Rematched(int traces, int samples) =>
            Bounded(
                LocalMatch
                    .Fit(primaries, multiples, steady, traces, samples)
                    .Combine(1, LocalMatch.Fit(primaries, turned, steady, traces, samples), 1)
            );
        return new(
            [
                Over(primaries.Copy(), left),
                Bounded(primaries.Copy()),
                Over(multiples.Copy(), removed),
                Rematched(4, 10),
                Rematched(10, 24),
                Rematched(24, 64),
                Over(scale.Copy(), left),
                Over(scale.Copy(), removed),
            ],
            [primaries],
            scale
        );
    }
}
