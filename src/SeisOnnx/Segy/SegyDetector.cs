using SeisOnnx.Files;

namespace SeisOnnx.Segy;

/// <summary>Chooses among the possible readings of a SEG-Y or SU file, and explains any doubt or refusal.</summary>
internal static class SegyDetector
{
    public static TraceLayout Detect(InputFile file, ReadOptions options, List<string> warnings)
    {
        if (options.Samples is < 1 or > Limits.Samples)
        {
            throw new InputException($"--samples is {options.Samples}. Give a number from 1 to {Limits.Samples:N0}.");
        }
        byte[] front = file.Peek(0, BinaryHeader.End);
        bool hasText = front.Length >= BinaryHeader.TextBytes && TextHeader.IsText(front.AsSpan(0, BinaryHeader.TextBytes));
        Reading[] segy = front.Length < BinaryHeader.End ? [] : [.. SegyReadings.AsSegy(file, front, options)];
        // SU has no mark, so it must show itself: text would repeat as well, but has no zero bytes.
        bool binary = !hasText && front.AsSpan(0, Math.Min(front.Length, TraceHeader.Bytes)).Count((byte)0) > 16;
        var su = SegyReadings.AsSu(file, options).Where(reading => binary && (reading.Repeats || reading.Fits));
        Reading[] readings =
        [
            .. segy.Concat(su)
                .OrderByDescending(reading => reading.Rank)
                .ThenByDescending(reading => reading.Repeats && reading.HeaderAgrees),
        ];
        if (
            readings.Length == 0
            || (
                readings[0].Rank <= 0
                && !hasText
                && !readings[0].HeaderAgrees
                && front.AsSpan(0, BinaryHeader.TextBytes).ContainsAnyExcept((byte)0)
            )
        )
        {
            throw Unrecognised(file, front, hasText);
        }

        var best = Decide(
            file,
            [.. readings.Where(reading => reading.Fits && reading.Rank == readings[0].Rank).DefaultIfEmpty(readings[0])],
            warnings
        );
        var layout = best.Layout;
        if (layout.Traces > Limits.Traces)
        {
            throw new InputException($"{file.Path} has more than {Limits.Traces:N0} traces. Split it.");
        }
        if (!best.Fits || best.Contradicted)
        {
            RefuseVariableLengths(file, layout);
        }
        warnings.AddRange(
            best.Departures.Select(departure =>
                $"{file.Path} disagrees with its headers: {departure}. The reading that fits the file is used."
            )
        );
        if (!best.Fits || (layout.Revision == 2 && StatesMoreTraces(front, layout)))
        {
            layout = Truncation.Salvage(file, layout, options, warnings);
        }
        return layout.Container == Container.Su ? layout : Reconcile(file, front, layout, options, warnings);
    }

    private static bool StatesMoreTraces(byte[] front, TraceLayout layout) =>
        BinaryHeader.Traces.Read(front, layout.Codec.BigEndian) is <= Limits.Traces and var stated
        && stated > layout.Traces
        && layout.TrailerBytes == 0;

    private static Reading Decide(InputFile file, Reading[] tied, List<string> warnings)
    {
        var best = tied[0];
        if (tied.FirstOrDefault(other => other.Layout.Codec.BigEndian != best.Layout.Codec.BigEndian) is { } swapped)
        {
            double ours = SamplePlausibility.Of(file, best.Layout),
                theirs = SamplePlausibility.Of(file, swapped.Layout);
            best = theirs > ours ? swapped : best;
            if (Math.Abs(ours - theirs) < 0.1)
            {
                warnings.Add(
                    $"{file.Path} fits either byte order, and is read as {(best.Layout.Codec.BigEndian ? "big" : "little")}-endian. Pass --byte-order big or little to decide."
                );
            }
        }
        // A reading whose records are a multiple of another's finds headers too, by skipping some.
        else if (tied.FirstOrDefault(other => other.Layout.Samples != best.Layout.Samples) is { } other)
        {
            best = other.Repeats && best.Layout.RecordBytes % other.Layout.RecordBytes == 0 ? other : best;
            if (!best.Repeats)
            {
                warnings.Add(
                    $"{file.Path} fits two readings, with {best.Layout.Samples:N0} or {other.Layout.Samples:N0} samples a trace. The first is used; pass --samples N to decide."
                );
            }
        }
        return best;
    }

