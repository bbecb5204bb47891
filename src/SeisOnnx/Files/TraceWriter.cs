using Microsoft.Win32.SafeHandles;
using SeisOnnx.Numpy;
using SeisOnnx.Segy;

namespace SeisOnnx.Files;

/// <summary>
/// Writes a file as a copy of its input, then replaces chosen samples. Whatever is not replaced is thus the input's, byte for byte,
/// unless the container, the byte order or the sample format changes.
/// </summary>
internal sealed class TraceWriter : IDisposable
{
    private readonly TraceFile _source;
    private readonly OutputFile _file;
    private readonly RecordConverter _converter;

    // An output that is not a sequence of equal records is put together here as one, and rearranged at the end.
    private readonly ScratchFile? _draft;
    private long _clipped;
    private byte[]? _front;

    /// <summary>Checks the output's path and format, before any long work.</summary>
    public TraceWriter(TraceFile source, string path, string? format, params IEnumerable<string> otherInputs)
    {
        _source = source;
        Layout = OutputLayout.Choose(source, path, format, Warnings);
        _converter = new RecordConverter(source.Layout, Layout);
        _file = new OutputFile(path, [source.Path, .. otherInputs]);
        _draft = Layout.LengthsVary || WrittenFile.IsTransposed(source, Layout) ? new ScratchFile() : null;
    }

    public TraceLayout Layout { get; private set; }

    public List<string> Warnings { get; } = [];

    public string Path => _file.Path;

    /// <summary>Whether the output is an array that does not take its shape from the input's.</summary>
    public bool NeedsShape => Layout.Container == Container.Npy && _source.Layout.Container != Container.Npy;

    /// <summary>Adds a line of history to the text header. Call it before any trace is written, as the headers may grow.</summary>
    public void AddHistory(string text)
    {
        if (Layout.Container != Container.Segy)
        {
            Warnings.Add(
                $"{Path} is a {Layout.ContainerName} file, which has no text header, so no history was recorded. Write SEG-Y to keep one."
            );
            return;
        }
        _front = TextHistory.Add(SegyHeaders(), text, Layout.Codec.BigEndian);
        if (Layout.Label.Length + _front.Length > Layout.FrontBytes)
        {
            Warnings.Add(
                $"{Path} has its history in an extended text header, as too few cards were blank. Programs older than SEG-Y revision 1 misread those."
            );
            Layout = Layout with { FrontBytes = Layout.Label.Length + _front.Length };
        }
    }

    /// <summary>Whether the traces that were copied to an array have weighting factors that differ, which it cannot keep.</summary>
    public bool DropsWeights => _converter.Headers.Dropped.WeightsVary;

    /// <summary>Copies every trace, showing each block to <paramref name="observe"/> if that is given.</summary>
    public void CopyTraces(Work work, RecordVisitor? observe = null)
    {
        var from = _source.Layout;
        bool same = from.Container == Layout.Container && from.Codec == Layout.Codec;
        using var buffers = new ThreadLocal<byte[]?>();
        _source.Visit(work, "Copying", (first, count, records) =>
        {
            observe?.Invoke(first, count, records);
            if (!same)
            {
                byte[] buffer = buffers.Value =
                    buffers.Value is { } kept && kept.Length >= count * Layout.RecordBytes ? kept : new byte[count * Layout.RecordBytes];
                for (int i = 0; i < count; i++)
                {
                    var record = records.Slice(i * from.RecordBytes, from.RecordBytes);
                    Interlocked.Add(
                        ref _clipped,
                        _converter.Convert(first + i, record, buffer.AsSpan(i * Layout.RecordBytes, Layout.RecordBytes))
                    );
                }
                records = buffer.AsSpan(0, count * Layout.RecordBytes);
            }
            else if (Layout is { Container: Container.Su, Salvaged: true })
            {
                RecountSu(records);
            }
            Put(Layout.OffsetOf(first), records);
        });
    }

    /// <summary>Copies the samples again, each trace's times the factor that makes them true amplitudes.</summary>
    public void ApplyWeights(float[] factors, Work work)
    {
        int size = _source.Layout.RecordBytes;
        _source.Visit(work, "Scaling", (first, count, records) =>
        {
            byte[] samples = new byte[Layout.RecordBytes - Layout.HeaderBytes];
            for (int i = 0; i < count; i++)
            {
                Interlocked.Add(ref _clipped, _converter.Scale(records.Slice(i * size, size), factors[first + i], samples));
                Put(Layout.OffsetOf(first + i) + Layout.HeaderBytes, samples);
            }
        });
        _converter.Headers.Dropped.WeightsVary = false;
        Warnings.Add(
            $"{Path} is an array, which has no place for the weighting factors (byte 169), so its traces were scaled to true amplitudes."
        );
    }

    /// <summary>Replaces a trace's samples from <paramref name="firstSample"/> on. Any thread may call it.</summary>
    public void Replace(int trace, int firstSample, ReadOnlySpan<float> samples)
    {
        byte[] bytes = new byte[samples.Length * Layout.Codec.Bytes];
        Interlocked.Add(ref _clipped, Layout.Codec.Encode(samples, bytes));
        Put(Layout.OffsetOf(trace) + Layout.HeaderBytes + (long)firstSample * Layout.Codec.Bytes, bytes);
    }

