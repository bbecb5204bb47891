using System.CommandLine;
using SeisOnnx.Files;

namespace SeisOnnx.Cli.Verbs;

/// <summary>Options that several verbs take, so that each has one name and one meaning.</summary>
internal static class SharedOptions
{
    public static Func<ParseResult, ReadOptions> DeclareReading(this Verb verb)
    {
        var format = verb.Declare<string>(
            "--input-format",
            "The samples' real format, where a SEG-Y file's label is wrong.",
            "ieee|ibm|..."
        );
        var order = verb.Declare<string>("--byte-order", "The byte order, where either fits.", "big|little");
        var samples = verb.Declare<int?>("--samples", "Samples in a trace, where the headers disagree.", "N");
        var interval = verb.Declare<double?>(
            "--sample-interval",
            "The sample interval, where the file has none or a wrong one.",
            "MICROSECONDS"
        );
        var salvage = verb.Declare<bool>("--salvage", "Take the whole traces of a truncated file.");
        var gatherBy = verb.Declare<string>(
            "--gather-by",
            "Group traces by shot, cdp, offset, channel, inline, crossline, a header byte, or none.",
            "KEY"
        );
        var inline = verb.Declare<int?>("--inline-byte", "Where the inline number is, if not at byte 189.", "BYTE");
        var crossline = verb.Declare<int?>("--crossline-byte", "Where the crossline number is, if not at byte 193.", "BYTE");
        var usual = new ReadOptions();
        return parsed => new ReadOptions
        {
            InputFormat = parsed.GetValue(format),
            BigEndian = parsed.GetValue(order) is { } word
                ? Spelling.Choose(word, "byte order", new Dictionary<string, bool> { ["big"] = true, ["little"] = false })
                : null,
            Samples = parsed.GetValue(samples),
            SampleIntervalMicroseconds = parsed.GetValue(interval),
            Salvage = parsed.GetValue(salvage),
            GatherBy = parsed.GetValue(gatherBy),
            InlineByte = parsed.GetValue(inline) ?? usual.InlineByte,
            CrosslineByte = parsed.GetValue(crossline) ?? usual.CrosslineByte,
        };
    }

    /// <summary>The reading options, and those that create traces.</summary>
    public static Func<ParseResult, ReadOptions> DeclareRegularising(this Verb verb)
    {
        var fill = verb.Declare<bool>("--fill-gaps", "Create the traces that are absent from the key sequence.");
        var upsample = verb.Declare<int?>("--upsample", "Make the trace spacing N times finer.", "N");
        var reading = verb.DeclareReading();
        return parsed => reading(parsed) with { FillGaps = parsed.GetValue(fill), Upsample = parsed.GetValue(upsample) ?? 1 };
    }

    public static Option<string> DeclareFormat(this Verb verb) =>
        verb.Declare<string>("--format", "The output's sample format, if not the input's.", "ieee|ibm|int16|...");

    public static Option<string> DeclareReport(this Verb verb) =>
        verb.Declare<string>("--report", "Write a page with pictures and scores.", "FILE.html");

    public static Func<ParseResult, string> DeclareDevice(this Verb verb)
    {
        var device = verb.Declare<string>("--device", "Where the network runs. The default is auto.", "auto|cpu|cuda[:N]");
        return parsed => parsed.GetValue(device) ?? "auto";
    }
}
