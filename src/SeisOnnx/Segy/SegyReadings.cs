using SeisOnnx.Files;

namespace SeisOnnx.Segy;

/// <summary>Lists the layouts that a file's headers could mean, the literal one first.</summary>
internal static class SegyReadings
{
    private static readonly bool[] ByteOrders = [true, false];

    /// <summary>A layout whose sample count is zero is no reading, but says where the traces of one would start.</summary>
    public static IEnumerable<Reading> AsSu(InputFile file, ReadOptions options)
    {
        byte[] header = file.Peek(0, TraceHeader.Bytes);
        foreach (bool big in header.Length < TraceHeader.Bytes ? [] : ByteOrders)
        {
            int samples = options.Samples ?? (int)TraceHeader.Samples.Read(header, big);
            var layout = new TraceLayout(Container.Su, new SampleCodec(SampleFormat.Ieee, big), samples, 0, 0, TraceHeader.Bytes);
            yield return new Reading(file, layout with { IntervalMicroseconds = TraceHeader.Interval.Read(header, big) }, []);
        }
    }

    /// <summary>The reading of an ordinary file of revision 0 or 1, if every header that is tried bears it out. No other need then be listed.</summary>
    public static Reading? Ordinary(InputFile file, byte[] front, ReadOptions options)
    {
        bool big = Label(front, true).IsSegy();
        int revision = BinaryHeader.Revision(front);
        if (options is not { InputFormat: null, Samples: null } || !Label(front, big).IsSegy() || revision == 2)
        {
            return null;
        }
        int samples = (int)BinaryHeader.Samples.Read(front, big);
        var codec = new SampleCodec(Label(front, big), big);
        var reading = new Reading(
            file,
            new(Container.Segy, codec, samples, 0, BinaryHeader.End, TraceHeader.Bytes) { Revision = revision },
            []
        );
        bool extended = BinaryHeader.ExtendedTextHeaders.Read(front, big) != 0;
        return reading is { Confirmed: true, Fits: true, HeaderAgrees: true } && samples > 0 && !extended ? reading : null;
    }

    public static IEnumerable<Reading> AsSegy(InputFile file, byte[] label, byte[] front, ReadOptions options)
    {
        SampleFormat? given = options.InputFormat is null ? null : SampleFormats.Parse(options.InputFormat);
        bool[] labelled = [.. ByteOrders.Where(big => Label(front, big).IsSegy())];
        int revision = BinaryHeader.Revision(front);
        return from big in labelled.Length > 0 || given is null ? labelled : ByteOrders
            from start in Starts(file, label.Length, front, big, revision)
            from extra in ExtraHeaders(front, big, revision)
            from samples in SampleCounts(file, front, big, revision, start.Value, options)
            let layout = new TraceLayout(
                Container.Segy,
                new SampleCodec(given ?? Label(front, big), big),
                (int)samples.Value,
                0,
                start.Value,
                TraceHeader.Bytes * (1 + (int)extra.Value)
            )
            {
                Revision = revision,
                Label = label,
            }
            from trailer in Trailers(file, front, layout)
            select new Reading(
                file,
                layout with
                {
                    TrailerBytes = trailer.Value,
                },
                [.. new[] { start, extra, samples, trailer }.Select(choice => choice.Departure).OfType<string>()]
            );
    }

    public static SampleFormat Label(byte[] front, bool big) => (SampleFormat)BinaryHeader.Format.Read(front, big);

    public static long StatedSamples(byte[] front, bool big) =>
        BinaryHeader.Revision(front) == 2 && BinaryHeader.LongSamples.Read(front, big) is > 0 and var count
            ? count
            : BinaryHeader.Samples.Read(front, big);

