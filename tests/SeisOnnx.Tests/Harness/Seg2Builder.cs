using System.Text;

namespace SeisOnnx.Tests.Harness;

/// <summary>Writes SEG-2 byte by byte from the standard, with none of the product's code.</summary>
/// <param name="Traces">The stored values, before any descaling.</param>
/// <param name="Strings">Those of each trace, counted from zero.</param>
internal sealed record Seg2Builder(double[][] Traces, Func<int, string[]> Strings)
{
    public bool BigEndian { get; init; }

    public int Format { get; init; } = 4;

    public string Terminator { get; init; } = "\0";

    public string[] FileStrings { get; init; } = ["ACQUISITION_DATE 09/Jun/2017", "ACQUISITION_TIME 16:53:52", "UNITS METERS"];

    /// <summary>A record at 1 ms without positions, whose samples tell its shot and channel.</summary>
    public static Seg2Builder Shot(int shot, int channels = 4, int samples = 16) =>
        new(
            [
                .. Enumerable
                    .Range(1, channels)
                    .Select(channel => Enumerable.Range(0, samples).Select(t => 100.0 * shot + channel - t).ToArray()),
            ],
            trace => [$"CHANNEL_NUMBER {trace + 1}", "SAMPLE_INTERVAL 0.001", $"SHOT_SEQUENCE_NUMBER {shot}"]
        );

    /// <summary>With more strings, which win over the earlier ones.</summary>
    public Seg2Builder With(Func<int, string[]> more) => this with { Strings = trace => [.. Strings(trace), .. more(trace)] };

    public byte[] ToBytes()
    {
        byte[] terminator = Encoding.Latin1.GetBytes(Terminator.PadRight(2, '\0'));
        byte[] front = [.. Number(0x3A55, 2), .. Number(1, 2), .. Number(4 * Traces.Length, 2), .. Number(Traces.Length, 2)];
        front = [.. front, (byte)Terminator.Length, .. terminator, 1, (byte)'\n', 0, .. new byte[18]];
        List<byte> pointers = [];
        List<byte> body = [.. Block(FileStrings)];
        foreach (var (i, trace) in Traces.Index())
        {
            pointers.AddRange(Number(32 + 4 * Traces.Length + body.Count, 4));
            byte[] strings = Block(Strings(i));
            byte[] data = Format == 3 ? [.. trace.Chunk(4).SelectMany(Packed)] : [.. trace.SelectMany(Sample)];
            body.AddRange([.. Number(0x4422, 2), .. Number(32 + strings.Length, 2), .. Number(data.Length, 4), .. Number(trace.Length, 4)]);
            body.AddRange([(byte)Format, .. new byte[19], .. strings, .. data]);
        }
        return [.. front, .. pointers, .. body];
    }

    private byte[] Number(long value, int size) =>
        BigEndian ? [.. Enumerable.Reverse(BitConverter.GetBytes(value)[..size])] : BitConverter.GetBytes(value)[..size];

    private byte[] Block(string[] strings)
    {
        var texts = strings.Select(text => Encoding.Latin1.GetBytes(text + Terminator));
        byte[] block = [.. texts.SelectMany(text => Number(text.Length + 2, 2).Concat(text)), 0, 0];
        return [.. block, .. new byte[-block.Length & 3]];
    }

    private byte[] Sample(double value) =>
        Format switch
        {
            1 => Number((long)value, 2),
            2 => Number((long)value, 4),
            5 => Number(BitConverter.DoubleToInt64Bits(value), 8),
            _ => Number(BitConverter.SingleToInt32Bits((float)value), 4),
        };

    private IEnumerable<byte> Packed(double[] four)
    {
        int[] exponents = Array.ConvertAll(four, value => value == 0 ? 0 : Math.Max(0, Math.ILogB(value) - 14));
        var mantissas = four.Select((value, i) => (long)Math.Abs(value) >> exponents[i]).Select((size, i) => four[i] < 0 ? ~size : size);
        return
        [
            .. Number(exponents.Select((exponent, i) => exponent << (4 * i)).Sum(), 2),
            .. mantissas.SelectMany(word => Number(word, 2)),
        ];
    }
}
