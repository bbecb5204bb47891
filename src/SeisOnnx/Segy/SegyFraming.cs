using SeisOnnx.Files;
using SeisOnnx.NetworkInputs;

namespace SeisOnnx.Segy;

/// <summary>Finds where the traces of a SEG-Y or SU file lie. A file is called truncated only when no other account of it fits.</summary>
/// <param name="file">The file.</param>
/// <param name="options">Overrides.</param>
/// <param name="walk">Whether to follow every header even if the file seems even.</param>
internal sealed class SegyFraming(InputFile file, ReadOptions options, bool walk)
{
    // Each costs a pass over the headers at worst, though a wrong one is lost at its first step.
    private const int MostWalks = 4;

    private readonly SegyDetector _detector = new(file, options);

    public List<string> Warnings => _detector.Warnings;

    /// <summary>The runs of a file whose traces do not lie at even steps, once <see cref="Find"/> has found them.</summary>
    public TraceRuns? Uneven { get; private set; }

    public TraceLayout Find()
    {
        var layout = Frame();
        if (layout.Traces > Limits.Traces)
        {
            throw new InputException($"{file.Path} has more than {Limits.Traces:N0} traces. Split it.");
        }
        if (layout.Label.Length > 0)
        {
            Warnings.Add($"{file.Path} starts with a tape label of 128 bytes, which some programs cannot read. SEG-Y output keeps it.");
        }
        return layout.Container == Container.Su ? layout : _detector.Reconcile(layout);
    }

    private TraceLayout Frame()
    {
        var stated = _detector.Stated();
        bool even = stated is { Confirmed: true } or { Fits: true, Contradicted: false };
        TraceWalk[] walks = even && !walk ? [] : Walks();
        // An even reading that fits gives way only to a walk that accounts for every byte.
        var walked = walks.FirstOrDefault(found =>
            found.End == WalkEnd.Whole
                ? found.IsUneven || found.Intervals.Count > 1
                : found.End == WalkEnd.Padded && stated is not { Fits: true }
        );
        if (walked is not null)
        {
            return Walked(walked);
        }
        var best = new InferredReadings(file, options).Better(stated, _detector.Frames());
        if (best is null && stated is not { Fits: true } && walks.FirstOrDefault(IsCutAndUneven) is { } cut)
        {
            return Walked(cut);
        }
        best ??= stated ?? throw _detector.Unrecognised();
        _detector.Explain(best);
        return best.Fits ? Fitting(best) : Unfitting(best);
    }

    private static bool IsCutAndUneven(TraceWalk found) =>
        found is { End: WalkEnd.Cut, IsUneven: true } && (found.Joins.Count > 0 || found.Traces > 3);

    private TraceWalk[] Walks()
    {
        List<TraceWalk> walks = [];
        foreach (var layout in _detector.Frames().Where(frame => frame.Samples > 0).Take(MostWalks))
        {
            walks.Add(new TraceWalk(file, layout));
            if (walks[^1].End == WalkEnd.Whole)
            {
                break;
            }
        }
        return [.. walks.Where(found => found.Traces > 1 || found is { Traces: 1, Layout.Container: Container.Segy })];
    }

    private TraceLayout Walked(TraceWalk walked)
    {
        int shortest = walked.Runs.Min(run => run.Samples);
        int longest = walked.Runs.Max(run => run.Samples);
        var layout = walked.Layout with
        {
            Samples = longest,
            Traces = walked.Traces,
            TrailerBytes = file.Length - walked.Offset,
            LengthsVary = shortest < longest,
            IntervalsVary = walked.Intervals.Count > 1,
            Reinterpreted = walked.IsUneven || walked.End != WalkEnd.Whole ? nameof(Walked) : "",
        };
        Uneven = walked.IsUneven ? new(walked.Runs, walked.Offset, walked.Joins.Count > 0) : null;
        if (walked.Joins.Count > 0)
        {
            Warnings.Add(
                $"{file.Path} holds {walked.Joins.Count + 1:N0} SEG-Y files joined end to end; the second starts at trace {walked.Joins[0] + 1:N0}. "
                    + "They are read as one, and an output has the text and binary headers of the first."
            );
        }
        if (layout.LengthsVary)
        {
            string finding = $"{file.Path} has traces of variable length, from {shortest:N0} to {longest:N0} samples.";
            if ((double)layout.Traces * layout.RecordBytes > (double)Limits.PaddedSize * file.Length)
            {
                throw new InputException(
                    $"{finding} Padding them would make it over {Limits.PaddedSize} times larger. Split it by length."
                );
            }
            Warnings.Add(
                $"{finding} The shorter are padded with zeros while they are processed. {layout.ContainerName} output keeps each length."
            );
        }
        if (layout.IntervalsVary)
        {
            Warnings.Add(
                $"{file.Path} has sample intervals that vary, from {walked.Intervals.Min:N0} to {walked.Intervals.Max:N0} microseconds. "
                    + "All traces are processed as if they had one, which is wrong where it changes. Resample the file, or split it there."
            );
        }
        if (walked.End == WalkEnd.Padded)
        {
            WarnOfPadding(layout);
        }
        return walked.End == WalkEnd.Cut
            ? Truncation.Salvage(file, layout, new(walked.Traces, file.Length - walked.Offset, walked.CutRecordBytes), options, Warnings)
            : layout;
    }

