using SeisOnnx.Files;

namespace SeisOnnx.Numpy;

/// <summary>An array whose traces do not lie one after another: it is in Fortran order, or time is not its last axis. It is transposed once, to a scratch file.</summary>
internal sealed class TransposedFile : TraceFile
{
    private readonly InputFile _transposed;
    private readonly ScratchFile _scratch = new();

    public TransposedFile(InputFile file, TraceLayout layout, List<string> warnings)
        : base(file.Path, layout with { ColumnMajor = false, FrontBytes = NpyHeader.WrittenBytes }, warnings)
    {
        // Fortran order has the inlines of a cube running faster than its crosslines.
        int lines = layout is { ColumnMajor: true, Shape.Count: 3 } ? layout.Shape[0] : 1;
        int lineTraces = layout.Traces / lines;
        var slabs = new Slabs(layout, Interleaved(layout));
        try
        {
            slabs.Read(file, (stored, record) =>
            {
                (int trace, int line) = Math.DivRem(stored, lines);
                RandomAccess.Write(_scratch.Handle, record, ((long)line * lineTraces + trace) * layout.RecordBytes);
            });
        }
        catch
        {
            _scratch.Dispose();
            throw;
        }
        _transposed = new InputFile(file.Path, _scratch.Handle);
        file.Dispose();
    }

    public static bool IsNeeded(TraceLayout layout) => Interleaved(layout) > 1 || layout is { ColumnMajor: true, Shape: [> 1, > 1, _] };

    public override byte[] ReadFront() => NpyHeader.Write(Layout.Codec, Layout.Shape);

    public override byte[] ReadTrailer() => [];

    public override void ReadRecords(int first, Span<byte> records) => _transposed.Read((long)first * Layout.RecordBytes, records);

    public override void Dispose()
    {
        _transposed.Dispose();
        _scratch.Dispose();
    }

    // How many traces have their samples interleaved on disk.
    private static int Interleaved(TraceLayout layout)
    {
        int after = layout.Axes?.TracesAfterTime(layout.Shape) ?? 1;
        return layout.ColumnMajor ? layout.Traces / after : after;
    }
}
