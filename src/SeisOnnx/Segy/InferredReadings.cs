using SeisOnnx.Files;
using SeisOnnx.NetworkInputs;

namespace SeisOnnx.Segy;

/// <summary>Readings that no header states, for a file whose sample count has overflowed or is stale, or whose format code gives the wrong width.</summary>
internal sealed class InferredReadings(InputFile file, ReadOptions options)
{
    private const int Wrap = 65_536;

    private static readonly int[] Widths = [1, 2, 3, 4, 8];

    /// <summary>A reading that the file bears out better than the stated one, if there is any.</summary>
    /// <param name="stated">The best that the headers offer. Their counts may all be zero.</param>
    /// <param name="frames">Layouts that give where the traces may start, in which format, and with the counts that are stated.</param>
    public Reading? Better(Reading? stated, IEnumerable<TraceLayout> frames)
    {
        // Even headers that lie where they should may hide others between them, if the samples are narrower than their label.
        var candidates = stated is { Confirmed: true }
            ? OtherWidths(stated.Layout).Where(layout => stated.Layout.RecordBytes % layout.RecordBytes == 0).Select(Widened)
            : frames.SelectMany(Candidates);
        Reading[] better = [.. candidates.Where(reading => Beats(reading, stated))];
        if (better.Length == 0)
        {
            return null;
        }
        var best = better.OrderByDescending(reading => reading.Confirmed).ThenBy(reading => reading.Layout.RecordBytes).First();
        Reading[] alike = [.. better.Where(reading => reading.Layout.RecordBytes == best.Layout.RecordBytes)];
        // Half the samples and half the width give the same records, so the samples decide. The stated format wins a near tie.
        return alike.MinBy(reading =>
            SamplePlausibility.Roughness(file, reading.Layout) * (reading.Layout.Reinterpreted == nameof(Widened) ? 1.1 : 1)
        );
    }

    private static bool Beats(Reading reading, Reading? stated)
    {
        if (!reading.Confirmed)
        {
            return reading is { Fits: true, Unmarked: true } && stated is not ({ Fits: true, Contradicted: false } or { Repeats: true });
        }
        // Where every second header is blank, records of twice the length find nothing but headers.
        bool skips =
            stated is { Repeats: true } && reading.Layout.RecordBytes % stated.Layout.RecordBytes == 0 && reading.Layout.Samples < Wrap;
        return !skips && (reading.Fits || stated is not { Fits: true, Contradicted: false });
    }

    private IEnumerable<Reading> Candidates(TraceLayout frame)
    {
        long? period = Period(frame);
        bool Suits(TraceLayout layout) =>
            layout.RecordBytes == period || (file.Length - layout.FrontBytes - layout.TrailerBytes) % layout.RecordBytes == 0;
        foreach (var layout in OtherWidths(frame).Where(Suits))
        {
            yield return Widened(layout);
        }
        if (options.Samples is not null)
        {
            yield break;
        }
        for (int samples = frame.Samples % Wrap + Wrap; samples <= Limits.Samples; samples += Wrap)
        {
            if (Suits(frame with { Samples = samples }))
            {
                yield return Recounted(frame, samples);
            }
        }
        if ((period ?? SingleTrace(frame)) is not { } bytes)
        {
            yield break;
        }
        long spare = bytes - frame.RecordBytes;
        bool extended = TraceExtension.IsIn(file.Peek(frame.FrontBytes, 2 * TraceHeader.Bytes));
        if (
            extended
            && spare is > 0 and <= TraceHeader.Bytes * Limits.ExtraTraceHeaders
            && spare % TraceHeader.Bytes == 0
            && frame.Samples > 0
        )
        {
            var layout = frame with { HeaderBytes = frame.HeaderBytes + (int)spare, Reinterpreted = "Extended" };
            yield return new Reading(file, layout, ["it has extra trace headers that the binary header does not announce"]);
        }
        else if (Math.DivRem(bytes - frame.HeaderBytes, frame.Codec.Bytes) is (> 0 and <= Limits.Samples and var count, 0))
        {
            yield return Recounted(frame, (int)count);
        }
    }

    private IEnumerable<TraceLayout> OtherWidths(TraceLayout frame) =>
        from bytes in Widths
        where bytes != frame.Codec.Bytes && frame is { Container: Container.Segy, Samples: > 0 } && options.InputFormat is null
        select frame with
        {
            Codec = frame.Codec with { Format = SampleFormats.SignedOfWidth(bytes) },
        };

    private Reading Widened(TraceLayout layout)
    {
        var counted = new Reading(file, layout, []).Layout;
        var format = SamplePlausibility.LikeliestFormat(file, counted);
        return new Reading(file, layout with { Codec = layout.Codec with { Format = format }, Reinterpreted = nameof(Widened) }, [])
        {
            Assumption =
                $"has a format code that does not fit its traces, whose samples are {8 * layout.Codec.Bytes} bits wide. "
                + $"They are read as {format.Name()}; pass --input-format, and --samples N, to decide.",
        };
    }

    private Reading Recounted(TraceLayout frame, int samples)
    {
        string cause = samples >= Wrap ? "more than a 16-bit count can hold" : "which none of its headers states";
        return new Reading(file, frame with { Samples = samples, Reinterpreted = nameof(Recounted) }, [])
        {
            Assumption =
                $"has {samples:N0} samples a trace, {cause}. That fits the file, and is used instead of {frame.Samples:N0}; "
                + "pass --samples N to decide.",
        };
    }

    // Some writers give a count that is too large as zero, or as the largest that fits. With no second header, all the rest is one trace.
    private long? SingleTrace(TraceLayout frame)
    {
        long bytes = file.Length - frame.FrontBytes - frame.TrailerBytes;
        bool saturated = frame is { Container: Container.Segy, Samples: 0 or short.MaxValue or ushort.MaxValue };
        bool longer = bytes > (frame with { Samples = Math.Max(frame.Samples, short.MaxValue) }).RecordBytes + TraceHeader.Bytes;
        return saturated && longer && TraceHeader.Stamp(file.Peek(frame.FrontBytes, TraceHeader.Bytes)) != 0 ? bytes : null;
    }

    // The distance to the next header that repeats the first one's sample count and interval.
    private long? Period(TraceLayout frame)
    {
        const int Block = 1 << 16;
        const int StampBytes = 4;
        byte[] first = file.Peek(frame.FrontBytes, TraceHeader.Bytes);
        if (first.Length < TraceHeader.Bytes || TraceHeader.Stamp(first) == 0)
        {
            return null;
        }
        int position = TraceHeader.Samples.Byte - 1;
        byte[] stamp = first[position..(position + StampBytes)];
        long farthest = Math.Min(file.Length - frame.FrontBytes, frame.HeaderBytes + 8L * Limits.Samples);
        for (long distance = frame.HeaderBytes + 1, tries = 0; distance <= farthest && tries < 10_000; tries++)
        {
            int found = file.Peek(frame.FrontBytes + distance + position, Block + StampBytes).AsSpan().IndexOf(stamp);
            distance += found < 0 ? Block : found;
            if (found >= 0 && TraceHeader.AreAlike(first, file.Peek(frame.FrontBytes + distance, TraceHeader.Bytes)))
            {
                return distance;
            }
            distance++;
        }
        return null;
    }
}
