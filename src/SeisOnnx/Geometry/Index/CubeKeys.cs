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

    /// <summary>Whether a word, as a field's kind of float, holds a plausible line number.</summary>
    public static bool IsFloatKey(HeaderField field, int bits)
    {
        double value = field.FloatOf(bits);
        // Writers normalise an IBM float, so that the first digit of its fraction is not zero.
        bool normal = !field.Ibm || bits == 0 || (bits & 0xF0_0000) != 0;
        return normal && double.IsInteger(value) && Math.Abs(value) < LargestFloatKey;
    }

    /// <summary>Converts the index's keys if they vary and were stored as floats, and tells whether they were.</summary>
    public static bool ConvertFloats(TraceIndex index, SampleFormat samples)
    {
        var keys = index.Keys;
        // The keys of a blank header were inferred from the bits, which makes no float.
        IEnumerable<int> Live(Func<TraceKeys, int> word) => keys.Where((_, trace) => index.IsLive(trace)).Select(word);
        // As integers, whole floats other than zero lie far beyond any line number.
        if (index is not { InlineField: { } inline, CrosslineField: { } crossline } || !Array.Exists(keys, MayHoldFloats))
        {
            return false;
        }
        int[] inlines = [.. Live(key => key.Inline).Distinct()];
        int[] crosslines = [.. Live(key => key.Crossline).Distinct()];
        if (inlines.Length < 2 && crosslines.Length < 2)
        {
            return false;
        }
        var fields = Floats(new(inline, crossline), inlines, crosslines, samples);
        if (!(fields.Slow.Float || fields.Fast.Float))
        {
            return false;
        }
        foreach (ref var key in keys.AsSpan())
        {
            key.Inline = NumberOf(fields.Slow, key.Inline);
            key.Crossline = NumberOf(fields.Fast, key.Crossline);
        }
        index.TookCubeKeysFrom((fields.Slow, fields.Fast));
        return true;
    }

    /// <summary>
    /// Two fields as the kind of float that their words are, if any. Small whole numbers of one kind are often whole numbers of the other too,
    /// but unevenly spaced ones. So the kind is that which suits more of the fields, then that which leaves fewer gaps, then that of the samples.
    /// </summary>
    public static KeyFields Floats(KeyFields fields, int[] slowWords, int[] fastWords, SampleFormat samples)
    {
        static HeaderField Suited(HeaderField field, bool ibm, int[] words)
        {
            var asFloat = field with { Float = true, Ibm = ibm };
            bool suits = Array.Exists(words, word => word != 0) && Array.TrueForAll(words, word => IsFloatKey(asFloat, word));
            return suits ? asFloat : field with { Float = false, Ibm = false };
        }
        static double Places(HeaderField field, int[] words) => KeyAxis.Of(Array.ConvertAll(words, word => NumberOf(field, word))).Count;
        KeyFields As(bool ibm) => new(Suited(fields.Slow, ibm, slowWords), Suited(fields.Fast, ibm, fastWords));
        KeyFields[] readings = [As(samples == SampleFormat.Ibm), As(samples != SampleFormat.Ibm)];
        return readings
            .OrderByDescending(reading => (reading.Slow.Float ? 1 : 0) + (reading.Fast.Float ? 1 : 0))
            .ThenBy(reading => Places(reading.Slow, slowWords) * Places(reading.Fast, fastWords))
            .First();
    }

    /// <summary>"floats" or "IBM floats", for fields of which one at least holds them.</summary>
    public static string FloatsName(HeaderField? inline, HeaderField? crossline) =>
        inline is { Ibm: true } || crossline is { Ibm: true } ? "IBM floats" : "floats";

    private static bool MayHoldFloats(TraceKeys key) => Math.Max(Math.Abs((long)key.Inline), Math.Abs((long)key.Crossline)) > 1 << 29;

    private static int NumberOf(HeaderField field, int word) => field.Float ? int.CreateSaturating(Math.Round(field.FloatOf(word))) : word;
}
