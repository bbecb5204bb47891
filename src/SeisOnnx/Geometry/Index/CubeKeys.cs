using SeisOnnx.Files;
using SeisOnnx.Segy;

namespace SeisOnnx.Geometry;

/// <summary>The width and the type of the inline and crossline numbers.</summary>
internal static class CubeKeys
{
    // Every float above this is a whole number, so being one says nothing.
    private const float LargestFloatKey = 1 << 22;

    /// <summary>The fields that the options name. Two that start two bytes apart can only be two bytes wide.</summary>
    public static (HeaderField Inline, HeaderField Crossline) FieldsOf(ReadOptions options)
    {
        var inline = TraceHeader.At(options.InlineByte, "--inline-byte");
        var crossline = TraceHeader.At(options.CrosslineByte, "--crossline-byte");
        return AreNarrowed(options) ? (inline with { Size = 2 }, crossline with { Size = 2 }) : (inline, crossline);
    }

    public static bool AreNarrowed(ReadOptions options) =>
        Math.Abs(options.InlineByte - options.CrosslineByte) == 2
        && TraceHeader.At(options.InlineByte, "--inline-byte").Size + TraceHeader.At(options.CrosslineByte, "--crossline-byte").Size > 4;

    /// <summary>Whether an integer's bits are those of a float that holds a plausible line number.</summary>
    public static bool IsFloatKey(int bits) =>
        BitConverter.Int32BitsToSingle(bits) is var value && float.IsInteger(value) && Math.Abs(value) < LargestFloatKey;

    /// <summary>Converts the index's keys if they vary and were stored as floats, and tells whether they were.</summary>
    public static bool ConvertFloats(TraceIndex index)
    {
        var keys = index.Keys;
        bool inlines = true;
        bool crosslines = true;
        bool inlinesVary = false;
        bool crosslinesVary = false;
        for (int trace = 0; trace < keys.Length && (inlines || crosslines); trace++)
        {
            // The keys of a blank header were inferred from the bits, which makes no float.
            if (index.IsLive(trace))
            {
                inlines &= IsFloatKey(keys[trace].Inline);
                crosslines &= IsFloatKey(keys[trace].Crossline);
                inlinesVary |= keys[trace].Inline != keys[0].Inline;
                crosslinesVary |= keys[trace].Crossline != keys[0].Crossline;
            }
        }
        if (!(inlines || crosslines) || !(inlinesVary || crosslinesVary) || index is not { InlineField: { } a, CrosslineField: { } b })
        {
            return false;
        }
        // A field of zeros is a float too.
        inlines &= Array.Exists(keys, key => key.Inline != 0);
        crosslines &= Array.Exists(keys, key => key.Crossline != 0);
        static int Whole(int bits) => int.CreateSaturating(MathF.Round(BitConverter.Int32BitsToSingle(bits)));
        foreach (ref var key in keys.AsSpan())
        {
            key.Inline = inlines ? Whole(key.Inline) : key.Inline;
            key.Crossline = crosslines ? Whole(key.Crossline) : key.Crossline;
        }
        index.TookCubeKeysFrom((a with { Float = inlines }, b with { Float = crosslines }));
        return inlines || crosslines;
    }
}
