namespace SeisOnnx.Files;

/// <summary>Another file's headers, with zeros for all its samples. It does not own that file.</summary>
internal sealed class SilentFile(TraceFile source) : TraceFile(source.Path, source.Layout, [])
{
    public override byte[] ReadFront() => source.ReadFront();

    public override byte[] ReadTrailer() => source.ReadTrailer();

    public override void ReadRecords(int first, Span<byte> records)
    {
        source.ReadRecords(first, records);
        for (; !records.IsEmpty; records = records[Layout.RecordBytes..])
        {
            records[Layout.HeaderBytes..Layout.RecordBytes].Clear();
        }
    }

    public override int SamplesOf(int trace) => source.SamplesOf(trace);

    public override void Dispose() { }
}
