using SeisOnnx.Files;
using SeisOnnx.Geometry;
using SeisOnnx.Segy;

namespace SeisOnnx.NewTraces;

/// <summary>A file as it would be with its <see cref="AbsentShots"/> added as dead traces.</summary>
internal sealed class ShotFilledFile : TraceFile
{
    private readonly TraceFile _source;
    private readonly List<Insertion> _insertions;
    private readonly HeaderBlender _blender;
    private readonly SequenceNumbers[] _sequences;

    // For each trace, its number in the source, or the complement of its number among the insertions.
    private readonly int[] _order;

    private ShotFilledFile(TraceFile source, TraceIndex index, List<Insertion> insertions)
        : base(source.Path, source.Layout with { Traces = source.Layout.Traces + insertions.Count }, source.Warnings)
    {
        _source = source;
        _insertions = insertions;
        _blender = new(Layout, index);
        _order = new int[Layout.Traces];
        for (int position = 0, trace = 0, next = 0; position < _order.Length; position++)
        {
            _order[position] = next < insertions.Count && insertions[next].Before == trace ? ~next++ : trace++;
        }
        // Numbers that start again in each shot are blended like any other.
        int last = source.Layout.Traces - 1;
        long At(HeaderField field, int trace) => field.Read(source.ReadHeader(trace), Layout.Codec.BigEndian);
        _sequences =
        [
            .. ((HeaderField[])[TraceHeader.LineSequence, TraceHeader.FileSequence])
                .Where(field => At(field, last) - At(field, 0) >= last)
                .Select(field => new SequenceNumbers(field, At(field, 0), [0])),
        ];
    }

    public override int Created => _source.Created + _insertions.Count;

    /// <summary>Completes the shots that a file has, and then adds those that it lacks.</summary>
    public static (TraceFile, TraceIndex, SurveyGeometry) Apply(
        TraceFile file,
        TraceIndex index,
        SurveyGeometry geometry,
        ReadOptions options,
        Work work
    )
    {
        int before = file.Created;
        foreach (var find in (Func<AbsentShots, List<Insertion>>[])[shots => shots.EndChannels(), shots => shots.WholeShots()])
        {
            if (AbsentShots.Of(file, index, geometry) is not { } shots)
            {
                break;
            }
            if (find(shots) is [_, ..] insertions)
            {
                Expansion.Allow(file, (double)file.Layout.Traces + insertions.Count);
                string[] said = [.. file.Warnings];
                file = new ShotFilledFile(file, index, insertions);
                // Shards keep a pass over the traces by the kind of file, and there may be two of this kind.
                index = TraceIndex.Scan(file, options, work with { Index = null }, original: index);
                geometry = SurveyGeometry.Find(file, index, options, work with { Index = null });
                file.Warnings.RemoveRange(said.Length, file.Warnings.Count - said.Length);
            }
        }
        return (
            file,
            index,
            file.Created == before
                ? geometry
                : geometry with
                {
                    Description = $"{geometry.Description}; {file.Created:N0} traces are created",
                }
        );
    }

    public override byte[] ReadFront()
    {
        byte[] front = _source.ReadFront();
        if (Layout.Container == Container.Segy)
        {
            SegyFront.Recount(front, Layout);
        }
        return front;
    }

    public override byte[] ReadTrailer() => _source.ReadTrailer();

    public override void ReadRecords(int first, Span<byte> records)
    {
        for (int trace = first; !records.IsEmpty; trace++, records = records[Layout.RecordBytes..])
        {
            var record = records[..Layout.RecordBytes];
            record.Clear();
            if (_order[trace] >= 0)
            {
                _source.ReadRecords(_order[trace], record);
            }
            Complete(trace, record[..Layout.HeaderBytes]);
        }
    }

    public override byte[] ReadHeader(int trace)
    {
        byte[] header = _order[trace] >= 0 ? _source.ReadHeader(_order[trace]) : new byte[Layout.HeaderBytes];
        Complete(trace, header);
        return header;
    }

    public override int SamplesOf(int trace) =>
        _source.SamplesOf(_order[trace] >= 0 ? _order[trace] : _insertions[~_order[trace]].Blend.From);

    public override void Dispose() => _source.Dispose();

    private void Complete(int trace, Span<byte> header)
    {
        bool big = Layout.Codec.BigEndian;
        if (_order[trace] < 0)
        {
            var (_, (from, to, share), shot) = _insertions[~_order[trace]];
            HeaderPart[] parts = [new(_source.ReadHeader(from), 1 - share), new(_source.ReadHeader(to), share)];
            _blender.Blend(parts, header);
            _blender.BlendField(TraceHeader.LineSequence, parts, header);
            TraceHeader.Identification.Write(header, big, TraceHeader.DeadCode);
            if (shot is { } number)
            {
                TraceHeader.Shot.Write(header, big, number);
            }
        }
        foreach (var sequence in _sequences)
        {
            sequence.Field.Write(header, big, sequence.NumberAt(trace));
        }
        if (Layout.Container == Container.Su && SuHeader.Traces.Read(header, big) == _source.Layout.Traces)
        {
            SuHeader.Traces.Write(header, big, Layout.Traces);
        }
        _blender.Align(header);
    }
}
