using System.CommandLine;
using SeisOnnx.Cli.Jobs;
using SeisOnnx.ML;
using SeisOnnx.Models;
using SeisOnnx.Training;

namespace SeisOnnx.Cli.Verbs;

internal sealed class InterpolateVerb : ProcessingVerb
{
    private readonly Option<string> _method;
    private readonly Option<bool> _check;
    private readonly Func<ParseResult, (AdaptBudget?, string?)> _adapting;

    public InterpolateVerb()
        : base(
            "interpolate",
            "Restores missing traces. Headers and recorded traces stay as they are.",
            "line.sgy restored.sgy --check --report line.html",
            "interpolate or dncnn"
        )
    {
        _method = Declare<string>("--method", "The default is network.", string.Join('|', Pipeline.Methods.Keys));
        _check = Declare<bool>("--check", "Estimate the SNR of the result, by hiding live traces and restoring them.");
        _adapting = this.DeclareAdapting("this file's live traces");
        DeclareShared(regularising: true);
    }

    protected override ProcessingJob Describe(ParseResult parsed)
    {
        var (budget, saveModel) = _adapting(parsed);
        var pipeline = Method(
            parsed,
            ModelTask.Interpolate,
            Spelling.Choose(parsed.GetValue(_method) ?? "network", "method", Pipeline.Methods),
            budget is not null
        );
        return JobFor(parsed, pipeline).Adapting(budget, saveModel) with { Check = parsed.GetValue(_check) };
    }
}