    private TraceLayout Fitting(Reading best)
    {
        var layout = best.Layout;
        if (best.Contradicted && !TraceHeader.IsBlank(file.Peek(layout.FrontBytes, TraceHeader.Bytes)))
        {
            Warnings.Add(
                $"{file.Path} is read as traces of {layout.Samples:N0} {layout.Codec.Format.Name()} samples, but its trace headers do not bear that out. "
                    + "If the data look wrong, pass --samples N or --input-format."
            );
        }
        if (_detector.StatedTraces(layout) is not { } stated || stated <= layout.Traces)
        {
            return layout;
        }
        string finding = $"{file.Path} holds {layout.Traces:N0} whole traces, where its binary header counts {stated:N0}.";
        if (!options.Salvage)
        {
            throw new InputException(
                $"{finding} Either that count is stale, or the file was truncated between two traces.\n"
                    + "Pass --salvage to process the traces that are there, or copy the file again."
            );
        }
        Warnings.Add($"{finding} The traces that are there are used.");
        return layout with { Salvaged = true };
    }

    private TraceLayout Unfitting(Reading best)
    {
        var layout = best.Layout;
        long end = layout.OffsetOf(layout.Traces);
        byte[] last = layout.Traces > 0 ? file.Peek(end - layout.RecordBytes, TraceHeader.Bytes) : [];
        byte[] next = file.Peek(end, TraceHeader.Bytes);
        // A trace that is cut short still starts like the one before.
        bool foreign =
            last.Length > 0
            && next.Length == TraceHeader.Bytes
            && TraceHeader.Stamp(next) != TraceHeader.Stamp(last)
            && !TraceHeader.AreAlike(last, next);
        bool alone = best is { Layout.Traces: 1, HeaderAgrees: true };
        bool placed = best.Confirmed || (alone && !foreign);
        bool junk = best.Confirmed && foreign && !TraceHeader.IsBlank(next);
        if (junk || ((best.Confirmed || alone) && TraceWalk.IsPadding(file, end, last)))
        {
            layout = layout with { TrailerBytes = file.Length - end };
            WarnOfPadding(layout);
            return layout;
        }
        if (!best.Confirmed)
        {
            RefuseWrongOverride(layout);
        }
        if (!placed && !best.Repeats && layout.Traces > 0 && !options.Salvage)
        {
            throw new InputException(
                $"{file.Path} does not divide into traces of {layout.Samples:N0} {layout.Codec.Format.Name()} samples, and its trace headers do not show where they lie.\n"
                    + $"Pass the right --samples N or --input-format. If the copy is truncated, copy it again, or pass --salvage to process {layout.Traces:N0} whole traces."
            );
        }
        return Truncation.Salvage(file, layout, options, Warnings);
    }

    private void RefuseWrongOverride(TraceLayout given)
    {
        if (options is { Samples: null, InputFormat: null })
        {
            return;
        }
        TraceLayout whole;
        try
        {
            whole = new SegyFraming(file, options with { Samples = null, InputFormat = null, Salvage = false }, walk: false).Find();
        }
        catch (InputException)
        {
            return;
        }
        string option = options.Samples is null || whole.Samples == given.Samples ? "--input-format" : "--samples";
        throw new InputException(
            $"{file.Path} does not divide into traces of {given.Samples:N0} {given.Codec.Format.Name()} samples. "
                + $"It is whole as {whole.Traces:N0} traces of {whole.Samples:N0} {whole.Codec.Format.Name()} samples: drop or correct {option}."
        );
    }

    private void WarnOfPadding(TraceLayout layout) =>
        Warnings.Add(
            $"{file.Path} has {layout.TrailerBytes:N0} bytes of filler or other matter after its last trace. They are not read as a trace."
        );
}
