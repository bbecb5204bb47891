using System.CommandLine;
using SeisOnnx.Cli.Jobs;
using SeisOnnx.ML;
using SeisOnnx.NetworkInputs;
using SeisOnnx.Training;

namespace SeisOnnx.Cli.Verbs;

internal sealed class InterpolateVerb : ProcessingVerb
{
    public const string VelocityHelp = "Stacking velocities: lines of 'time velocity' or 'CDP time velocity'. Without it they are found.";

    private static readonly Dictionary<string, string> Methods = new(Pipeline.Methods) { ["prestack"] = Pipeline.AcrossGathers };

    private readonly Option<string> _method;
    private readonly Option<string> _velocity;
    private readonly Func<ParseResult, (AdaptBudget?, string?)> _adapting;

    public InterpolateVerb()
        : base(
            "interpolate",
            "Restores missing traces. Headers and recorded traces stay as they are.",
            "line.sgy restored.sgy --check --report line.html",
            "interpolate, interpolate-fast or dncnn"
        )
    {
        _method = Declare<string>(
            "--method",
            "The default is prestack where the coordinates allow it, and else network.",
            string.Join('|', Methods.Keys)
        );
        _velocity = Declare<string>("--velocity", VelocityHelp, "FILE");
        _adapting = this.DeclareAdapting("this file's live traces");
        DeclareShared(regularising: true);
    }

    protected override bool Subtracts => false;

    protected override string CheckHelp => "Estimate the SNR of the result, by hiding live traces and restoring them.";

    protected override ProcessingJob Describe(ParseResult parsed)
    {
        var (budget, saveModel) = _adapting(parsed);
        return JobFor(parsed, PipelineOf(parsed, budget is not null)).Adapting(budget, saveModel);
    }

    private Pipeline PipelineOf(ParseResult parsed, bool adapting)
    {
        string? named = parsed.GetValue(_method) is { } word ? Spelling.Choose(word, "method", Methods) : null;
        string? velocity = parsed.GetValue(_velocity);
        string? model = Model(parsed);
        string method = named ?? (model is null || velocity is not null ? Pipeline.AcrossGathers : Pipeline.Default);
        if (method != Pipeline.AcrossGathers)
        {
            return velocity is null
                ? Method(parsed, ModelTask.Interpolate, method, adapting)
                : throw new InputException("--velocity goes with --method prestack. Drop one or the other.");
        }
        string?[] overrides =
        [
            named is null ? null : "stages.prestack.optional=false",
            velocity is null ? null : $"stages.prestack.velocity={velocity}",
            model is null ? null : $"stages.generator.model={model}",
        ];
        return Pipeline.Load(method, overrides.OfType<string>());
    }
}
