using SeisOnnx.Files;

namespace SeisOnnx.Segy;

/// <summary>Judges a reading of four-byte samples by the numbers that it gives.</summary>
internal static class SamplePlausibility
{
    /// <summary>The share of samples that are near the one before in size. Swapped bytes scatter the exponents.</summary>
    public static double Of(InputFile file, TraceLayout layout)
    {
        int[] powers = [.. Words(file, layout).Select(word => (int)(word >> 23) & 255)];
        return powers.Length < 2 ? 0 : powers.Zip(powers.Skip(1)).Average(pair => pair.First > 0 && Math.Abs(pair.First - pair.Second) < 8 ? 1.0 : 0);
    }

    /// <summary>
    /// A true IBM fraction starts with a digit other than zero, while one IEEE float in sixteen has zero there.
    /// Some recorders write IBM floats without normalising, but then far more than that share do.
    /// </summary>
    public static bool LooksLikeIeee(InputFile file, TraceLayout layout)
    {
        uint[] words = [.. Words(file, layout)];
        int unnormalised = words.Count(word => (word & 0xF00000) == 0);
        return unnormalised >= 4 && unnormalised > 0.01 * words.Length && unnormalised < 0.2 * words.Length
            && words.Count(word => float.IsNormal(BitConverter.UInt32BitsToSingle(word))) > 0.9 * words.Length;
    }

    // The words other than zero from a few traces spread over the file.
    private static IEnumerable<uint> Words(InputFile file, TraceLayout layout)
    {
        for (int trace = 0; trace < layout.Traces; trace += layout.Traces / 16 + 1)
        {
            byte[] bytes = file.Peek(layout.OffsetOf(trace) + layout.HeaderBytes, Math.Min(layout.Samples * layout.Codec.Bytes, 8192));
            for (int i = 0; i + 4 <= bytes.Length; i += 4)
            {
                uint word = (uint)new HeaderField(i + 1).Read(bytes, layout.Codec.BigEndian);
                if (word << 1 != 0)
                {
                    yield return word;
                }
            }
        }
    }
}
