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
        ["gather-srme"] = "gather-srme",
        ["radon"] = "radon",
    };

    private readonly Option<string> _method;
    private readonly Option<string> _multiples;
    private readonly Option<double?> _gainPower;
    private readonly Option<double?> _seaFloor;
    private readonly Option<double?> _cut;
    private readonly Option<string> _velocity;
    private readonly Option<string> _prediction;
    private readonly Func<ParseResult, (AdaptBudget?, string?)> _adapting;

    public DemultipleVerb()
        : base(
            "demultiple",
            "Removes multiples from marine data: a 2D line, a few shots, 3D cables or CMP gathers. Headers stay as they are.",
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
        _seaFloor = Declare<double?>(
            "--sea-floor",
            "The time of its reflection at zero offset, where it is earliest. Without it, it is found.",
            "MS"
        );
        _cut = Declare<double?>(
            "--cut",
            "For radon: more residual moveout than this at the farthest offset is a multiple. Without it, it is found.",
            "MS"
        );
        _velocity = Declare<string>("--velocity", "For radon: stacking velocities, if the gathers have not had NMO.", "FILE");
        _prediction = Declare<string>(
            "--prediction",
            "Match and subtract the multiples in this file, which another system predicted.",
            "FILE"
        );
        _adapting = this.DeclareAdapting("EPSI's primaries of this line");
        DeclareShared(regularising: false);
    }

    protected override string CheckHelp => "Measure how far the water layer's period fades, and how much of a weak added primary survives.";

    protected override ProcessingJob Describe(ParseResult parsed)
    {
        var (budget, saveModel) = _adapting(parsed);
        var pipeline = Chosen(parsed, adapting: budget is not null);
        if (parsed.GetValue(_gainPower) is { } power)
        {
            pipeline = MultiplesOptions.WithGainPower(pipeline, power);
        }
        if (parsed.GetValue(_seaFloor) is { } seaFloor)
        {
            pipeline = MultiplesOptions.WithSeaFloor(pipeline, seaFloor);
        }
        if (parsed.GetValue(_cut) is { } cut)
        {
            pipeline = MultiplesOptions.WithCut(pipeline, cut);
        }
        if (parsed.GetValue(_velocity) is { } velocity)
        {
            pipeline = MultiplesOptions.WithVelocity(pipeline, velocity);
        }
        return JobFor(parsed, pipeline).Adapting(budget, saveModel) with { Removed = parsed.GetValue(_multiples) };
    }

    private Pipeline Chosen(ParseResult parsed, bool adapting)
    {
        string? method = parsed.GetValue(_method);
        if (parsed.GetValue(_prediction) is not { } prediction)
        {
            var pipeline = Method(parsed, ModelTask.Demultiple, Spelling.Choose(method ?? "network", "method", Methods), adapting);
            return adapting || Model(parsed) is not (null or "demultiple") ? MultiplesOptions.TrustingItsNetwork(pipeline) : pipeline;
        }
        return method is null && Model(parsed) is null && !adapting
            ? MultiplesOptions.OfPrediction(prediction)
            : throw new InputException("--prediction takes the place of --method, --model and --adapt. Drop one or the other.");
    }
}
