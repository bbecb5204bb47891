using System.CommandLine;
using SeisOnnx.ML;

namespace SeisOnnx.Cli.Verbs;

/// <summary>The options with which a processor tries a step on some traces, steers it, and records what was done.</summary>
internal static class ControlOptions
{
    /// <param name="verb">Gets the options.</param>
    /// <param name="subtracts">Whether it may subtract something from recorded traces.</param>
    /// <param name="restores">Whether it may end by restoring or regularising traces.</param>
    public static Func<ParseResult, ProcessingJob, ProcessingJob> DeclareControls(this Verb verb, bool subtracts, bool restores)
    {
        var uncertainty = restores
            ? verb.Declare<string>("--uncertainty", "Also write the standard deviation of each restored sample's error.", "FILE")
            : null;
        string? UncertaintyOf(ParseResult parsed) => uncertainty is null ? null : parsed.GetValue(uncertainty);
        var strength = subtracts
            ? verb.Declare<double?>("--strength", "Scale what is subtracted: 0 returns the input, and 1 is the default.", "S")
            : null;
        var removed = subtracts ? verb.Declare<string>("--removed", "Also write the input less the output.", "FILE") : null;
        var gathers = verb.Declare<string>(
            "--gathers",
            "Write only these shots, CDPs or inlines, as the whole job would make them.",
            "5,40:44"
        );
        var traces = verb.Declare<string>("--traces", "The same for traces, counted from 1.", "101:180");
        var analysis = verb.Declare<string>(
            "--analysis",
            "Take what an earlier job found, edited or not, in place of finding it.",
            "FILE.yaml"
        );
        var saveAnalysis = verb.Declare<string>("--save-analysis", "Save what was found from the survey.", "FILE.yaml");
        var history = verb.Declare<bool>("--history", "Add the release, the verb and its settings to the SEG-Y text header.");
        var list = verb.Declare<string>("--trace-list", "List the restored, replaced and reversed traces.", "FILE.json");
        Pipeline Steer(ParseResult parsed, Pipeline pipeline)
        {
            pipeline = strength is not null && parsed.GetValue(strength) is { } scale ? pipeline.WithStrength(scale) : pipeline;
            pipeline = parsed.GetValue(analysis) is { } given ? pipeline.WithAnalysis(given) : pipeline;
            pipeline = parsed.GetValue(history) ? pipeline.WithHistory() : pipeline;
            pipeline = UncertaintyOf(parsed) is null ? pipeline : pipeline.WithUncertainty();
            return (parsed.GetValue(gathers), parsed.GetValue(traces)) switch
            {
                (null, null) => pipeline,
                ({ } numbers, null) => pipeline.WithGathers(numbers),
                (null, { } numbers) => pipeline.WithTraces(numbers),
                _ => throw new InputException("--gathers and --traces are two ways to choose traces. Drop one."),
            };
        }
        return (parsed, job) =>
            job with
            {
                Pipeline = Steer(parsed, job.Pipeline),
                Removed = (removed is null ? null : parsed.GetValue(removed)) ?? job.Removed,
                Uncertainty = UncertaintyOf(parsed),
                SaveAnalysis = parsed.GetValue(saveAnalysis),
                TraceList = parsed.GetValue(list),
            };
    }
}
