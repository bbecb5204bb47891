using System.Text;

namespace SeisOnnx.Tests.Harness;

/// <summary>Writes SEG-Y byte by byte from the standard's tables, with none of the product's code. Samples are IEEE floats or 16-bit integers.</summary>
internal sealed record SegyBuilder(Panel Traces)
{
    public const int Shot = 9,
        Channel = 13,
        Cdp = 21,
        Code = 29,
        Offset = 37,
        Scalar = 71,
        GroupX = 81,
        Samples = 115,
        Interval = 117,
        CdpX = 181,
        CdpY = 185,
        Inline = 189,
        Crossline = 193;

    public bool BigEndian { get; init; } = true;

    public int Format { get; init; } = 5;

    /// <summary>Binary header fields as position, size and value.</summary>
    public (int Byte, int Size, long Value)[] Binary { get; init; } = [];

    public byte[] Text { get; init; } = Block("C 1 TEST LINE");

    public byte[] Extended { get; init; } = [];

    public byte[] Trailer { get; init; } = [];

    public int ExtraHeaders { get; init; }

    public int Start => 3600 + Extended.Length;

    public int HeaderBytes => 240 * (1 + ExtraHeaders);

    public int RecordBytes => HeaderBytes + Traces.Samples * (Format == 3 ? 2 : 4);

    private (int Byte, Func<int, long> Value)[] Fields { get; init; } =
    [(1, i => i + 1), (Cdp, i => i + 1), (Code, _ => 1), (Interval, _ => 4000), (233, i => 7 * i + 1)];

    public static byte[] Block(string text, bool ebcdic = true) =>
        (ebcdic ? CodePagesEncodingProvider.Instance.GetEncoding(37)! : Encoding.Latin1).GetBytes(text.PadRight(3200));

    public SegyBuilder With(int position, Func<int, long> value) => this with { Fields = [.. Fields, (position, value)] };

    public SegyBuilder AsCube(int crosslines) => With(Inline, i => 100 + i / crosslines).With(Crossline, i => 300 + i % crosslines);

    /// <summary>The file with these traces only, in this order, each keeping its header.</summary>
    public SegyBuilder Only(IEnumerable<int> chosen)
    {
        int[] order = [.. chosen];
        return this with
        {
            Traces = Traces.Take(order),
            Fields = [.. Fields.Select(field => (field.Byte, (Func<int, long>)(i => field.Value(order[i]))))],
        };
    }

    public byte[] ToBytes()
    {
        byte[] file = [.. Text, .. new byte[400], .. Extended, .. new byte[Traces.Count * RecordBytes], .. Trailer];
        foreach (
            var (position, size, value) in ((int, int, long)[])
                [(3217, 2, 4000), (3221, 2, Traces.Samples), (3225, 2, Format), (3501, 1, 1), .. Binary]
        )
        {
            Put(file, position - 1, size, value);
        }
        for (int trace = 0, at = Start; trace < Traces.Count; trace++, at += RecordBytes)
        {
            Put(file, at + Samples - 1, 2, Traces.Samples);
            Array.ForEach(Fields, field => Put(file, at + field.Byte - 1, SizeOf(field.Byte), field.Value(trace)));
            file.AsSpan(at + 240, 240 * ExtraHeaders).Fill((byte)(trace + 1));
            for (int t = 0, size = Format == 3 ? 2 : 4; t < Traces.Samples; t++)
            {
                Put(
                    file,
                    at + HeaderBytes + size * t,
                    size,
                    Format == 3 ? (long)Traces[trace][t] : BitConverter.SingleToInt32Bits(Traces[trace][t])
                );
            }
        }
        return file;
    }

    /// <summary>One field of every trace of a file that has this layout.</summary>
    public long[] Column(string path, int position)
    {
        byte[] file = File.ReadAllBytes(path);
        return
        [
            .. Enumerable
                .Range(0, (file.Length - Start - Trailer.Length) / RecordBytes)
                .Select(trace =>
                    (long)
                        new System.Numerics.BigInteger(
                            file.AsSpan(Start + trace * RecordBytes + position - 1, SizeOf(position)),
                            isBigEndian: BigEndian
                        )
                ),
        ];
    }

    private static int SizeOf(int position) => position is Code or Scalar or Samples or Interval or 69 or 99 or 109 or 169 or 203 ? 2 : 4;

    private void Put(byte[] file, int at, int size, long value)
    {
        byte[] bytes = BitConverter.GetBytes(value)[..size];
        (BigEndian ? [.. Enumerable.Reverse(bytes)] : bytes).CopyTo(file, at);
    }
}
