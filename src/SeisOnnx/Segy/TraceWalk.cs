using System.Buffers;
using SeisOnnx.Files;

namespace SeisOnnx.Segy;

internal enum WalkEnd
{
    /// <summary>A header led to bytes that are no header.</summary>
    Lost,

    /// <summary>The file ends inside a trace.</summary>
    Cut,

    /// <summary>Filler or text follows the last trace.</summary>
    Padded,

    Whole,
}

/// <summary>Follows a file's trace headers from each to the next, which finds traces of variable length and files that were joined.</summary>
internal sealed class TraceWalk
{
    private const long LongestPadding = (long)Limits.ExtendedTextHeaders * BinaryHeader.TextBytes;

    // Zeros, spaces in ASCII and EBCDIC, line ends, and the end-of-file mark of DOS.
    private static readonly SearchValues<byte> Filler = SearchValues.Create("\0 @\r\n\u001A"u8);

    private readonly InputFile _file;
    private readonly bool _big;
    private readonly byte[] _front;

    // A header that states the same count as the first of its file has the usual length, even if that count is stale or unset.
    private long _stated;
    private int _usual;

    public TraceWalk(InputFile file, TraceLayout layout)
    {
        _file = file;
        _big = layout.Codec.BigEndian;
        _front = file.Peek(layout.Label.Length, BinaryHeader.End);
        Layout = layout;
        Offset = layout.FrontBytes;
        _stated = StatedSamples(HeaderAt(Offset));
        _usual = layout.Samples;
        End = Walk();
    }

    /// <summary>The reading that the walk started from.</summary>
    public TraceLayout Layout { get; }

    public List<TraceRun> Runs { get; } = [];

    /// <summary>The first trace of each file after the first.</summary>
    public List<int> Joins { get; } = [];

    /// <summary>The sample intervals that the headers state, in microseconds.</summary>
    public SortedSet<long> Intervals { get; } = [];

    public int Traces { get; private set; }

    /// <summary>Where the last whole trace ends.</summary>
    public long Offset { get; private set; }

    public WalkEnd End { get; }

    /// <summary>The length of the trace inside which the file ends.</summary>
    public long CutRecordBytes { get; private set; }

    /// <summary>Whether the traces do not lie at even steps.</summary>
    public bool IsUneven => Runs.Count > 1;

    /// <summary>Whether all that follows an offset is filler or text, and so not the start of a trace like the one before.</summary>
    public static bool IsPadding(InputFile file, long offset, ReadOnlySpan<byte> headerBefore)
    {
        byte[] start = file.Peek(offset, TraceHeader.Bytes);
        if (file.Length - offset > LongestPadding || (start.Length < TraceHeader.Bytes && headerBefore.StartsWith(start)))
        {
            return false;
        }
        for (; offset < file.Length; offset += BinaryHeader.TextBytes)
        {
            byte[] block = file.Peek(offset, BinaryHeader.TextBytes);
            if (block.AsSpan().ContainsAnyExcept(Filler) && !TextHeader.IsText(block))
            {
                return false;
            }
        }
        return true;
    }

    private WalkEnd Walk()
    {
        byte[] before = HeaderAt(Offset);
        long end = _file.Length - Layout.TrailerBytes;
        while (Offset < end && Traces <= Limits.Traces)
        {
            byte[] header = HeaderAt(Offset);
            bool joined = false;
            if (Traces > 0 && !Continues(before, header))
            {
                if (AfterFileHeaders(Offset) is { } start)
                {
                    joined = true;
                    header = StartFile(start.Front, start.Traces);
                }
                else if (!FillsWithBlankTraces(header, end) && IsPadding(_file, Offset, before))
                {
                    return WalkEnd.Padded;
                }
                else if (header.Length == Layout.HeaderBytes && !IsHeader(before, header, end))
                {
                    return WalkEnd.Lost;
                }
            }
            long samples = SamplesOf(header);
            if (samples > Limits.Samples || samples == 0)
            {
                return WalkEnd.Lost;
            }
            if (Offset + BytesOf(samples) > end)
            {
                CutRecordBytes = BytesOf(samples);
                return WalkEnd.Cut;
            }
            Add(header, (int)samples, joined);
            before = TraceHeader.IsBlank(header) ? before : header;
        }
        return WalkEnd.Whole;
    }

    private void Add(byte[] header, int samples, bool joined)
    {
        if (joined)
        {
            Joins.Add(Traces);
        }
        if (Runs.Count == 0 || joined || Runs[^1].Samples != samples)
        {
            Runs.Add(new(Traces, Offset, samples));
        }
        if (TraceHeader.Interval.Read(header, _big) is > 0 and var interval)
        {
            Intervals.Add(interval);
        }
        Offset += BytesOf(samples);
        Traces++;
    }

