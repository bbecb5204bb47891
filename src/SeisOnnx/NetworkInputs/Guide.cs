using SeisOnnx.Multiples;

namespace SeisOnnx.NetworkInputs;

/// <summary>What a network needs beside the data, with one value for each sample.</summary>
internal enum Guide
{
    None,
    Classes,
    Probability,

    /// <summary>The data convolved with itself.</summary>
    Prediction,

    /// <summary>A classical method's estimate of the multiples.</summary>
    Multiples,

    /// <summary>The time since the shot over the offset.</summary>
    Slowness,
}

internal static class Guides
{
    extension(IMultipleMethod method)
    {
        /// <summary>What the method's result is to a network.</summary>
        public Guide Guide => method.IsMatched ? Guide.Multiples : Guide.Prediction;
    }

    public static string InWords(this Guide guide) =>
        guide switch
        {
            Guide.Classes => $"lithology classes, from 0 to {Lithology.Classes - 1}",
            Guide.Probability => "probabilities of salt, from 0 to 1",
            Guide.Prediction => "the data's self-convolution",
            Guide.Slowness => "times over offsets, in seconds a kilometre",
            _ => "estimated multiples",
        };

    /// <summary>The place of the first value that a guide of this kind cannot have, or -1.</summary>
    public static int FirstFault(this Guide guide, ReadOnlySpan<float> values)
    {
        for (int i = 0; i < values.Length; i++)
        {
            bool fits = guide switch
            {
                Guide.Classes => values[i] is >= 0 and < Lithology.Classes && float.IsInteger(values[i]),
                Guide.Probability => values[i] is >= 0 and <= 1,
                _ => float.IsFinite(values[i]),
            };
            if (!fits)
            {
                return i;
            }
        }
        return -1;
    }
}
