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
        byte[][] headers = Probe(file, layout, whole);
        byte[][] stamped = Array.FindAll(headers, header => header.Length == TraceHeader.Bytes && TraceHeader.Stamp(header) != 0);
        int alike = 0;
        foreach (byte[] header in stamped)
        {
            alike = Math.Max(alike, Array.FindAll(stamped, other => TraceHeader.Stamp(other) == TraceHeader.Stamp(header)).Length);
        }
        HeaderAgrees = stamped.Length > 0 && TraceHeader.Samples.Read(stamped[0], layout.Codec.BigEndian) == layout.Samples;
        Repeats = alike > 1 && alike == stamped.Length && (HeaderAgrees || alike == headers.Length);
        Contradicted = stamped.Length > 1 && alike * 2 <= stamped.Length;
        bool repeated =
            stamped.Length > 0 ? alike == headers.Length : Array.TrueForAll(headers, header => TraceHeader.AreAlike(headers[0], header));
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

    // What lies where the headers of the first traces, and of a few spread over the file, should be.
    private static byte[][] Probe(InputFile file, TraceLayout layout, long whole)
    {
        List<byte[]> headers = [file.Peek(layout.FrontBytes, TraceHeader.Bytes)];
        long last = 0;
        foreach (long trace in (long[])[1, 2, 3, whole / 3, whole / 2, whole - 1])
        {
            if (trace > last && trace < whole)
            {
                headers.Add(file.Peek(layout.FrontBytes + trace * layout.RecordBytes, TraceHeader.Bytes));
                last = trace;
            }
        }
        return [.. headers];
    }
}
