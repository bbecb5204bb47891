using System.CommandLine;
using SeisOnnx.Cli.Output;
using SeisOnnx.Training;

namespace SeisOnnx.Cli.Verbs;

internal sealed class ExportVerb : Verb
{
    private readonly Argument<string> _checkpoint;
    private readonly Argument<string> _output;

    public ExportVerb()
        : base(
            "export",
            "Exports a checkpoint to ONNX, and proves that Torch and ONNX Runtime agree.",
            "runs/mine/checkpoint.ckpt mine.onnx"
        )
    {
        _checkpoint = Positional("CHECKPOINT", "A checkpoint, or a run's folder.");
        _output = Positional("OUT.onnx", "The model to write.");
    }

    protected override Result Run(ParseResult parsed, Terminal terminal, Work work) =>
        TrainVerb.Describe(Trainer.Export(parsed.GetRequiredValue(_checkpoint), parsed.GetRequiredValue(_output)));
}