    /// <summary>Replaces a trace's headers with ones that are laid out as the input's. Any thread may call it.</summary>
    public void ReplaceHeader(int trace, ReadOnlySpan<byte> header)
    {
        if (Layout.HeaderBytes > 0)
        {
            byte[] translated = new byte[Layout.HeaderBytes];
            _converter.Headers.Translate(trace, header, translated);
            Put(Layout.OffsetOf(trace), translated);
        }
    }

    /// <summary>Writes the file's own headers and puts it in place.</summary>
    /// <param name="work">Cancellation.</param>
    /// <param name="cubeLines">Where <see cref="NeedsShape"/>: the inlines of a complete cube that is sorted by them, if the traces are one.</param>
    public void Commit(Work work, int? cubeLines = null)
    {
        if (Layout.Container == Container.Npy)
        {
            FinishArray(work, cubeLines);
        }
        else
        {
            FinishRecords(work);
        }
        Warnings.AddRange(_converter.Headers.Warnings(Path));
        if (_clipped > 0)
        {
            Warnings.Add(
                $"{_clipped:N0} samples were clipped to fit the {Layout.Codec.Format.Name()} format of {Path}. Pass --format ieee to avoid that."
            );
        }
        work.Cancellation.ThrowIfCancellationRequested();
        _file.Commit();
    }

    /// <summary>Opens the committed output.</summary>
    public TraceFile OpenOutput() => WrittenFile.Open(_source, Path, Layout);

    public void Dispose()
    {
        _draft?.Dispose();
        _file.Dispose();
    }

    private StoredTraceFile OpenDraft() =>
        new(new InputFile(Path, new SafeFileHandle(_draft!.Handle.DangerousGetHandle(), ownsHandle: false)), Layout, []);

    private void Put(long offset, ReadOnlySpan<byte> bytes)
    {
        if (_draft is null)
        {
            _file.Write(offset, bytes);
            return;
        }
        try
        {
            RandomAccess.Write(_draft.Handle, bytes, offset);
        }
        catch (IOException error)
        {
            throw new IOException($"{Path} is put together in the temporary folder, which is full. Free some space, or set TMPDIR.", error);
        }
    }

    private void FinishArray(Work work, int? cubeLines)
    {
        var shape = Layout.Shape;
        var axes = Layout.Axes;
        if (NeedsShape)
        {
            shape = cubeLines is { } lines ? [lines, Layout.Traces / lines, Layout.Samples] : [Layout.Traces, Layout.Samples];
            axes = Layout.OutputTimeAxis is { } time ? ArrayAxes.ForOutput(Path, shape.Count, time) : null;
        }
        bool kept = OutputLayout.KeepsNpyHeader(_source, Layout);
        _file.Write(0, kept ? _source.ReadFront() : NpyHeader.Write(Layout.Codec, axes?.Stored(shape) ?? shape));
        if (_draft is not null)
        {
            using var draft = OpenDraft();
            new Slabs(Layout, axes!.TracesAfterTime(shape)).Write(draft, _file, work);
        }
    }

    private void FinishRecords(Work work)
    {
        byte[] front = Layout.Container == Container.Segy ? [.. Layout.Label, .. _front ?? SegyHeaders()] : [];
        _file.Write(0, front);
        long end = Layout.OffsetOf(Layout.Traces);
        if (_draft is not null)
        {
            end = WriteOwnLengths(work);
        }
        if (Layout is { Container: Container.Segy, TrailerBytes: > 0 })
        {
            _file.Write(end, _source.ReadTrailer());
        }
    }

    private byte[] SegyHeaders() =>
        _source.Layout.Container == Container.Segy
            ? SegyFront.Update(_source.ReadFront(), _source.Layout, Layout, finding => Warnings.Add($"{Path} {finding}"))
            : SegyFront.Create(Layout, $"WRITTEN BY SEISONNX FROM A {_source.Layout.ContainerName.ToUpperInvariant()} FILE");

    // Returns where the last trace ends.
    private long WriteOwnLengths(Work work)
    {
        using var draft = OpenDraft();
        byte[] record = new byte[Layout.RecordBytes];
        long offset = Layout.FrontBytes;
        for (int trace = 0; trace < Layout.Traces; trace++)
        {
            work.Cancellation.ThrowIfCancellationRequested();
            int bytes = Layout.HeaderBytes + _source.SamplesOf(trace) * Layout.Codec.Bytes;
            draft.ReadRecords(trace, record);
            _file.Write(offset, record.AsSpan(0, bytes));
            offset += bytes;
        }
        return offset;
    }

    private void RecountSu(Span<byte> records)
    {
        for (; !records.IsEmpty; records = records[Layout.RecordBytes..])
        {
            if (SuHeader.Traces.Read(records, Layout.Codec.BigEndian) > Layout.Traces)
            {
                SuHeader.Traces.Write(records, Layout.Codec.BigEndian, Layout.Traces);
            }
        }
    }
}
