using System.CommandLine;
using SeisOnnx.ML;
using SeisOnnx.ML.Operations;

namespace SeisOnnx.Cli.Verbs;

internal sealed class ApplyVerb : JobVerb
{
    private readonly Argument<string> _model;
    private readonly Argument<string> _input;
    private readonly Argument<string> _output;
    private readonly Option<string> _guide;

    public ApplyVerb()
        : base(
            "apply",
            "Runs a process that 'learn' taught a network on a whole survey. Headers stay as they are.",
            "flow.onnx raw.sgy processed.sgy"
        )
    {
        _model = Positional("MODEL.onnx", "The model that 'learn' wrote.");
        _input = Positional("IN", "The file to read.");
        _output = Positional("OUT", "The file to write.");
        _guide = Declare<string>("--guide", "The second input, if the model learnt with one.", "FILE");
        DeclareShared(regularising: true);
    }

    protected override ProcessingJob Describe(ParseResult parsed) =>
        new(
            ShippedPipelines.Applying(parsed.GetRequiredValue(_model), parsed.GetValue(_guide)),
            parsed.GetRequiredValue(_input),
            parsed.GetRequiredValue(_output)
        );
}
