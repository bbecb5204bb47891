using System.CommandLine;
using SeisOnnx.Files;
using SeisOnnx.ML;
using SeisOnnx.ML.Operations;
using SeisOnnx.NetworkInputs;

namespace SeisOnnx.Cli.Verbs;

/// <summary>A verb that takes one file through a shipped pipeline. All such verbs have these arguments.</summary>
internal abstract class ProcessingVerb : JobVerb
{
    private readonly Argument<string> _input;
    private readonly Argument<string> _output;
    private readonly Option<string> _model;

    protected ProcessingVerb(string name, string description, string example, string models)
        : base(name, description, example)
    {
        _input = Positional("IN", "The file to read.");
        _output = Positional("OUT", "The file to write.");
        _model = Declare<string>("--model", $"A shipped model ({models}), an ONNX file, or the YAML that describes one.", "NAME|FILE");
    }

    protected string? Model(ParseResult parsed) => parsed.GetValue(_model);

    /// <summary>The pipeline of a method: the task's own for "network", which alone has a model to name or adapt.</summary>
    protected Pipeline Method(ParseResult parsed, ModelTask task, string pipeline, bool adapting) =>
        pipeline == task.Name() ? ShippedPipelines.For(task, Model(parsed))
        : Model(parsed) is null && !adapting ? Pipeline.Load(pipeline)
        : throw new InputException("--model and --adapt go with --method network. Drop one or the other.");

    protected ProcessingJob JobFor(ParseResult parsed, Pipeline pipeline) =>
        new(pipeline, parsed.GetRequiredValue(_input), parsed.GetRequiredValue(_output));
}
