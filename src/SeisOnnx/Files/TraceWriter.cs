using SeisOnnx.Geometry;
using SeisOnnx.Numpy;
using SeisOnnx.Segy;

namespace SeisOnnx.Files;

/// <summary>
/// Writes a file as a copy of its input, then replaces chosen samples. Whatever is not replaced is thus the input's, byte for byte,
/// unless the container or the sample format changes.
/// </summary>
internal sealed class TraceWriter : IDisposable
{
    private readonly TraceFile _source;
    private readonly OutputFile _file;
    private long _clipped;

    /// <summary>Checks the output's path and format, before any long work.</summary>
    public TraceWriter(TraceFile source, string path, string? format, params IEnumerable<string> otherInputs)
    {
        _source = source;
        Layout = OutputLayout.Choose(source, path, format, Warnings);
        _file = new OutputFile(path, [source.Path, .. otherInputs]);
    }

    public TraceLayout Layout { get; }

    public List<string> Warnings { get; } = [];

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
                    Convert(
                        first + i,
                        records.Slice(i * from.RecordBytes, from.RecordBytes),
                        buffer.AsSpan(i * Layout.RecordBytes, Layout.RecordBytes)
                    );
                }
                records = buffer.AsSpan(0, count * Layout.RecordBytes);
            }
            _file.Write(Layout.OffsetOf(first), records);
        });
    }

    /// <summary>Replaces a trace's samples from <paramref name="firstSample"/> on. Any thread may call it.</summary>
    public void Replace(int trace, int firstSample, ReadOnlySpan<float> samples)
    {
        byte[] bytes = new byte[samples.Length * Layout.Codec.Bytes];
        Interlocked.Add(ref _clipped, Layout.Codec.Encode(samples, bytes));
        _file.Write(Layout.OffsetOf(trace) + Layout.HeaderBytes + (long)firstSample * Layout.Codec.Bytes, bytes);
    }

    /// <summary>Changes a trace's identification code from dead or dummy to live.</summary>
    public void MarkLive(int trace)
    {
        if (Layout.HeaderBytes == 0)
        {
            return;
        }
        Span<byte> header = stackalloc byte[TraceHeader.Identification.Byte + 1];
        _file.Read(Layout.OffsetOf(trace), header);
        if (TraceHeader.IsFlaggedDead(header, Layout.Codec.BigEndian))
        {
            TraceHeader.Identification.Write(header, Layout.Codec.BigEndian, TraceHeader.LiveCode);
            _file.Write(Layout.OffsetOf(trace), header);
        }
    }

    /// <summary>Writes the file's own headers and puts it in place.</summary>
    public void Commit(SurveyGeometry geometry, Work work)
    {
        var from = _source.Layout;
        if (Layout.Container == Container.Segy)
        {
            _file.Write(
                0,
                from.Container == Container.Segy
                    ? SegyFront.Update(_source.ReadFront(), Layout)
                    : SegyFront.Create(Layout, $"WRITTEN BY SEISONNX FROM A {from.ContainerName.ToUpperInvariant()} FILE")
            );
            _file.Write(Layout.OffsetOf(Layout.Traces), _source.ReadTrailer());
        }
        else if (Layout.Container == Container.Npy)
        {
            _file.Write(
                0,
                OutputLayout.KeepsNpyHeader(_source, Layout) ? _source.ReadFront() : NpyHeader.Write(Layout.Codec, ShapeOf(geometry))
            );
        }
        if (_clipped > 0)
        {
            Warnings.Add(
                $"{_clipped:N0} samples were clipped to fit the {Layout.Codec.Format.Name()} format of {_file.Path}. Pass --format ieee to avoid that."
            );
        }
        work.Cancellation.ThrowIfCancellationRequested();
        _file.Commit();
    }

    public void Dispose() => _file.Dispose();

    private IReadOnlyList<int> ShapeOf(SurveyGeometry geometry)
    {
        if (_source.Layout.Container == Container.Npy)
        {
            return Layout.Shape;
        }
        if (geometry.Grids is [{ IsCube: true } cube])
        {
            if (cube.Places == Layout.Traces && cube.IsStoredByInline)
            {
                return [cube.Lines, cube.Traces, Layout.Samples];
            }
            Warnings.Add(
                $"{_file.Path} holds traces x samples in the input's order, because the cube is not complete and sorted by inline."
            );
        }
        return [Layout.Traces, Layout.Samples];
    }

    private void Convert(int trace, ReadOnlySpan<byte> record, Span<byte> converted)
    {
        var from = _source.Layout;
        if (Layout.HeaderBytes > 0)
        {
            WriteHeader(trace, record[..Math.Min(from.HeaderBytes, Layout.HeaderBytes)], converted[..Layout.HeaderBytes]);
        }
        ReadOnlySpan<byte> stored = record[from.HeaderBytes..];
        var target = converted[Layout.HeaderBytes..];
        if (from.Codec == Layout.Codec)
        {
            stored.CopyTo(target);
            return;
        }
        if (Layout.Codec.Format == SampleFormat.Ieee && !from.Codec.Format.IsWide())
        {
            var values = System.Runtime.InteropServices.MemoryMarshal.Cast<byte, float>(target);
            from.Codec.Decode(stored, values);
            if (Layout.Codec.BigEndian)
            {
                Layout.Codec.Encode(values, target);
            }
            return;
        }
        int clipped = 0;
        for (int t = 0; t < Layout.Samples; t++)
        {
            clipped += Layout.Codec.Write(from.Codec.Read(stored[(t * from.Codec.Bytes)..]), target[(t * Layout.Codec.Bytes)..]) ? 0 : 1;
        }
        Interlocked.Add(ref _clipped, clipped);
    }

    private void WriteHeader(int trace, ReadOnlySpan<byte> original, Span<byte> header)
    {
        bool big = Layout.Codec.BigEndian;
        header.Clear();
        original.CopyTo(header);
        if (original.IsEmpty)
        {
            foreach (var field in (ReadOnlySpan<HeaderField>)[TraceHeader.LineSequence, TraceHeader.FileSequence, TraceHeader.Cdp])
            {
                field.Write(header, big, trace + 1);
            }
            TraceHeader.Identification.Write(header, big, TraceHeader.LiveCode);
            if (_source.Layout.Shape is [_, var crosslines, _])
            {
                TraceHeader.Inline.Write(header, big, trace / crosslines + 1);
                TraceHeader.Crossline.Write(header, big, trace % crosslines + 1);
            }
        }
        // SU has nowhere else to keep these two.
        if (original.IsEmpty || Layout.Container == Container.Su)
        {
            TraceHeader.Samples.Write(header, big, SegyFront.Short(Layout.Samples));
            TraceHeader.Interval.Write(header, big, SegyFront.Short(Layout.IntervalMicroseconds));
        }
    }
}
