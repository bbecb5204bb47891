using System.CommandLine;
using SeisOnnx.Cli.Output;
using SeisOnnx.ML;

namespace SeisOnnx.Cli.Verbs;

internal sealed class PreviewVerb : Verb
{
    private readonly Argument<string[]> _command = new("VERB")
    {
        Description = "After --, the command to try, without OUT: clean, enhance, demultiple, interpolate, regularise or run.",
        Arity = ArgumentArity.OneOrMore,
    };
    private readonly Option<string> _gathers;
    private readonly Option<string> _traces;
    private readonly Option<string[]> _vary;
    private readonly Option<string> _report;

    public PreviewVerb()
        : base(
            "preview",
            "Tries settings on a few gathers, and writes one page to compare them.",
            "--gathers 5,40,80 --vary strength=0.5,0.75,1 --report page.html -- clean raw.sgy"
        )
    {
        Arguments.Add(_command);
        _gathers = Declare<string>(
            "--gathers",
            "The shots, CDPs or inlines to show. The default is typical ones, and those that change most.",
            "5,40:44"
        );
        _traces = Declare<string>("--traces", "The same for traces, counted from 1.", "101:180");
        _vary = Declare<string[]>(
            "--vary",
            $@"Try each value of one of the command's options. Write a comma within a value as \, in quotes. Several multiply, up to {PreviewJob.MostVariants} variants.",
            "OPTION=A,B,C"
        );
        _report = Declare<string>("--report", "The page to write.", "FILE.html");
    }

    protected override Result Run(ParseResult parsed, Terminal terminal, Work work)
    {
        string report = parsed.GetValue(_report)
            ?? throw new InputException("preview writes a page. Name it before --, as in --report page.html.");
        var command = new PreviewedCommand(parsed.GetRequiredValue(_command));
        if (command.ValueOf("--json") is not null && !parsed.GetValue(Json))
        {
            throw new InputException("--json is an option of preview itself. Put it before --.");
        }
        var job = command.ToJob(parsed.GetValue(_vary) ?? [], report);
        if ((parsed.GetValue(_gathers) ?? parsed.GetValue(_traces)) is not null)
        {
            job = job with { Gathers = parsed.GetValue(_gathers), Traces = parsed.GetValue(_traces) };
        }
        if (parsed.GetValue(Threads) is null && command.Threads is { } threads)
        {
            work =
                threads >= 1 ? work with { Threads = threads } : throw new InputException($"--threads is {threads}. Give a number from 1.");
        }
        var result = (job with { Log = terminal.Note }).Run(work);
        terminal.Warn(result.Warnings);
        return result.Summary;
    }
}
