using SeisOnnx.Files;

namespace SeisOnnx.Segy;

/// <summary>One way to read a SEG-Y or SU file, and how well the file bears it out.</summary>
internal sealed class Reading
{
    /// <param name="file">The file.</param>
    /// <param name="layout">The layout, whose trace count is worked out here.</param>
    /// <param name="departures">Where this reading contradicts the file's headers.</param>
    public Reading(InputFile file, TraceLayout layout, IReadOnlyList<string> departures)
    {
        (long whole, long rest) = Math.DivRem(Math.Max(0, file.Length - layout.FrontBytes - layout.TrailerBytes), layout.RecordBytes);
        Layout = layout with { Traces = (int)Math.Min(whole, Limits.Traces + 1L) };
        Departures = departures;
        Fits = whole > 0 && rest == 0;

        // Trace headers repeat their sample count and interval, so finding those again shows where the records lie.
        bool big = layout.Codec.BigEndian;
        long[] probed = [0, 1, 2, 3, whole / 3, whole / 2, whole - 1];
        byte[][] headers =
        [
            .. probed
                .Distinct()
                .Where(trace => trace == 0 || (trace > 0 && trace < whole))
                .Select(trace => file.Peek(layout.FrontBytes + trace * layout.RecordBytes, TraceHeader.Bytes)),
        ];
        long Stamp(byte[] header) =>
            header.Length < TraceHeader.Bytes ? 0 : (TraceHeader.Samples.Read(header, big) << 16) | TraceHeader.Interval.Read(header, big);
        long[] stamps = Array.ConvertAll(headers, Stamp);
        long[] set = [.. stamps.Where(stamp => stamp != 0)];
        int alike = set.CountBy(stamp => stamp).Select(group => group.Value).DefaultIfEmpty().Max();
        HeaderAgrees = set.Length > 0 && set[0] >> 16 == layout.Samples;
        Repeats = alike > 1 && alike == set.Length && (HeaderAgrees || alike == stamps.Length);
        Contradicted = set.Length > 1 && alike * 2 <= set.Length;
        bool repeated = set.Length > 0 ? alike == stamps.Length : Array.TrueForAll(headers, header => TraceHeader.AreAlike(headers[0], header));
        Confirmed = whole > 1 && repeated;
        Unmarked = whole == 1 || Array.TrueForAll(headers, header => TraceHeader.IsBlank(header));
    }

    public TraceLayout Layout { get; }

    public IReadOnlyList<string> Departures { get; }

    /// <summary>For a reading that no header states: what was found, and the option that changes it. It follows the file's name.</summary>
    public string? Assumption { get; init; }

    /// <summary>Every place that was tried holds a header like the first.</summary>
    public bool Confirmed { get; }

    /// <summary>The headers can say nothing of where the records lie: there is only one, or they are blank.</summary>
    public bool Unmarked { get; }

    /// <summary>The file ends exactly where a trace does.</summary>
    public bool Fits { get; }

    /// <summary>The first trace header states this reading's sample count.</summary>
    public bool HeaderAgrees { get; }

    /// <summary>Like headers were found where this reading expects headers.</summary>
    public bool Repeats { get; }

    /// <summary>Unlike bytes were found there.</summary>
    public bool Contradicted { get; }

    /// <summary>Higher is likelier. Repeating headers outrank the size, which a truncated file can match by chance.</summary>
    public int Rank => (Repeats ? 4 : 0) + (Fits ? 2 : 0) - (Contradicted ? 1 : 0);
}
