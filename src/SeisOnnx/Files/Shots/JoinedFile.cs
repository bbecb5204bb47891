using SeisOnnx.Segy;

namespace SeisOnnx.Files;

/// <summary>A folder of shots as one file. Only a few of its files are open at a time.</summary>
internal sealed class JoinedFile : TraceFile
{
    private const int MostOpen = 4;

    private readonly ReadOptions _options;
    private readonly int[] _firsts;
    private readonly Lock _lock = new();
    private readonly List<(int Shot, TraceFile File)> _open = [];

    private JoinedFile(string folder, ShotFile[] shots, ReadOptions options, List<string> warnings)
        : base(folder, LayoutOf(folder, shots), warnings)
    {
        Shots = shots;
        _options = options;
        _firsts = new int[shots.Length];
        for (int shot = 1; shot < shots.Length; shot++)
        {
            _firsts[shot] = _firsts[shot - 1] + shots[shot - 1].Layout.Traces;
        }
    }

    public ShotFile[] Shots { get; }

    /// <summary>Joins the shots of a folder, apart from some files that have another use.</summary>
    public static JoinedFile Open(string folder, ReadOptions options, IReadOnlyList<string> ignored, Work work)
    {
        var listing = new ShotFolder(folder, options);
        return new(folder, listing.Choose(ignored, work), options, listing.Warnings);
    }

    public override byte[] ReadFront()
    {
        if (Layout.Container != Container.Segy)
        {
            return [];
        }
        bool big = Layout.Codec.BigEndian;
        byte[] first = With(0, file => file.ReadFront());
        byte[] front;
        if (KeepsFront(Shots))
        {
            front = first;
            BinaryHeader.Format.Write(front, big, (int)Layout.Codec.Format);
            BinaryHeader.Samples.Write(front, big, SegyFront.Short(Layout.Samples));
            SegyFront.Recount(front, Layout);
            if (Layout.Revision == 2)
            {
                BinaryHeader.LongSamples.Write(front, big, Layout.Samples);
                BinaryHeader.Trailers.Write(front, big, 0);
            }
        }
        else
        {
            const int CardBytes = 80;
            front = SegyFront.Create(Layout, $"{ShotFolder.JoinedTitle} FROM {Shots.Length} FILES");
            if (Shots[0].Layout.Seg2 is not null)
            {
                first.AsSpan(CardBytes..BinaryHeader.TextBytes).CopyTo(front.AsSpan(CardBytes));
            }
            BinaryHeader.TracesPerEnsemble.Write(
                front,
                big,
                SegyFront.Short(Shots.Max(shot => shot.Shot is null ? 0 : shot.Layout.Traces))
            );
        }
        if (Shots.Max(shot => shot.Unit) is not LengthUnit.Unstated and var unit)
        {
            BinaryHeader.MeasurementSystem.Write(front, big, (int)unit);
        }
        return front;
    }

    public override byte[] ReadTrailer() => [];

    public override StationNumbers StationsOf(int trace)
    {
        int shot = ShotAt(trace);
        return Shots[shot].Layout.Seg2 is null ? default : With(shot, file => file.StationsOf(trace - _firsts[shot]));
    }

    public override void ReadRecords(int first, Span<byte> records)
    {
        records.Clear();
        for (int trace = first; !records.IsEmpty; )
        {
            int shot = ShotAt(trace);
            var from = Shots[shot].Layout;
            int start = trace - _firsts[shot];
            int count = Math.Min(from.Traces - start, records.Length / Layout.RecordBytes);
            byte[] stored = With(shot, file => Read(file, start, count));
            var converter = new RecordConverter(from, Layout);
            for (int i = 0; i < count; i++, trace++, records = records[Layout.RecordBytes..])
            {
                converter.Convert(trace, stored.AsSpan(i * from.RecordBytes, from.RecordBytes), records[..Layout.RecordBytes]);
                Renumber(records, trace, Shots[shot]);
            }
        }
    }

    public override void Dispose() => _open.ForEach(entry => entry.File.Dispose());

    private static byte[] Read(TraceFile file, int first, int count)
    {
        byte[] records = new byte[count * file.Layout.RecordBytes];
        file.ReadRecords(first, records);
        return records;
    }