    // Follows the headers from trace to trace: if each leads to another and the last to the file's end, the lengths do vary.
    private static void RefuseVariableLengths(InputFile file, TraceLayout layout)
    {
        HashSet<long> lengths = [];
        long offset = layout.FrontBytes;
        int walked = 0;
        for (; walked < 100_000 && file.Peek(offset, TraceHeader.Bytes) is { Length: TraceHeader.Bytes } header; walked++)
        {
            long samples = TraceHeader.Samples.Read(header, layout.Codec.BigEndian);
            if (samples == 0)
            {
                return;
            }
            lengths.Add(samples);
            offset += layout.HeaderBytes + samples * layout.Codec.Bytes;
        }
        if (lengths.Count > 1 && (offset == file.Length || walked == 100_000))
        {
            throw new InputException(
                $"{file.Path} has traces of variable length, from {lengths.Min():N0} to {lengths.Max():N0} samples. Pad them to one length first."
            );
        }
    }

    private static TraceLayout Reconcile(InputFile file, byte[] front, TraceLayout layout, ReadOptions options, List<string> warnings)
    {
        bool big = layout.Codec.BigEndian;
        byte[] header = file.Peek(layout.FrontBytes, TraceHeader.Bytes);
        if (layout.Revision == 2 && BinaryHeader.ByteOrderMark.Read(front, big) is 0x02010403 or 0x03040102)
        {
            throw new InputException(
                $"{file.Path} is marked as having its bytes swapped in pairs. Export it again, big-endian or little-endian."
            );
        }
        if (TraceHeader.Samples.Read(header, big) is > 0 and var count && count != (layout.Samples & 0xFFFF))
        {
            warnings.Add(
                $"{file.Path} disagrees with its headers: its traces have {layout.Samples:N0} samples, where the first trace header says {count:N0}. The reading that fits the file is used."
            );
        }
        if (options.InputFormat is null && layout.Codec.Format == SampleFormat.Ibm && SamplePlausibility.LooksLikeIeee(file, layout))
        {
            warnings.Add($"{file.Path} labels its samples IBM, but they look like IEEE floats. If so, pass --input-format ieee.");
        }

        double precise = layout.Revision == 2 ? BitConverter.Int64BitsToDouble(BinaryHeader.LongInterval.Read(front, big)) : 0;
        long inFile = BinaryHeader.Interval.Read(front, big),
            inTrace = TraceHeader.Interval.Read(header, big);
        // Of two intervals that disagree, one above 32,767 is more likely a negative number than a long interval.
        double interval =
            precise is > 1e-6 and < 1e12 ? precise
            : inFile == 0 || (inFile > short.MaxValue && inTrace is > 0 and <= short.MaxValue) ? inTrace
            : inFile;
        if (interval != precise && inFile != inTrace && inTrace != 0 && options.SampleIntervalMicroseconds is null)
        {
            warnings.Add(
                $"{file.Path} gives two sample intervals: {inFile:N0} microseconds in the binary header and {inTrace:N0} in the first trace. {interval:N0} is used; pass --sample-interval to decide."
            );
        }
        return layout with { IntervalMicroseconds = interval };
    }

    private static InputException Unrecognised(InputFile file, byte[] front, bool hasText)
    {
        bool whole = front.Length == BinaryHeader.End,
            binary = whole && front.AsSpan(BinaryHeader.TextBytes).Count((byte)0) > 100;
        bool[] labelled = whole ? Array.FindAll([true, false], big => SegyReadings.Label(front, big).IsSegy()) : [];
        string looks = front switch
        {
            [0x1F, 0x8B, ..] or [(byte)'P', (byte)'K', 3, 4, ..] => "It is a compressed archive: unpack it first.",
            _ when front.AsSpan().StartsWith("version https://git-lfs"u8) => "It is a Git LFS pointer: run 'git lfs pull'.",
            _ when front.AsSpan().TrimStart(" \r\n\t"u8).StartsWith("<"u8) => "It looks like a web page: download the data again.",
            _ when !whole => $"It has only {front.Length:N0} bytes, so it may be truncated: copy it again.",
            _ => "Check that it is the right file, and copy it again.",
        };
        return new InputException(
            binary && (SegyReadings.Label(front, true), SegyReadings.Label(front, false)) is ((SampleFormat)4, _) or (_, (SampleFormat)4)
                ? $"{file.Path} has SEG-Y's obsolete sample format 4, fixed point with gain. Export it again as IBM or IEEE floats."
            : binary && labelled.Length > 0
                ? $"{file.Path} states {SegyReadings.StatedSamples(front, labelled[0]):N0} samples a trace, and no reading from 1 to {Limits.Samples:N0} fits it. Pass --samples N, and check --byte-order."
            : binary && hasText
                ? $"{file.Path} looks like SEG-Y, but its sample format code is {(int)SegyReadings.Label(front, true)}. Pass --input-format, such as ibm or ieee."
            : $"{file.Path} is not a SEG-Y, SU or NumPy file. {looks}"
        );
    }
}
