using SeisOnnx.Files;

namespace SeisOnnx.Segy;

/// <summary>Chooses among the readings that the headers of a SEG-Y or SU file state, and explains any doubt or refusal.</summary>
internal sealed class SegyDetector
{
    public const string NotSeismic = "is not a SEG-Y, SU or NumPy file, nor a SEG-2 record";

    private readonly InputFile _file;
    private readonly ReadOptions _options;
    private readonly byte[] _front;
    private readonly bool _hasText;
    private readonly Reading? _ordinary;
    private readonly Reading[] _readings;
    private string? _doubt;

    public SegyDetector(InputFile file, ReadOptions options)
    {
        if (options.Samples is < 1 or > Limits.Samples)
        {
            throw new InputException($"--samples is {options.Samples}. Give a number from 1 to {Limits.Samples:N0}.");
        }
        _file = file;
        _options = options;
        byte[] label = TapeLabel.At(file, 0);
        _front = file.Peek(label.Length, BinaryHeader.End);
        _hasText = _front.Length >= BinaryHeader.TextBytes && TextHeader.IsText(_front.AsSpan(0, BinaryHeader.TextBytes));
        bool plain = _hasText && _front.Length == BinaryHeader.End && label.Length == 0;
        _ordinary = plain ? SegyReadings.Ordinary(file, _front, options) : null;
        _readings = _ordinary is null ? Ranked(label) : [_ordinary];
    }

    public List<string> Warnings { get; } = [];

    /// <summary>Every layout that the headers could mean, the likeliest first. Its sample count is zero where they state none.</summary>
    public IEnumerable<TraceLayout> Frames() => _readings.Select(reading => reading.Layout);

    /// <summary>The likeliest reading, or null if nothing shows that the file is SEG-Y or SU.</summary>
    public Reading? Stated() => _ordinary ?? Likeliest();

    /// <summary>Warns of wherever the reading that is used departs from the headers.</summary>
    public void Explain(Reading used)
    {
        if (used.Assumption is not null)
        {
            Warnings.Add($"{_file.Path} {used.Assumption}");
        }
        else if (_doubt is not null)
        {
            Warnings.Add(_doubt);
        }
        foreach (string departure in used.Departures)
        {
            Warnings.Add($"{_file.Path} disagrees with its headers: {departure}. The reading that fits the file is used.");
        }
    }

    /// <summary>Revision 2's count of traces, where nothing follows them.</summary>
    public long? StatedTraces(TraceLayout layout) =>
        layout is { Revision: 2, TrailerBytes: 0 }
        && BinaryHeader.Traces.Read(_front, layout.Codec.BigEndian) is <= Limits.Traces and var stated
            ? stated
            : null;

    /// <summary>Checks a SEG-Y layout against the rest of the headers, and gives it its sample interval.</summary>
    public TraceLayout Reconcile(TraceLayout layout)
    {
        bool big = layout.Codec.BigEndian;
        byte[] header = _file.Peek(layout.FrontBytes, TraceHeader.Bytes);
        if (layout.Revision == 2 && BinaryHeader.ByteOrderMark.Read(_front, big) is 0x02010403 or 0x03040102)
        {
            throw new InputException(
                $"{_file.Path} is marked as having its bytes swapped in pairs. Export it again, big-endian or little-endian."
            );
        }
        long count = TraceHeader.Samples.Read(header, big);
        if (count > 0 && count != (layout.Samples & 0xFFFF) && layout.Reinterpreted.Length == 0)
        {
            Warnings.Add(
                $"{_file.Path} disagrees with its headers: its traces have {layout.Samples:N0} samples, where the first trace header says {count:N0}. The reading that fits the file is used."
            );
        }
        if (_options.InputFormat is null && layout.Codec.Format == SampleFormat.Ibm && SamplePlausibility.LooksLikeIeee(_file, layout))
        {
            Warnings.Add($"{_file.Path} labels its samples IBM, but they look like IEEE floats. If so, pass --input-format ieee.");
        }

        double precise = layout.Revision == 2 ? BitConverter.Int64BitsToDouble(BinaryHeader.LongInterval.Read(_front, big)) : 0;
        long inFile = BinaryHeader.Interval.Read(_front, big),
            inTrace = TraceHeader.Interval.Read(header, big);
        // Of two intervals that disagree, one above 32,767 is more likely a negative number than a long interval.
        double interval =
            precise is > 1e-6 and < 1e12 ? precise
            : inFile == 0 || (inFile > short.MaxValue && inTrace is > 0 and <= short.MaxValue) ? inTrace
            : inFile;
        if (interval != precise && inFile != inTrace && inTrace != 0 && _options.SampleIntervalMicroseconds is null)
        {
            Warnings.Add(
                $"{_file.Path} gives two sample intervals: {inFile:N0} microseconds in the binary header and {inTrace:N0} in the first trace. {interval:N0} is used; pass --sample-interval to decide."
            );
        }
        return layout with { IntervalMicroseconds = interval };
    }

