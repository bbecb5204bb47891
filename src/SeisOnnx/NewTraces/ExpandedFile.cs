using SeisOnnx.Files;
using SeisOnnx.Geometry;
using SeisOnnx.Numpy;
using SeisOnnx.Segy;

namespace SeisOnnx.NewTraces;

/// <summary>
/// The traces that are added to a file, and what that does to its headers. A trace's planned number is its own in the file, or from the
/// file's count on, a created one's.
/// </summary>
internal interface IAddedTraces
{
    /// <summary>Of the file with them.</summary>
    TraceLayout Layout { get; }

    /// <summary>The planned number at each position.</summary>
    int[] Order { get; }

    /// <summary>The header fields that count the traces.</summary>
    IReadOnlyList<SequenceNumbers> Sequences { get; }

    /// <summary>The recorded trace whose length a trace has.</summary>
    int Nearest(int planned);

    /// <summary>Corrects a recorded trace's header, or fills a created trace's blank one.</summary>
    void WriteHeader(int planned, Span<byte> header, HeaderBlender blender);

    /// <summary>Corrects whatever a SEG-Y file's binary header says of its gathers.</summary>
    void UpdateFront(byte[] front);
}

/// <summary>A file as it would be with some traces added as dead ones. Everything downstream reads it like any other.</summary>
internal sealed class ExpandedFile(TraceFile source, TraceIndex index, IAddedTraces added, List<string> warnings)
    : TraceFile(source.Path, added.Layout, warnings)
{
    private readonly HeaderBlender _blender = new(added.Layout, index);

    public override int Created => source.Created + Layout.Traces - Recorded;

    private int Recorded => source.Layout.Traces;

    public override byte[] ReadFront()
    {
        byte[] front = Layout.Container == Container.Npy ? NpyHeader.Write(Layout.Codec, Layout.Shape) : source.ReadFront();
        if (Layout.Container == Container.Segy)
        {
            SegyFront.Recount(front, Layout);
            added.UpdateFront(front);
        }
        return front;
    }

    public override byte[] ReadTrailer() => source.ReadTrailer();

    public override void ReadRecords(int first, Span<byte> records)
    {
        for (int trace = first; !records.IsEmpty; trace++, records = records[Layout.RecordBytes..])
        {
            var record = records[..Layout.RecordBytes];
            if (added.Order[trace] < Recorded)
            {
                source.ReadRecords(added.Order[trace], record);
            }
            else
            {
                record.Clear();
            }
            Complete(trace, record[..Layout.HeaderBytes]);
        }
    }

    public override byte[] ReadHeader(int trace)
    {
        byte[] header = added.Order[trace] < Recorded ? source.ReadHeader(added.Order[trace]) : new byte[Layout.HeaderBytes];
        Complete(trace, header);
        return header;
    }

    public override int SamplesOf(int trace) => Layout.LengthsVary ? source.SamplesOf(added.Nearest(added.Order[trace])) : Layout.Samples;

    public override void Dispose() => source.Dispose();

    // Turns a recorded header, or a created trace's blank one, into the output's.
    private void Complete(int trace, Span<byte> header)
    {
        if (header.IsEmpty)
        {
            return;
        }
        bool big = Layout.Codec.BigEndian;
        added.WriteHeader(added.Order[trace], header, _blender);
        if (added.Order[trace] >= Recorded)
        {
            TraceHeader.Identification.Write(header, big, TraceHeader.DeadCode);
        }
        foreach (var sequence in added.Sequences)
        {
            sequence.Field.Write(header, big, sequence.NumberAt(trace));
        }
        _blender.Align(header);
    }
}
