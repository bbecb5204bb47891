using SeisOnnx.Files;

namespace SeisOnnx.Numpy;

/// <summary>A Fortran-order array, whose every trace is spread over the whole file. It is transposed once, in blocks, to a scratch file.</summary>
internal sealed class ColumnMajorFile : TraceFile
{
    private const int BlockBytes = 32 << 20;

    private readonly InputFile _transposed;
    private readonly ScratchFile _scratch = new();

    public ColumnMajorFile(InputFile file, TraceLayout layout, List<string> warnings)
        : base(file.Path, layout with { ColumnMajor = false, FrontBytes = NpyHeader.WrittenBytes }, warnings)
    {
        int size = layout.Codec.Bytes,
            step = Math.Clamp(BlockBytes / layout.RecordBytes, 1, layout.Traces);
        int lines = layout.Shape[0],
            lineTraces = layout.Traces / lines;
        byte[] column = new byte[step * size],
            records = new byte[step * layout.RecordBytes];
        for (int first = 0; first < layout.Traces; first += step)
        {
            int count = Math.Min(step, layout.Traces - first);
            for (int sample = 0; sample < layout.Samples; sample++)
            {
                file.Read(layout.FrontBytes + ((long)sample * layout.Traces + first) * size, column.AsSpan(0, count * size));
                for (int i = 0; i < count; i++)
                {
                    column.AsSpan(i * size, size).CopyTo(records.AsSpan(i * layout.RecordBytes + sample * size));
                }
            }
            for (int i = 0; i < count; i++)
            {
                (int trace, int line) = Math.DivRem(first + i, lines);
                long offset = ((long)line * lineTraces + trace) * layout.RecordBytes;
                RandomAccess.Write(_scratch.Handle, records.AsSpan(i * layout.RecordBytes, layout.RecordBytes), offset);
            }
        }
        _transposed = new InputFile(file.Path, _scratch.Handle);
        file.Dispose();
    }

    public override byte[] ReadFront() => NpyHeader.Write(Layout.Codec, Layout.Shape);

    public override byte[] ReadTrailer() => [];

    public override void ReadRecords(int first, Span<byte> records) => _transposed.Read((long)first * Layout.RecordBytes, records);

    public override void Dispose()
    {
        _transposed.Dispose();
        _scratch.Dispose();
    }
}
