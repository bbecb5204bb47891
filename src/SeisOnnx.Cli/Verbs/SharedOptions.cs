using System.CommandLine;
using System.Globalization;
using SeisOnnx.Files;
using SeisOnnx.Training;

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
        var order = verb.Declare<string>(
            "--byte-order",
            "The byte order of a SEG-Y or SU output, and of an input that fits either.",
            "big|little"
        );
        var samples = verb.Declare<int?>("--samples", "Samples in a trace, where the headers are wrong.", "N");
        var interval = verb.Declare<double?>(
            "--sample-interval",
            "The sample interval, where the file has none or a wrong one.",
            "MICROSECONDS"
        );
        var timeAxis = verb.Declare<string>("--time-axis", "The axis of time in NumPy arrays, if not the last.", "first|last|N");
        var nullValue = verb.Declare<double?>(
            "--null-value",
            "The number that stands for no data, such as -999.25. With 0, neither null values nor constant traces are guessed.",
            "NUMBER"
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
            TimeAxis = parsed.GetValue(timeAxis) is { } axis ? ParseAxis(axis) : null,
            NullValue = parsed.GetValue(nullValue),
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
        var extrapolate = verb.Declare<bool>("--extrapolate", "Also restore the empty traces that pad a cube's outline.");
        var reading = verb.DeclareReading();
        return parsed =>
            reading(parsed) with
            {
                FillGaps = parsed.GetValue(fill),
                Upsample = parsed.GetValue(upsample) ?? 1,
                Extrapolate = parsed.GetValue(extrapolate),
            };
    }

    /// <summary>How long to fine-tune, and where to save the model.</summary>
    public static Func<ParseResult, (AdaptBudget? Budget, string? SaveModel)> DeclareAdapting(this Verb verb, string what)
    {
        var clock = verb.Declare<double?>("--adapt", $"First fine-tune the model on {what}, for this long.", "SECONDS");
        var count = verb.Declare<int?>("--adapt-steps", "The same, for a number of steps, which is repeatable.", "N");
        var save = verb.Declare<string>("--save-model", "Save the better of the adapted and the original model, for --model.", "FILE.onnx");
        verb.DeclareLibtorch();
        return parsed =>
            (parsed.GetValue(clock), parsed.GetValue(count), parsed.GetValue(save)) switch
            {
                (not null, not null, _) => throw new InputException("--adapt and --adapt-steps are two ways to say one thing. Drop one."),
                (not (null or (> 0 and < 1e7)), _, _) or (_, < 1, _) => throw new InputException(
                    "--adapt and --adapt-steps need a number above zero, as in --adapt 60."
                ),
                (null, null, not null) => throw new InputException("--save-model saves an adapted model. Add --adapt SECONDS."),
                (null, null, null) => (null, null),
                var (seconds, steps, path) => (new AdaptBudget(seconds ?? 0, steps), path),
            };
    }

    public static Option<string> DeclareCondition(this Verb verb) =>
        verb.Declare<string>("--condition", "Lithology classes or probabilities of salt, for a conditional model.", "FILE");

    public static Option<string> DeclareFormat(this Verb verb) =>
        verb.Declare<string>("--format", "The output's sample format, if not the input's.", "ieee|ibm|int16|...");

    public static Func<ParseResult, string> DeclareDevice(this Verb verb)
    {
        // Torch, which trains, has no WebGPU.
        string devices = verb is TrainVerb or SweepVerb or LearnVerb ? "auto|cpu|cuda[:N]" : "auto|cpu|cuda[:N]|webgpu[:N]";
        var device = verb.Declare<string>("--device", "Where the network runs. The default is auto.", devices);
        return parsed => parsed.GetValue(device) ?? "auto";
    }

    private static int ParseAxis(string word) =>
        int.TryParse(word, CultureInfo.InvariantCulture, out int axis)
            ? axis
            : Spelling.Choose(word, "time axis", new Dictionary<string, int> { ["first"] = 0, ["last"] = -1 });
}
