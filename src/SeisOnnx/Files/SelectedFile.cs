using SeisOnnx.Numpy;
using SeisOnnx.Segy;

namespace SeisOnnx.Files;

/// <summary>Some of a file's traces, as a file of their own. It does not own the whole one.</summary>
/// <param name="whole">The file.</param>
/// <param name="chosen">Its traces, in rising order.</param>
internal sealed class SelectedFile(TraceFile whole, int[] chosen) : TraceFile(whole.Path, LayoutOf(whole, chosen), [])
{
    public override byte[] ReadFront()
    {
        if (Layout.Container == Container.Npy)
        {
            return NpyHeader.Write(Layout.Codec, Layout.Shape);
        }
        byte[] front = whole.ReadFront();
        if (Layout.Container == Container.Segy)
        {
            SegyFront.Recount(front, Layout);
        }
        return front;
    }

    public override byte[] ReadTrailer() => whole.ReadTrailer();

    public override void ReadRecords(int first, Span<byte> records)
    {
        for (int trace = first; !records.IsEmpty; trace++, records = records[Layout.RecordBytes..])
        {
            whole.ReadRecords(chosen[trace], records[..Layout.RecordBytes]);
        }
    }

    public override int SamplesOf(int trace) => whole.SamplesOf(chosen[trace]);

    public override void Dispose() { }

    private static TraceLayout LayoutOf(TraceFile whole, int[] chosen)
    {
        var layout = whole.Layout with { Traces = chosen.Length };
        if (layout.Container != Container.Npy)
        {
            // SU keeps a count of traces in each header, which a writer corrects for a file that was cut short.
            return layout with { Salvaged = layout.Salvaged || layout.Container == Container.Su };
        }
        // Whole inlines of a cube stay a cube.
        int width = layout.Shape.Count == 3 ? layout.Shape[1] : 0;
        bool lines =
            width > 0
            && chosen.Length % width == 0
            && chosen.Chunk(width).All(line => line[0] % width == 0 && line[^1] == line[0] + width - 1);
        int[] shape = lines ? [chosen.Length / width, width, layout.Samples] : [chosen.Length, layout.Samples];
        return layout with
        {
            Shape = shape,
            Axes = layout.OutputTimeAxis is { } time and not -1 ? ArrayAxes.ForOutput(whole.Path, shape.Length, time) : null,
            FrontBytes = NpyHeader.WrittenBytes,
        };
    }
}
