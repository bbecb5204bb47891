using System.CommandLine;
using SeisOnnx.Cli.Output;
using SeisOnnx.ML.Onnx;
using SeisOnnx.Training;
using SeisOnnx.Training.Export;

namespace SeisOnnx.Cli.Verbs;

internal sealed class ExportVerb : Verb
{
    private readonly Argument<string> _checkpoint;
    private readonly Argument<string> _output;
    private readonly Option<bool> _selfContained;
    private readonly Option<bool> _int8;

    public ExportVerb()
        : base(
            "export",
            "Exports a checkpoint to ONNX, and proves that Torch and ONNX Runtime agree.",
            "runs/mine/checkpoint.ckpt mine.onnx"
        )
    {
        _checkpoint = Positional("CHECKPOINT", "A checkpoint, or a run's folder. With --int8 alone, also an exported model.");
        _output = Positional("OUT.onnx", "The model to write.");
        _selfContained = Declare<bool>(
            "--self-contained",
            "Write a graph that takes a raw section and returns the finished one, for any ONNX runtime."
        );
        _int8 = Declare<bool>(
            "--int8",
            "Measure the ranges with which the tool runs an interpolating or denoising U-Net in 8-bit integers on a CPU, which is faster."
        );
        DeclareLibtorch();
    }

    protected override Result Run(ParseResult parsed, Terminal terminal, Work work)
    {
        var (checkpoint, output) = (parsed.GetRequiredValue(_checkpoint), parsed.GetRequiredValue(_output));
        if (parsed.GetValue(_int8) && !parsed.GetValue(_selfContained) && File.Exists(checkpoint) && ModelFile.Marks(checkpoint))
        {
            return WithAgreement(new Result().Add("Model", output, ("model", output)), Int8Calibration.Rewrite(checkpoint, output));
        }
        var done = Trainer.Export(checkpoint, output, parsed.GetValue(_selfContained), parsed.GetValue(_int8));
        var result = TrainVerb.Describe(done);
        return done.Int8AgreementDb is { } agreement ? WithAgreement(result, agreement) : result;
    }

    private static Result WithAgreement(Result result, double agreement) =>
        result.Add("In integers", $"the network's output agrees with float32 to {agreement:F0} dB", ("int8AgreementDb", agreement));
}
