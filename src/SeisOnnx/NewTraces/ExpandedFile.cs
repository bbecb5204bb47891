using SeisOnnx.Files;
using SeisOnnx.Geometry;
using SeisOnnx.Numpy;
using SeisOnnx.Segy;

namespace SeisOnnx.NewTraces;

/// <summary>A file as it would be with the planned traces added as dead ones. Everything downstream reads it like any other.</summary>
internal sealed class ExpandedFile : TraceFile
{
    private readonly Expansion _plan;
    private readonly TraceFile _source;
    private readonly HeaderBlender _blender;
    private readonly EnsembleCounts? _ensembles;
    private readonly SequenceNumbers[] _sequences = [];

    public ExpandedFile(Expansion plan, SurveyGeometry original)
        : base(plan.File.Path, LayoutOf(plan), plan.File.Warnings)
    {
        _plan = plan;
        _source = plan.File;
        _blender = new HeaderBlender(Layout, plan.Index);
        if (Layout.HeaderBytes > 0)
        {
            _ensembles = new EnsembleCounts(plan, original.Kind);
            _sequences = [.. SequenceNumbers.Find(plan, _ensembles.AreCdpGathers)];
        }
    }

    public override int Created => _plan.Blends.Count;

    private int Recorded => _source.Layout.Traces;

    public override byte[] ReadFront()
    {
        byte[] front = Layout.Container == Container.Npy ? NpyHeader.Write(Layout.Codec, Layout.Shape) : _source.ReadFront();
        if (Layout.Container == Container.Segy)
        {
            SegyFront.Recount(front, Layout);
            _ensembles!.Update(front);
        }
        return front;
    }

    public override byte[] ReadTrailer() => _source.ReadTrailer();

    public override void ReadRecords(int first, Span<byte> records)
    {
        for (int trace = first; !records.IsEmpty; trace++, records = records[Layout.RecordBytes..])
        {
            var record = records[..Layout.RecordBytes];
            if (_plan.Order[trace] < Recorded)
            {
                _source.ReadRecords(_plan.Order[trace], record);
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
        byte[] header = _plan.Order[trace] < Recorded ? _source.ReadHeader(_plan.Order[trace]) : new byte[Layout.HeaderBytes];
        Complete(trace, header);
        return header;
    }

    public override int SamplesOf(int trace) => Layout.LengthsVary ? _source.SamplesOf(Nearest(_plan.Order[trace])) : Layout.Samples;

    public override void Dispose() => _source.Dispose();

    private static TraceLayout LayoutOf(Expansion plan)
    {
        var layout = plan.File.Layout with { Traces = plan.Order.Length };
        var grid = plan.Grids[0];
        return layout.Container != Container.Npy
            ? layout
            : layout with
            {
                FrontBytes = NpyHeader.WrittenBytes,
                Shape =
                    layout.Shape.Count < 3 ? [layout.Traces, layout.Samples] : [layout.Traces / grid.Traces, grid.Traces, layout.Samples],
            };
    }

    // Turns a recorded header, or a created trace's blank one, into the output's.
    private void Complete(int trace, Span<byte> header)
    {
        if (header.IsEmpty)
        {
            return;
        }
        bool big = Layout.Codec.BigEndian;
        int planned = _plan.Order[trace];
        if (planned < Recorded)
        {
            _plan.Locate(planned, header);
            _plan.Renumber(planned, header);
        }
        else
        {
            _blender.Blend([.. Parents(planned, 1).Select(parent => new HeaderPart(ParentHeader(parent.Trace), parent.Weight))], header);
            TraceHeader.Identification.Write(header, big, TraceHeader.DeadCode);
        }
        foreach (var sequence in _sequences)
        {
            sequence.Field.Write(header, big, sequence.NumberAt(trace));
        }
        if (Layout.Container == Container.Su)
        {
            UpdateSu(planned, header);
        }
        _blender.Align(header);
    }

    private byte[] ParentHeader(int trace)
    {
        byte[] header = _plan.RecordedHeader(trace);
        _plan.Renumber(trace, header);
        return header;
    }

    private void UpdateSu(int planned, Span<byte> header)
    {
        bool big = Layout.Codec.BigEndian;
        if (SuHeader.HoldsFloats(header, big, SuHeader.TraceAxis))
        {
            float spacing = BitConverter.Int32BitsToSingle((int)SuHeader.TraceSpacing.Read(header, big));
            SuHeader.TraceSpacing.Write(header, big, BitConverter.SingleToInt32Bits(spacing / _plan.Options.Upsample));
        }
        long stated = SuHeader.Traces.Read(header, big);
        if (stated != 0 && stated != Layout.Traces)
        {
            // It counts the file's traces or the gather's. Any other count is stale, and is better unset.
            var gather = _plan.GridOf[Nearest(planned)] is >= 0 and var grid ? _ensembles!.Of(grid) : default;
            long count =
                stated == Recorded ? Layout.Traces
                : stated == gather.Before || stated == gather.After ? gather.After
                : 0;
            SuHeader.Traces.Write(header, big, count);
        }
    }

    private int Nearest(int planned) => Parents(planned, 1).MaxBy(parent => parent.Weight).Trace;

    private IEnumerable<(int Trace, double Weight)> Parents(int planned, double weight)
    {
        if (planned < Recorded)
        {
            return [(planned, weight)];
        }
        var blend = _plan.Blends[planned - Recorded];
        return Parents(blend.From, weight * (1 - blend.Share)).Concat(Parents(blend.To, weight * blend.Share));
    }
}
