using SeisOnnx.Files;

namespace SeisOnnx.Numpy;

/// <summary>Moves traces in and out of an array that is stored as slabs of samples x traces, a bounded block at a time.</summary>
/// <param name="layout">The array's.</param>
/// <param name="width">The traces in a slab.</param>
internal sealed class Slabs(TraceLayout layout, int width)
{
    private const int BlockBytes = 16 << 20;

    private readonly int _step = Math.Clamp(BlockBytes / layout.RecordBytes, 1, width);

    /// <summary>Passes each trace to <paramref name="take"/>, with its number in the order of storage.</summary>
    public void Read(InputFile file, Action<int, ReadOnlySpan<byte>> take)
    {
        byte[] block = new byte[_step * layout.RecordBytes];
        byte[] record = new byte[layout.RecordBytes];
        int size = layout.Codec.Bytes;
        foreach (var (first, count) in Blocks())
        {
            foreach (var (offset, part) in Pieces(first, count))
            {
                file.Read(offset, block.AsSpan(part));
            }
            for (int i = 0; i < count; i++)
            {
                for (int t = 0; t < layout.Samples; t++)
                {
                    block.AsSpan((t * count + i) * size, size).CopyTo(record.AsSpan(t * size));
                }
                take(first + i, record);
            }
        }
    }

    /// <summary>Writes the traces of a file in the order that they come.</summary>
    public void Write(TraceFile traces, OutputFile file, Work work)
    {
        byte[] block = new byte[_step * layout.RecordBytes];
        byte[] record = new byte[layout.RecordBytes];
        int size = layout.Codec.Bytes;
        foreach (var (first, count) in Blocks())
        {
            work.Cancellation.ThrowIfCancellationRequested();
            for (int i = 0; i < count; i++)
            {
                traces.ReadRecords(first + i, record);
                for (int t = 0; t < layout.Samples; t++)
                {
                    record.AsSpan(t * size, size).CopyTo(block.AsSpan((t * count + i) * size));
                }
            }
            foreach (var (offset, part) in Pieces(first, count))
            {
                file.Write(offset, block.AsSpan(part));
            }
        }
    }

    private IEnumerable<(int First, int Count)> Blocks()
    {
        for (int first = 0, count; first < layout.Traces; first += count)
        {
            count = Math.Min(_step, width - first % width);
            yield return (first, count);
        }
    }

    // Where a block lies in the file: in one piece if it is a whole slab, else in one for each sample.
    private IEnumerable<(long Offset, Range Part)> Pieces(int first, int count)
    {
        int size = layout.Codec.Bytes;
        long start = layout.OffsetOf(first - first % width) + (long)(first % width) * size;
        int pieces = count == width ? 1 : layout.Samples;
        int bytes = count * layout.RecordBytes / pieces;
        for (int i = 0; i < pieces; i++)
        {
            yield return (start + (long)i * width * size, (i * bytes)..((i + 1) * bytes));
        }
    }
}
