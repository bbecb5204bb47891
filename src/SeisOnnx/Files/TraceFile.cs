using System.Runtime.InteropServices;
using System.Text;
using SeisOnnx.Numpy;
using SeisOnnx.Segy;

namespace SeisOnnx.Files;

/// <summary>Visits a run of whole records, the first of which is trace <paramref name="first"/>.</summary>
internal delegate void RecordVisitor(int first, int count, Span<byte> records);

/// <summary>The numbers of the stations at which a trace was shot and recorded, where they are known.</summary>
internal readonly record struct StationNumbers(double? Source, double? Receiver);

/// <summary>A SEG-Y, SEG-2, SU or NumPy file as a sequence of equal records.</summary>
internal abstract class TraceFile(string path, TraceLayout layout, List<string> warnings) : IDisposable
{
    // Small enough to stay in the processor's cache between reading, converting and writing.
    private const int BlockBytes = 1 << 19;

    public string Path { get; } = path;

    public TraceLayout Layout { get; } = layout;

    public List<string> Warnings { get; } = warnings;

    /// <summary>How many of its traces were added to those on disk.</summary>
    public virtual int Created => 0;

    public int BlockTraces => Math.Max(1, BlockBytes / Layout.RecordBytes);

    public int Blocks => (Layout.Traces + BlockTraces - 1) / BlockTraces;

    /// <summary>Opens a file of any of the formats, recognised by its content. Only a few of its headers are looked at.</summary>
    public static TraceFile Open(string path, ReadOptions? options = null) => Read(path, options ?? new ReadOptions(), file => file);

    /// <summary>Opens a file and follows every header, so that its layout holds for all its traces.</summary>
    public static TraceFile OpenWalked(string path, ReadOptions options)
    {
        var input = InputFile.Open(path);
        try
        {
            return Recognise(input, options, walk: true);
        }
        catch
        {
            input.Dispose();
            throw;
        }
    }

    /// <summary>
    /// Opens a file for a pass over all its traces, which then owns it. If the pass meets a header unlike the rest,
    /// it is stopped, every header is followed, and it starts again.
    /// </summary>
    public static T Read<T>(string path, ReadOptions options, Func<TraceFile, T> pass)
    {
        var input = InputFile.Open(path);
        try
        {
            var file = Recognise(input, options, walk: false);
            var stored = file as StoredTraceFile;
            stored?.Watch(true);
            try
            {
                return pass(file);
            }
            catch (OddHeaderException)
            {
                return pass(Recognise(input, options, walk: true));
            }
            finally
            {
                stored?.Watch(false);
            }
        }
        catch
        {
            input.Dispose();
            throw;
        }
    }

    /// <summary>The file's headers: everything before the first trace, apart from a tape label.</summary>
    public abstract byte[] ReadFront();

    /// <summary>What a fingerprint covers beside the records.</summary>
    public byte[] Identity() => [.. ReadFront(), .. Encoding.UTF8.GetBytes(Layout.Reinterpreted)];

    /// <summary>Everything after the last trace.</summary>
    public abstract byte[] ReadTrailer();

    /// <summary>Fills <paramref name="records"/> with whole records, from trace <paramref name="first"/> on.</summary>
    public abstract void ReadRecords(int first, Span<byte> records);

    /// <summary>One trace's headers, which are empty in an array.</summary>
    public virtual byte[] ReadHeader(int trace)
    {
        byte[] record = new byte[Layout.RecordBytes];
        ReadRecords(trace, record);
        return record[..Layout.HeaderBytes];
    }

    /// <summary>The samples that a trace has on disk. Where lengths vary, zeros follow them in its record.</summary>
    public virtual int SamplesOf(int trace) => Layout.Samples;

    /// <summary>The station numbers that a file has beside its trace headers.</summary>
    public virtual StationNumbers StationsOf(int trace) => default;

    /// <summary>The time of a trace's first sample.</summary>
    public double DelayMilliseconds(int trace)
    {
        if (Layout.HeaderBytes == 0)
        {
            return 0;
        }
        byte[] record = ReadHeader(trace);
        double scalar = Layout is { Container: Container.Segy, Revision: > 0 }
            ? TraceTimes.Factor(TraceHeader.TimeScalar.Read(record, Layout.Codec.BigEndian))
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
    public void Scan(string purpose, Work work, RecordVisitor visit, params PassArray[] findings)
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

    private static TraceFile Recognise(InputFile file, ReadOptions options, bool walk)
    {
        if (file.Length == 0)
        {
            throw new InputException($"{file.Path} is empty. Copy the file again.");
        }
        if (options.SampleIntervalMicroseconds is { } given && !(given > 0 && double.IsFinite(given)))
        {
            throw new InputException($"--sample-interval is {given}. Give a positive number of microseconds.");
        }
        TraceLayout Overridden(TraceLayout layout) =>
            layout with
            {
                IntervalMicroseconds = options.SampleIntervalMicroseconds ?? layout.IntervalMicroseconds,
                OutputBigEndian = options.BigEndian,
                OutputTimeAxis = options.TimeAxis,
            };
        if (Seg2Blocks.Marks(file))
        {
            return Seg2File.Open(file, options);
        }
        if (!NpyHeader.Marks(file))
        {
            ForeignFormats.Refuse(file);
            var framing = new SegyFraming(file, options, walk);
            var found = Overridden(framing.Find());
            return framing.Uneven is { } runs
                ? new UnevenFile(file, found, runs, framing.Warnings)
                : new StoredTraceFile(file, found, framing.Warnings);
        }
        List<string> warnings = [];
        var stored = Overridden(NpyHeader.Read(file, options, warnings));
        TraceFile array = TransposedFile.IsNeeded(stored)
            ? new TransposedFile(file, stored, warnings)
            : new StoredTraceFile(file, stored, warnings);
        if (options.TimeAxis is null && AxisEvidence.Doubt(array) is { } doubt)
        {
            warnings.Add(doubt);
        }
        return array;
    }
}
