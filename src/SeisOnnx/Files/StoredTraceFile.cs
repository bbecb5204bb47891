using SeisOnnx.Segy;

namespace SeisOnnx.Files;

/// <summary>Stops a pass over a file that was taken to have equal records, at a header that casts doubt on that.</summary>
internal sealed class OddHeaderException : Exception;

/// <summary>A file whose records lie on disk as they are read.</summary>
internal sealed class StoredTraceFile(InputFile file, TraceLayout layout, List<string> warnings) : TraceFile(file.Path, layout, warnings)
{
    private bool _watching;
    private int _stamp;
    private volatile bool _doubted;

    /// <summary>While this is on, reading a header that states another sample count or interval throws <see cref="OddHeaderException"/>.</summary>
    public void Watch(bool on)
    {
        _watching = on && Layout.HeaderBytes > 0;
        for (int trace = 0; _watching && _stamp == 0 && trace < Math.Min(Layout.Traces, 16); trace++)
        {
            _stamp = TraceHeader.Stamp(ReadHeader(trace));
        }
    }

    public override byte[] ReadFront() => file.Peek(Layout.Label.Length, (int)Layout.FrontBytes - Layout.Label.Length);

    public override byte[] ReadTrailer() => file.Peek(Layout.OffsetOf(Layout.Traces), (int)Layout.TrailerBytes);

    public override byte[] ReadHeader(int trace) => file.Peek(Layout.OffsetOf(trace), Layout.HeaderBytes);

    public override void ReadRecords(int first, Span<byte> records)
    {
        file.Read(Layout.OffsetOf(first), records);
        for (int at = 0, size = Layout.RecordBytes; _watching && at < records.Length; at += size)
        {
            if (TraceHeader.Stamp(records[at..]) is not 0 and var stamp && stamp != _stamp)
            {
                _doubted = true;
                throw new OddHeaderException();
            }
        }
    }

    public override void Dispose()
    {
        // A doubted file is about to be read again, in another way.
        if (!_doubted)
        {
            file.Dispose();
        }
    }
}
