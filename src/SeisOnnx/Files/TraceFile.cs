using System.Runtime.InteropServices;
using SeisOnnx.Numpy;
using SeisOnnx.Parts;
using SeisOnnx.Segy;

namespace SeisOnnx.Files;

/// <summary>Visits a run of whole records, the first of which is trace <paramref name="first"/>.</summary>
internal delegate void RecordVisitor(int first, int count, Span<byte> records);

/// <summary>A SEG-Y, SU or NumPy file as a sequence of equal records.</summary>
internal abstract class TraceFile(string path, TraceLayout layout, List<string> warnings) : IDisposable
{
    // Small enough to stay in the processor's cache between reading, converting and writing.
    private const int BlockBytes = 1 << 19;

    public string Path { get; } = path;

    public TraceLayout Layout { get; } = layout;

    public List<string> Warnings { get; } = warnings;

    public int BlockTraces => Math.Max(1, BlockBytes / Layout.RecordBytes);

    public int Blocks => (Layout.Traces + BlockTraces - 1) / BlockTraces;

    /// <summary>Opens a file of any of the formats, recognised by its content.</summary>
    public static TraceFile Open(string path, ReadOptions? options = null)
    {
        options ??= new ReadOptions();
        var file = InputFile.Open(path);
        try
        {
            if (file.Length == 0)
            {
                throw new InputException($"{path} is empty. Copy the file again.");
            }
            List<string> warnings = [];
            var layout = NpyHeader.Marks(file) ? NpyHeader.Read(file, options, warnings) : SegyDetector.Detect(file, options, warnings);
            if (options.SampleIntervalMicroseconds is { } interval)
            {
                layout =
                    interval > 0 && double.IsFinite(interval)
                        ? layout with
                        {
                            IntervalMicroseconds = interval,
                        }
                        : throw new InputException($"--sample-interval is {interval}. Give a positive number of microseconds.");
            }
            return layout.ColumnMajor ? new ColumnMajorFile(file, layout, warnings) : new StoredTraceFile(file, layout, warnings);
        }
        catch
        {
            file.Dispose();
            throw;
        }
    }

    /// <summary>Everything before the first trace.</summary>
    public abstract byte[] ReadFront();

    /// <summary>Everything after the last trace.</summary>
    public abstract byte[] ReadTrailer();

    /// <summary>Fills <paramref name="records"/> with whole records, from trace <paramref name="first"/> on.</summary>
    public abstract void ReadRecords(int first, Span<byte> records);

    /// <summary>The time of a trace's first sample.</summary>
    public double DelayMilliseconds(int trace)
    {
        if (Layout.HeaderBytes == 0)
        {
            return 0;
        }
        byte[] record = new byte[Layout.RecordBytes];
        ReadRecords(trace, record);
        double scalar = Layout is { Container: Container.Segy, Revision: > 0 }
            ? TraceHeader.Factor(TraceHeader.TimeScalar.Read(record, Layout.Codec.BigEndian))
            : 1;
        return scalar * TraceHeader.DelayMilliseconds.Read(record, Layout.Codec.BigEndian);
    }

    /// <summary>The bytes of the entries that a run of blocks has in an array with one for each trace, or with none.</summary>
    public Span<byte> EntriesOf<T>(T[] entries, int firstBlock, int blocks)
        where T : struct =>
        entries.Length == 0
            ? []
            : MemoryMarshal.AsBytes(
                entries.AsSpan(firstBlock * BlockTraces, Math.Min(blocks * BlockTraces, entries.Length - firstBlock * BlockTraces))
            );

    /// <summary>A visit that only fills <paramref name="findings"/>, so that shards can share it.</summary>
    public void Scan(string purpose, Work work, RecordVisitor visit, params Findings[] findings)
    {
        if (work.Index is { } shared)
        {
            shared.Scan(this, purpose, work, visit, findings);
        }
        else
        {
            Visit(work, "Reading", visit);
        }
    }

    /// <summary>Passes every record to <paramref name="visit"/>, in blocks, from several threads and in no set order.</summary>
    public void Visit(Work work, string activity, RecordVisitor visit, int firstBlock = 0, int? blocks = null)
    {
        (int size, int step) = (Layout.RecordBytes, BlockTraces);
        var meter = work.Start(activity, Layout.Traces, "traces");
        work.For(
            blocks ?? Blocks,
            () => new byte[Math.Min(step, Layout.Traces) * size],
            (block, buffer) =>
            {
                int first = (firstBlock + block) * step,
                    count = Math.Min(step, Layout.Traces - first);
                ReadRecords(first, buffer.AsSpan(0, count * size));
                visit(first, count, buffer.AsSpan(0, count * size));
                meter.Advance(count);
            }
        );
    }

    public abstract void Dispose();
}

/// <summary>A file whose records lie on disk as they are read.</summary>
internal sealed class StoredTraceFile(InputFile file, TraceLayout layout, List<string> warnings) : TraceFile(file.Path, layout, warnings)
{
    public override byte[] ReadFront() => file.Peek(0, (int)Layout.FrontBytes);

    public override byte[] ReadTrailer() => file.Peek(Layout.OffsetOf(Layout.Traces), (int)Layout.TrailerBytes);

    public override void ReadRecords(int first, Span<byte> records) => file.Read(Layout.OffsetOf(first), records);

    public override void Dispose() => file.Dispose();
}
