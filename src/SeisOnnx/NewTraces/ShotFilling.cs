using SeisOnnx.Files;
using SeisOnnx.Geometry;
using SeisOnnx.Segy;

namespace SeisOnnx.NewTraces;

/// <summary>The traces that <see cref="AbsentShots"/> finds to be lacking from a file.</summary>
internal sealed class ShotFilling : IAddedTraces
{
    private readonly TraceFile _source;
    private readonly List<Insertion> _insertions;

    private ShotFilling(TraceFile source, List<Insertion> insertions)
    {
        _source = source;
        _insertions = insertions;
        Layout = source.Layout with { Traces = Recorded + insertions.Count };
        Order = new int[Layout.Traces];
        for (int position = 0, trace = 0, next = 0; position < Order.Length; position++)
        {
            Order[position] = next < insertions.Count && insertions[next].Before == trace ? Recorded + next++ : trace++;
        }
        // Numbers that start again in each shot are blended like any other.
        int last = Recorded - 1;
        long At(HeaderField field, int trace) => field.Read(source.ReadHeader(trace), Layout.Codec.BigEndian);
        Sequences =
        [
            .. ((HeaderField[])[TraceHeader.LineSequence, TraceHeader.FileSequence])
                .Where(field => At(field, last) - At(field, 0) >= last)
                .Select(field => new SequenceNumbers(field, At(field, 0), [0])),
        ];
    }

    public TraceLayout Layout { get; }

    public int[] Order { get; }

    public IReadOnlyList<SequenceNumbers> Sequences { get; }

    private int Recorded => _source.Layout.Traces;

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
        // Shards keep a pass over the traces by the kind of file, and there may be several of this kind.
        var alone = work with { Index = null };
        foreach (var find in (Func<AbsentShots, List<Insertion>>[])[shots => shots.EndChannels(), shots => shots.WholeShots()])
        {
            if (AbsentShots.Of(file, index, geometry, file.Warnings.Add) is not { } shots)
            {
                break;
            }
            if (find(shots) is [_, ..] insertions)
            {
                Expansion.Allow(file, (double)file.Layout.Traces + insertions.Count);
                var added = new ShotFilling(file, insertions);
                // Whatever is doubtful in the headers has been said once, with the user's own trace numbers.
                var unheard = new ExpandedFile(file, index, added, warnings: []);
                file = new ExpandedFile(file, index, added, file.Warnings);
                index = TraceIndex.Scan(unheard, options, alone, original: index);
                geometry = SurveyGeometry.Find(unheard, index, options, alone);
            }
        }
        if (file.Created > before)
        {
            geometry = geometry with { Description = $"{geometry.Description}; {file.Created:N0} traces are created" };
        }
        return (file, index, geometry);
    }

    public int Nearest(int planned) => planned < Recorded ? planned : _insertions[planned - Recorded].Blend.From;

    public void WriteHeader(int planned, Span<byte> header, HeaderBlender blender)
    {
        bool big = Layout.Codec.BigEndian;
        if (planned >= Recorded)
        {
            var (_, (from, to, share), shot) = _insertions[planned - Recorded];
            HeaderPart[] parts = [new(_source.ReadHeader(from), 1 - share), new(_source.ReadHeader(to), share)];
            blender.Blend(parts, header);
            blender.BlendField(TraceHeader.LineSequence, parts, header);
            if (shot is { } number)
            {
                TraceHeader.Shot.Write(header, big, number);
            }
        }
        if (Layout.Container == Container.Su && SuHeader.Traces.Read(header, big) == Recorded)
        {
            SuHeader.Traces.Write(header, big, Layout.Traces);
        }
    }

    // A shot is completed to the size that its neighbours have, so the traces to a gather stay as stated.
    public void UpdateFront(byte[] front) { }
}
