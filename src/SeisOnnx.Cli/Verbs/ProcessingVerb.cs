using System.CommandLine;
using SeisOnnx.ML;

namespace SeisOnnx.Cli.Verbs;

/// <summary>A verb that takes one file through a shipped pipeline. All such verbs have these arguments.</summary>
internal abstract class ProcessingVerb : Verb
{
    private readonly Argument<string> _input;
    private readonly Argument<string> _output;
    private readonly Option<string> _model;
    private Func<ParseResult, Job, Job> _shared = (_, job) => job;

    protected ProcessingVerb(string name, string description, string example, string models)
        : base(name, description, example)
    {
        _input = Positional("IN", "The file to read.");
        _output = Positional("OUT", "The file to write.");
        _model = Declare<string>("--model", $"A shipped model ({models}) or an ONNX file.", "NAME|FILE");
    }

    /// <summary>Declares the shared options, after the verb's own.</summary>
    protected void DeclareShared(bool regularising)
    {
        var report = this.DeclareReport();
        var truth = Declare<string>("--truth", "Score the result against this file.", "FILE");
        var (format, device, reading) = (this.DeclareFormat(), this.DeclareDevice(), regularising ? this.DeclareRegularising() : this.DeclareReading());
        _shared = (parsed, job) => job with { Reading = reading(parsed), Format = parsed.GetValue(format), Device = device(parsed), Report = parsed.GetValue(report), Truth = parsed.GetValue(truth) };
    }

    protected string? Model(ParseResult parsed) => parsed.GetValue(_model);

    /// <summary>The pipeline of a method: the task's own for "network", which alone has a model to name or adapt.</summary>
    protected Pipeline Method(ParseResult parsed, string pipeline, bool adapting) =>
        pipeline == Name ? Pipeline.For(Name, Model(parsed))
        : Model(parsed) is null && !adapting ? Pipeline.Load(pipeline)
        : throw new InputException("--model and --adapt go with --method network. Drop one or the other.");

    protected Job JobFor(ParseResult parsed, Pipeline pipeline) => _shared(parsed, new Job(pipeline, parsed.GetRequiredValue(_input), parsed.GetRequiredValue(_output)));
}
