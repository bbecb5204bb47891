using SeisOnnx.Files;

namespace SeisOnnx.Segy;

/// <summary>Judges a reading by the numbers that it gives.</summary>
internal static class SamplePlausibility
{
    /// <summary>The share of four-byte samples that are near the one before in size. Swapped bytes scatter the exponents.</summary>
    public static double Of(InputFile file, TraceLayout layout)
    {
        int[] powers = [.. Words(file, layout).Select(word => (int)(word >> 23) & 255)];
        return powers.Length < 2
            ? 0
            : powers.Zip(powers.Skip(1)).Average(pair => pair.First > 0 && Math.Abs(pair.First - pair.Second) < 8 ? 1.0 : 0);
    }

    /// <summary>
    /// A true IBM fraction starts with a digit other than zero, while one IEEE float in sixteen has zero there.
    /// Some recorders write IBM floats without normalising, so the traces must also come out smoother as IEEE.
    /// </summary>
    public static bool LooksLikeIeee(InputFile file, TraceLayout layout)
    {
        uint[] words = [.. Words(file, layout)];
        double Roughness(Func<uint, double> read)
        {
            double[] x = [.. words.Select(read).Where(double.IsFinite)];
            return Bends(x) / x.Sum(Math.Abs);
        }
        return IsUnnormalised(words) && Roughness(word => BitConverter.UInt32BitsToSingle(word)) < Roughness(IbmFloat.ToDouble);
    }

    /// <summary>
    /// The sum of |x[i] - 2 x[i - 1] + x[i - 2]| over the sum of |x[i] - mean|. Seismic traces are near or below 1,
    /// white noise is at 2.4, and the lone huge values of a wrong format give 2 to 4.
    /// </summary>
    public static double Roughness(InputFile file, TraceLayout layout)
    {
        const double Worst = 4;
        double[] x = Values(file, layout);
        double mean = x.Length == 0 ? 0 : x.Average();
        double roughness = Bends(x) / x.Sum(value => Math.Abs(value - mean));
        // Huge floats that all have one sign can be smooth about their mean, but are no amplitudes.
        return double.IsFinite(roughness) && Math.Abs(mean) < float.MaxValue ? roughness : Worst;
    }

    /// <summary>Of the formats as wide as the layout's, the one that its samples most resemble.</summary>
    public static SampleFormat LikeliestFormat(InputFile file, TraceLayout layout)
    {
        int bytes = layout.Codec.Bytes;
        if (bytes >= 4)
        {
            // An integer starts with copies of its sign, and a float with an exponent near the middle of its range.
            int[] tops =
            [
                .. Stored(file, layout)
                    .Where(sample => sample.Span.ContainsAnyExcept((byte)0))
                    .Select(sample => sample.Span[layout.Codec.BigEndian ? 0 : ^1] & 127),
            ];
            if (tops.Count(top => top is > 20 and < 108) >= 0.6 * tops.Length)
            {
                return bytes == 8 ? SampleFormat.Float64
                    : IsUnnormalised([.. Words(file, layout)]) ? SampleFormat.Ieee
                    : SampleFormat.Ibm;
            }
        }
        // The wrong one of the two jumps by its whole range wherever the samples cross its middle.
        double BendsAs(SampleFormat format) => Bends(Values(file, layout with { Codec = layout.Codec with { Format = format } }));
        var signed = SampleFormats.SignedOfWidth(bytes);
        var unsigned = Enum.GetValues<SampleFormat>().First(format => format.IsUnsigned() && format.Bytes() == bytes);
        return BendsAs(unsigned) < 0.9 * BendsAs(signed) ? unsigned : signed;
    }

    private static double Bends(double[] x) =>
        Enumerable.Range(2, Math.Max(0, x.Length - 2)).Sum(i => Math.Abs(x[i] - 2 * x[i - 1] + x[i - 2]));

    private static double[] Values(InputFile file, TraceLayout layout) =>
        [.. Stored(file, layout).Select(bytes => layout.Codec.Read(bytes.Span))];

    private static bool IsUnnormalised(uint[] words) => words.Count(word => (word & 0xF00000) == 0) >= Math.Max(4, 0.01 * words.Length);

    // The bytes of each sample of a few traces spread over the file.
    private static IEnumerable<ReadOnlyMemory<byte>> Stored(InputFile file, TraceLayout layout)
    {
        int size = layout.Codec.Bytes;
        for (long trace = 0; trace < layout.Traces; trace += layout.Traces / 16 + 1)
        {
            byte[] bytes = file.Peek(layout.OffsetOf((int)trace) + layout.HeaderBytes, Math.Min(layout.Samples, 2048) * size);
            for (int i = 0; i + size <= bytes.Length; i += size)
            {
                yield return bytes.AsMemory(i, size);
            }
        }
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
