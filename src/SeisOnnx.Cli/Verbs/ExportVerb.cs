using System.CommandLine;
using SeisOnnx.Cli.Output;
using SeisOnnx.Training;

namespace SeisOnnx.Cli.Verbs;

internal sealed class ExportVerb : Verb
{
    private readonly Argument<string> _checkpoint;
    private readonly Argument<string> _output;
    private readonly Option<bool> _selfContained;

    public ExportVerb()
        : base(
            "export",
            "Exports a checkpoint to ONNX, and proves that Torch and ONNX Runtime agree.",
            "runs/mine/checkpoint.ckpt mine.onnx"
        )
    {
        _checkpoint = Positional("CHECKPOINT", "A checkpoint, or a run's folder.");
        _output = Positional("OUT.onnx", "The model to write.");
        _selfContained = Declare<bool>("--self-contained", "Write a graph that takes a raw section and returns the finished one, for any ONNX runtime.");
    }

    protected override Result Run(ParseResult parsed, Terminal terminal, Work work)
    {
        var (checkpoint, output) = (parsed.GetRequiredValue(_checkpoint), parsed.GetRequiredValue(_output));
        return TrainVerb.Describe(parsed.GetValue(_selfContained) ? Trainer.ExportSelfContained(checkpoint, output) : Trainer.Export(checkpoint, output));
    }
}