    /// <summary>The refusal of a file that no reading fits.</summary>
    public InputException Unrecognised()
    {
        bool whole = _front.Length == BinaryHeader.End,
            binary = whole && _front.AsSpan(BinaryHeader.TextBytes).Count((byte)0) > 100;
        bool[] labelled = whole ? Array.FindAll([true, false], big => SegyReadings.Label(_front, big).IsSegy()) : [];
        string looks = _front switch
        {
            [0x1F, 0x8B, ..] or [(byte)'P', (byte)'K', 3, 4, ..] => "It is a compressed archive: unpack it first.",
            _ when _front.AsSpan().StartsWith("version https://git-lfs"u8) => "It is a Git LFS pointer: run 'git lfs pull'.",
            _ when _front.AsSpan().TrimStart(" \r\n\t"u8).StartsWith("<"u8) => "It looks like a web page: download the data again.",
            [0x80, 0x0C, 0, 0, ..] or [0, 0, 0x0C, 0x80, ..] when whole =>
                "It starts like SEG-Y in Fortran's sequential records: write it again with access='stream'.",
            _ when !whole => $"It has only {_front.Length:N0} bytes, so it may be truncated: copy it again.",
            _ => "Check that it is the right file, and copy it again.",
        };
        return new InputException(
            binary && (SegyReadings.Label(_front, true), SegyReadings.Label(_front, false)) is ((SampleFormat)4, _) or (_, (SampleFormat)4)
                ? $"{_file.Path} has SEG-Y's obsolete sample format 4, fixed point with gain. Export it again as IBM or IEEE floats."
            : binary && labelled.Length > 0
                ? $"{_file.Path} states {SegyReadings.StatedSamples(_front, labelled[0]):N0} samples a trace, and no reading from 1 to {Limits.Samples:N0} fits it. Pass --samples N, and check --byte-order."
            : binary && _hasText
                ? $"{_file.Path} looks like SEG-Y, but its sample format code is {(int)SegyReadings.Label(_front, true)}. Pass --input-format, such as ibm or ieee."
            : $"{_file.Path} {NotSeismic}. {looks}"
        );
    }

    private Reading[] Ranked(byte[] label)
    {
        var segy = _front.Length < BinaryHeader.End ? [] : SegyReadings.AsSegy(_file, label, _front, _options);
        // SU has no mark, so it must show itself: text would repeat as well, but has no zero bytes.
        bool binary = !_hasText && _front.AsSpan(0, Math.Min(_front.Length, TraceHeader.Bytes)).Count((byte)0) > 16;
        return
        [
            .. segy.Concat(binary ? SegyReadings.AsSu(_file, _options) : [])
                .OrderByDescending(reading => reading.Rank)
                .ThenByDescending(reading => reading.Repeats && reading.HeaderAgrees),
        ];
    }

    private Reading? Likeliest()
    {
        static bool Counts(Reading reading) =>
            reading.Layout.Samples > 0 && (reading.Layout.Container == Container.Segy || reading.Repeats || reading.Fits);
        Reading[] readings = Array.FindAll(_readings, Counts);
        if (readings.Length == 0)
        {
            return null;
        }
        var first = readings[0];
        if (first.Rank <= 0 && !_hasText && !first.HeaderAgrees && !TraceHeader.IsBlank(_front.AsSpan(0, BinaryHeader.TextBytes)))
        {
            return null;
        }
        return Decide([.. readings.Where(reading => reading.Fits && reading.Rank == first.Rank).DefaultIfEmpty(first)]);
    }

    private Reading Decide(Reading[] tied)
    {
        var best = tied[0];
        if (tied.FirstOrDefault(other => other.Layout.Codec.BigEndian != best.Layout.Codec.BigEndian) is { } swapped)
        {
            double lead = SamplePlausibility.Of(_file, best.Layout) - SamplePlausibility.Of(_file, swapped.Layout);
            // The option also chooses the output's order, so it gives way where the samples leave no doubt.
            if (_options.BigEndian is { } big && Math.Abs(lead) < 0.5)
            {
                return best.Layout.Codec.BigEndian == big ? best : swapped;
            }
            best = lead < 0 ? swapped : best;
            if (Math.Abs(lead) < 0.1)
            {
                _doubt =
                    $"{_file.Path} fits either byte order, and is read as {(best.Layout.Codec.BigEndian ? "big" : "little")}-endian. Pass --byte-order big or little to decide.";
            }
        }
        // A reading whose records are a multiple of another's finds headers too, by skipping some.
        else if (tied.FirstOrDefault(other => other.Layout.Samples != best.Layout.Samples) is { } other)
        {
            best = other.Repeats && best.Layout.RecordBytes % other.Layout.RecordBytes == 0 ? other : best;
            if (!best.Repeats)
            {
                _doubt =
                    $"{_file.Path} fits two readings, with {best.Layout.Samples:N0} or {other.Layout.Samples:N0} samples a trace. The first is used; pass --samples N to decide.";
            }
        }
        return best;
    }
}
