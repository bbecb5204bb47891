using System.CommandLine;
using SeisOnnx.Cli.Output;
using SeisOnnx.Files;
using SeisOnnx.Metrics;

namespace SeisOnnx.Cli.Verbs;

internal sealed class CompareVerb : Verb
{
    private readonly Argument<string> _truth;
    private readonly Argument<string> _estimate;
    private readonly Option<string> _masked;
    private readonly Func<ParseResult, ReadOptions> _reading;

    public CompareVerb()
        : base("compare", "Scores an estimate against the truth, trace by trace in file order.", "line.sgy restored.sgy --masked holed.sgy")
    {
        _truth = Positional("TRUTH", "The complete file. Its own missing traces are left out.");
        _estimate = Positional("ESTIMATE", "The file to score.");
        _masked = Declare<string>("--masked", "Also score only the traces that are missing in this file.", "FILE");
        _reading = this.DeclareReading();
    }

    protected override Result Run(ParseResult parsed, Terminal terminal, Work work)
    {
        using var truth = Survey.Open(parsed.GetRequiredValue(_truth), _reading(parsed), work);
        // The reading options are about the truth: what this tool wrote from it needs only its axes.
        var reading = truth.Options.ForCompanion();
        using var estimate = Survey.Open(parsed.GetRequiredValue(_estimate), reading, work);
        using var masked = parsed.GetValue(_masked) is { } path ? Survey.Open(path, reading, work) : null;
        terminal.Warn([.. truth.Warnings, .. estimate.Warnings, .. masked?.Warnings ?? []]);
        if (estimate.Index.Count(Geometry.TraceState.Damaged) is > 0 and var damaged)
        {
            terminal.Warn([$"{estimate.Path} has NaN or infinite samples in {damaged:N0} traces. They count as zeros."]);
        }
        return new Result().AddComparison(Comparison.Of(truth, estimate, masked, work));
    }
}