    private bool Continues(byte[] before, byte[] header) =>
        header.Length == Layout.HeaderBytes
        && (TraceHeader.Stamp(before) == 0 ? TraceHeader.AreAlike(before, header) : TraceHeader.Stamp(header) == TraceHeader.Stamp(before));

    // Dead traces may be zeros from end to end, header and all.
    private bool FillsWithBlankTraces(byte[] header, long end) => TraceHeader.IsBlank(header) && (end - Offset) % BytesOf(_usual) == 0;

    // A header that is unlike the one before must be borne out by the one after.
    private bool IsHeader(byte[] before, byte[] header, long end)
    {
        if (TraceHeader.Stamp(header) == 0)
        {
            return Runs[^1].Samples == _usual && header.AsSpan().Count((byte)0) > header.Length / 2;
        }
        long next = Offset + BytesOf(SamplesOf(header));
        return TraceHeader.AreAlike(before, header) || next == end || Continues(header, HeaderAt(next));
    }

    // Passes over the trailer of one file, and the label, text and binary headers of the next.
    private (byte[] Front, long Traces)? AfterFileHeaders(long offset)
    {
        for (int blocks = 0; Layout.Container == Container.Segy && blocks <= Limits.ExtendedTextHeaders; blocks++)
        {
            long start = offset + TapeLabel.At(_file, offset).Length;
            byte[] front = _file.Peek(start, BinaryHeader.End);
            if (front.Length < BinaryHeader.End)
            {
                break;
            }
            var text = front.AsSpan(0, BinaryHeader.TextBytes);
            bool hasText = TextHeader.IsText(text);
            // The interval, the sample count and the format, with the fields between them.
            bool asFirst = front.AsSpan(3216, 10).SequenceEqual(_front.AsSpan(3216, 10)) && !TraceHeader.IsBlank(front.AsSpan(3216, 10));
            if (asFirst || (hasText && BinaryHeader.HasFormatCode(front)))
            {
                RequireLikeFirst(front, offset);
                return (front, AfterExtendedText(front, start + BinaryHeader.End));
            }
            if (!hasText)
            {
                break;
            }
            offset += BinaryHeader.TextBytes;
        }
        return null;
    }

    private long AfterExtendedText(byte[] front, long offset)
    {
        long counted = BinaryHeader.Revision(front) > 0 ? BinaryHeader.ExtendedTextHeaders.Read(front, _big) : 0;
        for (int blocks = 0; blocks < Limits.ExtendedTextHeaders; blocks++, offset += BinaryHeader.TextBytes)
        {
            byte[] block = _file.Peek(offset, BinaryHeader.TextBytes);
            if (!TextHeader.IsText(block) && !(blocks < counted && TraceHeader.IsBlank(block)))
            {
                break;
            }
        }
        return offset;
    }

    private void RequireLikeFirst(byte[] front, long offset)
    {
        long interval = BinaryHeader.Interval.Read(front, _big);
        long firstInterval = BinaryHeader.Interval.Read(_front, _big);
        string? difference =
            SegyReadings.Label(front, _big) != SegyReadings.Label(_front, _big) ? "sample format or byte order"
            : interval != firstInterval && interval != 0 && firstInterval != 0 ? "sample interval"
            : null;
        if (difference is not null)
        {
            throw new InputException(
                $"{_file.Path} holds several SEG-Y files joined end to end, and the one after trace {Traces:N0} has another {difference}.\n"
                    + FormattableString.Invariant($"Split it with 'head -c {offset}' and 'tail -c +{offset + 1}', and process each part.")
            );
        }
    }

    private byte[] StartFile(byte[] front, long firstTrace)
    {
        Offset = Math.Min(firstTrace, _file.Length);
        byte[] header = HeaderAt(Offset);
        long stated = StatedSamples(header);
        if (stated != _stated || SegyReadings.StatedSamples(front, _big) != SegyReadings.StatedSamples(_front, _big))
        {
            _usual = int.CreateSaturating(stated > 0 ? stated : SegyReadings.StatedSamples(front, _big));
            _stated = stated;
        }
        return header;
    }

    private long SamplesOf(byte[] header) => StatedSamples(header) is > 0 and var stated && stated != _stated ? stated : _usual;

    private long StatedSamples(byte[] header)
    {
        if (header.Length < Layout.HeaderBytes)
        {
            return 0;
        }
        long extended = TraceExtension.IsIn(header) ? TraceExtension.Samples.Read(header, _big) : 0;
        return extended > 0 ? extended : TraceHeader.Samples.Read(header, _big);
    }

    private long BytesOf(long samples) => Layout.HeaderBytes + samples * Layout.Codec.Bytes;

    private byte[] HeaderAt(long offset) => _file.Peek(offset, Layout.HeaderBytes);
}