    // The first file's own headers can describe the survey only if they describe every file.
    private static bool KeepsFront(ShotFile[] shots)
    {
        static (int, int, SampleCodec, double) Form(TraceLayout layout) =>
            (layout.Revision, layout.HeaderBytes, layout.Codec, layout.IntervalMicroseconds);
        return Array.TrueForAll(shots, shot =>
            shot.Layout is { Container: Container.Segy, Seg2: null } && Form(shot.Layout) == Form(shots[0].Layout)
        );
    }

    private static TraceLayout LayoutOf(string folder, ShotFile[] shots)
    {
        TraceLayout[] layouts = Array.ConvertAll(shots, shot => shot.Layout);
        var first = layouts[0];
        int samples = layouts.Max(layout => layout.Samples);
        long traces = layouts.Sum(layout => (long)layout.Traces);
        if (traces > Limits.Traces)
        {
            throw new InputException($"{folder} has more than {Limits.Traces:N0} traces. Split it.");
        }
        if ((double)traces * samples > Limits.PaddedSize * layouts.Sum(layout => (double)layout.Traces * layout.Samples))
        {
            throw new InputException(
                $"Padding all traces to the length of {shots.MaxBy(shot => shot.Layout.Samples)!.Path} would make the survey over {Limits.PaddedSize} times larger. Move that file away."
            );
        }
        var joined = new TraceLayout(
            first.Container,
            first.Codec,
            samples,
            (int)traces,
            first.FrontBytes - first.Label.Length,
            first.HeaderBytes
        )
        {
            IntervalMicroseconds = layouts.Max(layout => layout.IntervalMicroseconds),
            IntervalsVary = Array.Exists(layouts, layout => layout.IntervalsVary),
            Revision = first.Revision,
            Seg2 = Array.TrueForAll(layouts, layout => layout.Seg2 is not null) ? first.Seg2 : null,
            OutputBigEndian = first.OutputBigEndian,
            OutputTimeAxis = first.OutputTimeAxis,
        };
        if (KeepsFront(shots) || Array.TrueForAll(layouts, layout => layout.Container == Container.Su))
        {
            return joined;
        }
        var format =
            Array.TrueForAll(layouts, layout => layout.Codec.Format == first.Codec.Format) ? first.Codec.Format
            : Array.Exists(layouts, layout => layout.Codec.Bytes > sizeof(float)) ? SampleFormat.Float64
            : SampleFormat.Ieee;
        joined = joined with
        {
            Container = Container.Segy,
            Codec = new(format, BigEndian: true),
            FrontBytes = BinaryHeader.End,
            HeaderBytes = TraceHeader.Bytes,
        };
        return joined with { Revision = SegyFront.RevisionFor(joined) };
    }

    private int ShotAt(int trace)
    {
        int found = Array.BinarySearch(_firsts, trace);
        return found < 0 ? ~found - 1 : found;
    }

    private void Renumber(Span<byte> header, int trace, ShotFile shot)
    {
        bool big = Layout.Codec.BigEndian;
        TraceHeader.LineSequence.Write(header, big, trace + 1);
        TraceHeader.FileSequence.Write(header, big, trace + 1);
        TraceHeader.Samples.Write(header, big, SegyFront.Short(Layout.Samples));
        if (shot.NewShot is { } number)
        {
            TraceHeader.Shot.Write(header, big, number);
        }
        if (Layout.Container == Container.Su && SuHeader.Traces.Read(header, big) == shot.Layout.Traces)
        {
            SuHeader.Traces.Write(header, big, Layout.Traces);
        }
    }

    private T With<T>(int shot, Func<TraceFile, T> read)
    {
        lock (_lock)
        {
            if (!_open.Exists(entry => entry.Shot == shot))
            {
                if (_open.Count == MostOpen)
                {
                    _open[0].File.Dispose();
                    _open.RemoveAt(0);
                }
                _open.Add((shot, OpenWalked(Shots[shot].Path, _options)));
            }
            var file = _open.Find(entry => entry.Shot == shot).File;
            var listed = Shots[shot].Layout;
            return (file.Layout.Traces, file.Layout.RecordBytes, file.Layout.Codec) == (listed.Traces, listed.RecordBytes, listed.Codec)
                ? read(file)
                : throw new InputException($"{file.Path} changed while it was read. Run again when nothing is writing to it.");
        }
    }
}
