namespace SeisOnnx.Files;

/// <summary>A file whose bytes are all in memory, one array for each record, so that no array's limit bounds its size.</summary>
internal sealed class MemoryTraceFile(string name, TraceLayout layout, byte[] front, byte[][] traces) : TraceFile(name, layout, [])
{
    private byte[] Trailer { get; init; } = [];

    private int[]? Lengths { get; init; }

    public static MemoryTraceFile CopyOf(TraceFile file, string name, Work work)
    {
        var layout = file.Layout;
        byte[][] copies = new byte[layout.Traces][];
        file.Visit(work, "Reading", (first, count, block) =>
        {
            for (int i = 0; i < count; i++)
            {
                copies[first + i] = block.Slice(i * layout.RecordBytes, layout.RecordBytes).ToArray();
            }
        });
        return new(name, layout, file.ReadFront(), copies)
        {
            Trailer = file.ReadTrailer(),
            Lengths = layout.LengthsVary ? [.. Enumerable.Range(0, layout.Traces).Select(file.SamplesOf)] : null,
        };
    }

    public override byte[] ReadFront() => [.. front];

    public override byte[] ReadTrailer() => [.. Trailer];

    public override byte[] ReadHeader(int trace) => traces[trace][..Layout.HeaderBytes];

    public override void ReadRecords(int first, Span<byte> records)
    {
        for (int trace = first; !records.IsEmpty; trace++, records = records[Layout.RecordBytes..])
        {
            traces[trace].CopyTo(records);
        }
    }

    public override int SamplesOf(int trace) => Lengths?[trace] ?? Layout.Samples;

    public override void Dispose() { }
}
