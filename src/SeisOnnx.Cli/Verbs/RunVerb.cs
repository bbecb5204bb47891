using System.CommandLine;
using SeisOnnx.Cli.Output;
using SeisOnnx.Files;
using SeisOnnx.ML;

namespace SeisOnnx.Cli.Verbs;

internal sealed class RunVerb : Verb
{
    private readonly Argument<string> _pipeline;
    private readonly Option<string> _input;
    private readonly Option<string> _output;
    private readonly Option<string[]> _overrides;
    private readonly Option<string> _condition;
    private readonly Option<string> _report;
    private readonly Option<string> _format;
    private readonly Func<ParseResult, string> _device;
    private readonly Func<ParseResult, ReadOptions> _reading;

    public RunVerb()
        : base(
            "run",
            "Runs a chain of stages that a YAML file describes.",
            "pipelines/experiment.yaml --input line.sgy --output restored.sgy"
        )
    {
        _pipeline = Positional("PIPELINE.yaml", "A pipeline file, or a shipped pipeline's name.");
        _input = Declare<string>("--input", "The file to read, if not the pipeline's 'input'.", "FILE");
        _output = Declare<string>("--output", "The file to write, if not the pipeline's 'output'.", "FILE");
        _overrides = DeclareOverrides("stages.mask.seed=2");
        _condition = this.DeclareCondition();
        _report = this.DeclareReport();
        _format = this.DeclareFormat();
        _device = this.DeclareDevice();
        _reading = this.DeclareRegularising();
    }

    protected override Result Run(ParseResult parsed, Terminal terminal, Work work)
    {
        string path = parsed.GetRequiredValue(_pipeline);
        var pipeline = Pipeline.Load(path, [.. parsed.GetValue(_overrides) ?? [], .. parsed.GetValue(_condition) is { } file ? [$"condition={file}"] : (string[])[]]);
        string Named(Option<string> option, string? inFile) =>
            parsed.GetValue(option)
            ?? inFile
            ?? throw new InputException($"{path} names no {option.Name[2..]} file. Pass {option.Name} FILE.");
        return new Job(pipeline, Named(_input, pipeline.Settings.Input), Named(_output, pipeline.Settings.Output))
        {
            Reading = _reading(parsed),
            Format = parsed.GetValue(_format),
            Device = _device(parsed),
            Report = parsed.GetValue(_report),
            PipelineFile = path,
        }.Run(terminal, work);
    }
}
