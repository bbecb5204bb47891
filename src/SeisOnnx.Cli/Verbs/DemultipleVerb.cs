using System.CommandLine;
using SeisOnnx.Cli.Jobs;
using SeisOnnx.ML;
using SeisOnnx.ML.Operations;
using SeisOnnx.NetworkInputs;
using SeisOnnx.Training;

namespace SeisOnnx.Cli.Verbs;

internal sealed class DemultipleVerb : ProcessingVerb
{
    private static readonly Dictionary<string, string> Methods = new()
    {
        ["network"] = "demultiple",
        ["srme"] = "srme",
        ["epsi"] = "epsi",
    };

    private readonly Option<string> _method;
    private readonly Option<string> _multiples;
    private readonly Option<double?> _gainPower;
    private readonly Func<ParseResult, (AdaptBudget?, string?)> _adapting;

    public DemultipleVerb()
        : base(
            "demultiple",
            "Removes surface multiples from the shots of a 2D marine line. Headers stay as they are.",
            "shots.sgy primaries.sgy --multiples removed.sgy --report line.html",
            "demultiple"
        )
    {
        _method = Declare<string>("--method", "The default is network.", string.Join('|', Methods.Keys));
        _multiples = Declare<string>("--multiples", "Also write what was removed.", "FILE");
        _gainPower = Declare<double?>(
            "--gain-power",
            "The power of time that the data was gained by, less 0.5 for a point source. Without it, it is found.",
            "P"
        );
        _adapting = this.DeclareAdapting("EPSI's primaries of this line");
        DeclareShared(regularising: false);
    }

    protected override string CheckHelp => "Measure how far the water layer's period fades, and how much of a weak added primary survives.";

    protected override ProcessingJob Describe(ParseResult parsed)
    {
        var (budget, saveModel) = _adapting(parsed);
        var pipeline = Method(
            parsed,
            ModelTask.Demultiple,
            Spelling.Choose(parsed.GetValue(_method) ?? "network", "method", Methods),
            budget is not null
        );
        if (parsed.GetValue(_gainPower) is { } power)
        {
            pipeline = MatchedPredictionStep.WithGainPower(pipeline, power);
        }
        return JobFor(parsed, pipeline).Adapting(budget, saveModel) with { Removed = parsed.GetValue(_multiples) };
    }
}
