using SeisOnnx.Files;

namespace SeisOnnx.Segy;

/// <summary>Judges a reading of four-byte samples by the numbers that it gives.</summary>
internal static class SamplePlausibility
{
    /// <summary>The share of samples that are near the one before in size. Swapped bytes scatter the exponents.</summary>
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
            return Enumerable.Range(2, Math.Max(0, x.Length - 2)).Sum(i => Math.Abs(x[i] - 2 * x[i - 1] + x[i - 2])) / x.Sum(Math.Abs);
        }
        return words.Count(word => (word & 0xF00000) == 0) >= Math.Max(4, 0.01 * words.Length)
            && Roughness(word => BitConverter.UInt32BitsToSingle(word)) < Roughness(IbmFloat.ToDouble);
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