    private static IEnumerable<Choice> Starts(InputFile file, int origin, byte[] front, bool big, int revision)
    {
        long After(long headers) => origin + BinaryHeader.End + headers * BinaryHeader.TextBytes;
        long stated = BinaryHeader.ExtendedTextHeaders.Read(front, big),
            meant = revision == 0 ? 0 : stated,
            offset = BinaryHeader.FirstTraceOffset.Read(front, big);
        int found = 0;
        for (bool ended = false; !ended && found < Limits.ExtendedTextHeaders; found++)
        {
            byte[] block = file.Peek(After(found), BinaryHeader.TextBytes);
            ended = TextHeader.EndsText(block);
            if (!ended && !TextHeader.IsText(block) && !(stated == -1 && block.Length > 0 && !block.AsSpan().ContainsAnyExcept((byte)0)))
            {
                break;
            }
        }
        Choice Counted(long count) =>
            new(
                After(count),
                count == stated || meant == -1 || count == meant
                    ? null
                    : $"it has {count} extended text headers, where the binary header says {stated}"
            );
        // Where two starts fit, what the first blocks hold counts for more than what the header says. Blank blocks could be anything.
        bool blank = !file.Peek(After(0), BinaryHeader.TextBytes).AsSpan().ContainsAnyExcept((byte)0);
        Choice[] choices =
        [
            // Writers differ on whether this offset counts a tape label.
            new(revision == 2 ? offset : 0),
            new(revision == 2 ? origin + offset : 0),
            Counted(blank && found == 0 ? meant : found),
            Counted(meant),
            Counted(stated),
            Counted(0),
        ];
        return Within(choices, After(0), Math.Min(file.Length, After(Limits.ExtendedTextHeaders)));
    }

    private static IEnumerable<Choice> ExtraHeaders(byte[] front, bool big, int revision)
    {
        long[] stated = revision < 2 ? [] : [BinaryHeader.ExtraHeaders.Read(front, big), BinaryHeader.LongExtraHeaders.Read(front, big)];
        Choice[] choices =
        [
            .. stated.Where(count => count > 0).Select(count => new Choice(count)),
            new(0, stated.FirstOrDefault() > 0 ? "it lacks the extra trace headers that the binary header announces" : null),
        ];
        return Within(choices, 0, Limits.ExtraTraceHeaders);
    }

    private static IEnumerable<Choice> SampleCounts(InputFile file, byte[] front, bool big, int revision, long start, ReadOptions options)
    {
        if (options.Samples is { } given)
        {
            return Within([new Choice(given)], 1, Limits.Samples);
        }
        long stated = StatedSamples(front, big);
        byte[] header = file.Peek(start, TraceHeader.Bytes);
        long inTrace = header.Length == TraceHeader.Bytes ? TraceHeader.Samples.Read(header, big) : 0;
        Choice Instead(long count) => new(count, $"its traces have {count:N0} samples, where the binary header says {stated:N0}");
        Choice[] choices = [new(stated), Instead(inTrace), Instead(revision == 2 ? BinaryHeader.Samples.Read(front, big) : 0)];
        return Within(choices, 1, Limits.Samples).DefaultIfEmpty(new(0));
    }

    private static IEnumerable<Choice> Trailers(InputFile file, byte[] front, TraceLayout layout)
    {
        if (layout.Revision < 2)
        {
            return [new Choice(0)];
        }
        bool big = layout.Codec.BigEndian;
        long stated = BinaryHeader.Trailers.Read(front, big),
            traces = BinaryHeader.Traces.Read(front, big);
        List<Choice> choices = [new(stated * BinaryHeader.TextBytes)];
        if (stated != 0 && traces is > 0 and <= Limits.Traces)
        {
            choices.Add(new(file.Length - layout.OffsetOf((int)traces)));
        }
        // An uncounted trailer starts at the earliest block of text that follows a whole trace.
        for (
            long bytes = BinaryHeader.TextBytes;
            stated < 0
                && bytes < file.Length - layout.FrontBytes
                && bytes <= (long)Limits.ExtendedTextHeaders * BinaryHeader.TextBytes
                && TextHeader.IsText(file.Peek(file.Length - bytes, BinaryHeader.TextBytes));
            bytes += BinaryHeader.TextBytes
        )
        {
            if ((file.Length - layout.FrontBytes - bytes) % layout.RecordBytes == 0)
            {
                choices.Insert(0, new(bytes));
            }
        }
        choices.Add(new(0, stated > 0 ? "it lacks the trailer that the binary header announces" : null));
        return Within(choices, 0, (long)Limits.ExtendedTextHeaders * BinaryHeader.TextBytes).Take(4);
    }

    private static IEnumerable<Choice> Within(IEnumerable<Choice> choices, long low, long high) =>
        choices.Where(choice => choice.Value >= low && choice.Value <= high).DistinctBy(choice => choice.Value);

    private readonly record struct Choice(long Value, string? Departure = null);
}
