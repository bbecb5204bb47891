using System.CommandLine;
using SeisOnnx.Cli.Jobs;
using SeisOnnx.Cli.Output;
using SeisOnnx.ML;
using SeisOnnx.ML.Devices;
using SeisOnnx.ML.Jobs;
using SeisOnnx.Parts;

namespace SeisOnnx.Cli.Verbs;

internal sealed class RunVerb : JobVerb
{
    private readonly Argument<string> _pipeline;
    private readonly Option<string> _input;
    private readonly Option<string> _output;
    private readonly Option<string[]> _overrides;
    private readonly Option<string> _condition;
    private readonly Option<bool> _force;
    private readonly Option<string> _saveChain;

    public RunVerb()
        : base(
            "run",
            "Runs a chain of stages that a YAML file describes, on one file or on many.",
            "interpolate --input 'lines/*.sgy' --output restored",
            "files, or of one file's panels"
        )
    {
        _pipeline = Positional("PIPELINE.yaml", "A pipeline file, or a shipped pipeline's name.");
        _input = Declare<string>("--input", "The file, folder or quoted glob to read, if not the pipeline's 'input'.", "PATH");
        _output = Declare<string>(
            "--output",
            "The file to write, if not the pipeline's 'output'. For many files, this and the other outputs are folders.",
            "PATH"
        );
        _overrides = DeclareOverrides("stages.mask.seed=2");
        _condition = this.DeclareCondition();
        _force = Declare<bool>("--force", "Of many files, also make those that are up to date.");
        _saveChain = Declare<string>("--save-chain", "Only save the chain, for ML.NET's Model.Load.", "FILE.zip");
        DeclareShared(regularising: true);
    }

    public override Footprint Inspect(ParseResult parsed) =>
        JobOf(parsed) is var job && FileList.Marks(job.Input) ? new Batch(job, force: false).Footprint : base.Inspect(parsed);

    public override Result Run(ParseResult parsed, Division division, Terminal terminal, Work work)
    {
        if (parsed.GetValue(_saveChain) is { } zip)
        {
            if (!division.IsWhole || (parsed.GetValue(_input) ?? parsed.GetValue(_output)) is not null)
            {
                throw new InputException(
                    "--save-chain processes no file. Drop --input, --output and --shard, and run those in a command of their own."
                );
            }
            terminal.Warn(SavedChain.Write(Load(parsed), zip, Device.Parse(DeviceOf(parsed))));
            return new Result().Add("Chain", zip, ("chain", zip));
        }
        var job = JobOf(parsed) with { Division = division };
        return FileList.Marks(job.Input) ? new Batch(job, parsed.GetValue(_force)).Run(terminal, work) : job.Run(terminal, work);
    }

    protected override bool Restores => true;

    protected override string CheckHelp => "Test the result: on hidden traces, or with added reflections where something is subtracted.";

    protected override ProcessingJob Describe(ParseResult parsed)
    {
        var pipeline = Load(parsed);
        string Named(Option<string> option, string? inFile) =>
            (parsed.GetValue(option) ?? inFile) is { Length: > 0 } path
                ? path
                : throw new InputException($"{parsed.GetValue(_pipeline)} names no {option.Name[2..]} file. Pass {option.Name} FILE.");
        return new ProcessingJob(pipeline, Named(_input, pipeline.Settings.Input), Named(_output, pipeline.Settings.Output));
    }

    private Pipeline Load(ParseResult parsed) =>
        Pipeline.Load(
            parsed.GetRequiredValue(_pipeline),
            [.. parsed.GetValue(_overrides) ?? [], .. parsed.GetValue(_condition) is { } file ? [$"condition={file}"] : (string[])[]]
        );
}
