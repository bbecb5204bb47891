using System.CommandLine;
using SeisOnnx.ML;
using SeisOnnx.ML.Operations;
using SeisOnnx.NetworkInputs;

namespace SeisOnnx.Cli.Verbs;

internal sealed class EnhanceVerb : ProcessingVerb
{
    private readonly Option<bool> _denoiseOnly;
    private readonly Option<string> _corner;
    private readonly Option<string> _condition;

    public EnhanceVerb()
        : base(
            "enhance",
            "Removes noise from a section, a cube or gathers, and widens the band. Headers stay as they are.",
            "stack.sgy better.sgy --report stack.html",
            $"{EnhancementModels.Sharpener} or {EnhancementModels.Denoiser}"
        )
    {
        _denoiseOnly = Declare<bool>("--denoise-only", "Leave the band as it is.");
        _corner = Declare<string>(
            "--corner",
            "Where the low-pass to undo halves the amplitude. Lower sharpens more. Without it, it is judged from the data.",
            "HZ"
        );
        _condition = this.DeclareCondition();
        DeclareShared(regularising: false);
    }

    protected override ProcessingJob Describe(ParseResult parsed)
    {
        string? model =
            !parsed.GetValue(_denoiseOnly) ? Model(parsed)
            : Model(parsed) is null ? EnhancementModels.Denoiser
            : throw new InputException(
                $"--denoise-only chooses the model '{EnhancementModels.Denoiser}', so it does not go with --model. Drop one."
            );
        string?[] overrides =
        [
            parsed.GetValue(_condition) is { } file ? $"condition={file}" : null,
            parsed.GetValue(_corner) is { } hertz ? $"stages.generator.corner={hertz}" : null,
        ];
        return JobFor(parsed, ShippedPipelines.For(ModelTask.Enhance, model, overrides.OfType<string>()));
    }
}
