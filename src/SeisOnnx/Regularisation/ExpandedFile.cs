using SeisOnnx.Files;
using SeisOnnx.Geometry;
using SeisOnnx.Numpy;
using SeisOnnx.Segy;

namespace SeisOnnx.Regularisation;

/// <summary>A file as it would be with the planned traces added as dead ones. Everything downstream reads it like any other.</summary>
internal sealed class ExpandedFile : TraceFile
{
    private readonly Expansion _plan;
    private readonly TraceFile _source;
    private readonly SurveyGeometry _original;
    private readonly HeaderBlender _blender;
    private readonly List<(HeaderField Field, long First, int[] Starts)> _sequences = [];

    public ExpandedFile(Expansion plan, SurveyGeometry original)
        : base(plan.File.Path, LayoutOf(plan), plan.File.Warnings)
    {
        (_plan, _source, _original) = (plan, plan.File, original);
        _blender = new HeaderBlender(Layout, plan.Options);
        foreach (var field in Layout.HeaderBytes == 0 ? [] : (HeaderField[])[TraceHeader.LineSequence, TraceHeader.FileSequence])
        {
            FindSequence(field);
        }
    }

    public int Created => _plan.Blends.Count;

    public override byte[] ReadFront()
    {
        byte[] front = Layout.Container == Container.Npy ? NpyHeader.Write(Layout.Codec, Layout.Shape) : _source.ReadFront();
        if (Layout.Container == Container.Segy)
        {
            SegyFront.Recount(front, Layout);
            long stated = BinaryHeader.TracesPerEnsemble.Read(front, Layout.Codec.BigEndian);
            if (stated > 1 && (_original.Kind == GeometryKind.Gathers || stated == _original.Grids[0].Traces))
            {
                BinaryHeader.TracesPerEnsemble.Write(
                    front,
                    Layout.Codec.BigEndian,
                    SegyFront.Short(Math.Max(stated, _plan.Grids.Max(grid => grid.Traces)))
                );
            }
        }
        return front;
    }

    public override byte[] ReadTrailer() => _source.ReadTrailer();

    public override void ReadRecords(int first, Span<byte> records)
    {
        for (int trace = first; !records.IsEmpty; trace++, records = records[Layout.RecordBytes..])
        {
            var record = records[..Layout.RecordBytes];
            int planned = _plan.Order[trace];
            if (planned < _source.Layout.Traces)
            {
                ReadRecorded(planned, record);
            }
            else
            {
                record.Clear();
            }
            if (Layout.HeaderBytes == 0)
            {
                continue;
            }
            if (planned >= _source.Layout.Traces)
            {
                _blender.Blend([.. Parts(planned, 1)], record[..Layout.HeaderBytes]);
            }
            foreach (var (field, start, starts) in _sequences)
            {
                int run = Array.BinarySearch(starts, trace);
                field.Write(record, Layout.Codec.BigEndian, start + trace - starts[run < 0 ? ~run - 1 : run]);
            }
            _blender.Align(record[..Layout.HeaderBytes]);
        }
    }

    public override void Dispose() => _source.Dispose();

    private static TraceLayout LayoutOf(Expansion plan)
    {
        var layout = plan.File.Layout with { Traces = plan.Order.Count };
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

    // A field is a sequence number if it rises through the file, or if it starts again with each gather or inline. Others, such as an inline number in these bytes, are not.
    private void FindSequence(HeaderField field)
    {
        long At(int trace) => field.Read(Header(trace), Layout.Codec.BigEndian);
        int last = _source.Layout.Traces - 1;
        if (At(1) <= At(0) || TraceKey.Numbers.Any(key => key.Field(_plan.Options) == field))
        {
            return;
        }
        bool throughout = At(last) - At(0) >= last;
        var cube = _plan.Grids[0];
        int[] starts =
            throughout ? [0]
            : cube.IsCube
                ?
                [
                    .. _plan
                        .Grids.SelectMany(grid => grid.Cells!.Chunk(grid.Traces))
                        .Select(line => line.Where(trace => trace >= 0).DefaultIfEmpty().Min())
                        .Append(0)
                        .Distinct()
                        .Order(),
                ]
            : [.. _plan.Grids.Select(grid => grid.First)];
        _sequences.Add((field, At(0), starts));
    }

    private IEnumerable<(byte[] Header, double Weight)> Parts(int planned, double weight) =>
        planned < _source.Layout.Traces ? [(Header(planned), weight)]
        : _plan.Blends[planned - _source.Layout.Traces] is var blend
            ? Parts(blend.From, weight * (1 - blend.Share)).Concat(Parts(blend.To, weight * blend.Share))
        : [];

    private byte[] Header(int trace)
    {
        byte[] record = new byte[Layout.RecordBytes];
        ReadRecorded(trace, record);
        return record[..Layout.HeaderBytes];
    }

    private void ReadRecorded(int trace, Span<byte> record)
    {
        _source.ReadRecords(trace, record);
        foreach (var (key, first) in _plan.Renumbered)
        {
            key.Field(_plan.Options)
                .Write(record, Layout.Codec.BigEndian, first + _plan.Options.Upsample * (key.Of(_plan.Index.Keys[trace]) - first));
        }
    }
}
