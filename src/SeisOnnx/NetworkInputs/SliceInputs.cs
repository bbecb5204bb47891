using System.Numerics.Tensors;

namespace SeisOnnx.NetworkInputs;

/// <summary>The input of a network that restores a frequency slice: its real and imaginary part, with zeros for the missing receivers.</summary>
internal static class SliceInputs
{
    /// <summary>The slice with zeros where <paramref name="live"/>, which has one value for each of its values, is false.</summary>
    public static Recording Recording(Panel[] slice, bool[] live)
    {
        Panel Kept(Panel part) => new(1, part.Traces, part.Samples, [.. part.Values.Select((value, i) => live[i] ? value : 0)]);
        return new(Kept(slice[0]), live) { Guide = Kept(slice[1]) };
    }

    /// <summary>Both parts are divided by twice the RMS of the recorded values. A slice is never cut, so one scale leaves no seams.</summary>
    public static ModelInput Prepare(Recording slice)
    {
        Panel[] parts = [slice.Data, slice.Guide!];
        var scale = slice.Data.Blank();
        Array.Fill(
            scale.Values,
            2 * MathF.Sqrt(parts.Sum(part => TensorPrimitives.SumOfSquares(part.Values)) / Math.Max(1, slice.Live.Count(live => live)))
                + 1e-18f
        );
        return new([.. parts.Select(part => ModelInput.Over(part.Copy(), scale))], [scale.Blank(), scale.Blank()], scale);
    }
}
