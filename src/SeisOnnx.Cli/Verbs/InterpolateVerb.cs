using System.CommandLine;
using SeisOnnx.Cli.Output;
using SeisOnnx.Files;
using SeisOnnx.ML;

namespace SeisOnnx.Cli.Verbs;

internal sealed class InterpolateVerb : Verb
{
    private readonly Argument<string> _input;
    private readonly Argument<string> _output;
    private readonly Option<string> _method;
    private readonly Option<string> _model;
    private readonly Option<bool> _check;
    private readonly Option<string> _report;
    private readonly Option<string> _truth;
    private readonly Option<double?> _adapt;
    private readonly Option<int?> _adaptSteps;
    private readonly Option<string> _saveModel;
    private readonly Option<string> _format;
    private readonly Func<ParseResult, string> _device;
    private readonly Func<ParseResult, ReadOptions> _reading;

    public InterpolateVerb()
        : base(
            "interpolate",
            "Restores missing traces. Headers and recorded traces stay as they are.",
            "line.sgy restored.sgy --check --report line.html"
        )
    {
        _input = Positional("IN", "A SEG-Y, SU or NumPy file.");
        _output = Positional("OUT", "The file to write.");
        _method = Declare<string>("--method", "The default is network.", string.Join('|', Pipeline.Methods.Keys));
        _model = Declare<string>("--model", "A shipped model (interpolate or dncnn) or an ONNX file.", "NAME|FILE");
        _check = Declare<bool>("--check", "Estimate the SNR of the result, by hiding live traces and restoring them.");
        _report = this.DeclareReport();
        _truth = Declare<string>("--truth", "Score the result against this complete file.", "FILE");
        _adapt = Declare<double?>("--adapt", "First fine-tune the model on this file's live traces, for this long.", "SECONDS");
        _adaptSteps = Declare<int?>("--adapt-steps", "The same, for a number of steps, which is repeatable.", "N");
        _saveModel = Declare<string>("--save-model", "Save the better of the adapted and the original model, for --model.", "FILE.onnx");
        _format = this.DeclareFormat();
        _device = this.DeclareDevice();
        _reading = this.DeclareRegularising();
    }

    protected override Result Run(ParseResult parsed, Terminal terminal, Work work)
    {
        var (model, seconds, steps) = (parsed.GetValue(_model), parsed.GetValue(_adapt), parsed.GetValue(_adaptSteps));
        string name = Spelling.Choose(parsed.GetValue(_method) ?? "network", "method", Pipeline.Methods);
        bool adapting = seconds is not null || steps is not null;
        string? mistake =
            name != Pipeline.Default && (model is not null || adapting)
                ? "--model and --adapt go with --method network. Drop one or the other."
            : seconds is not null && steps is not null ? "--adapt and --adapt-steps are two ways to say one thing. Drop one."
            : seconds is not (null or (> 0 and < 1e7)) || steps < 1
                ? "--adapt and --adapt-steps need a number above zero, as in --adapt 60."
            : !adapting && parsed.GetValue(_saveModel) is not null ? "--save-model saves an adapted model. Add --adapt SECONDS."
            : null;
        var pipeline = mistake is null
            ? Pipeline.Load(name, model is null ? [] : [$"stages.generator.model={model}"])
            : throw new InputException(mistake);
        return new Job(pipeline, parsed.GetRequiredValue(_input), parsed.GetRequiredValue(_output))
        {
            Reading = _reading(parsed),
            Format = parsed.GetValue(_format),
            Device = _device(parsed),
            Check = parsed.GetValue(_check),
            Report = parsed.GetValue(_report),
            Truth = parsed.GetValue(_truth),
            Adapt = adapting ? (seconds ?? 0, steps) : null,
            SaveModel = parsed.GetValue(_saveModel),
        }.Run(terminal, work);
    }
}
