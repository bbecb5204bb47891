using SeisOnnx.ML.Onnx;
using SeisOnnx.ML.Operations;
using SeisOnnx.ML.Steps;

namespace SeisOnnx.ML.Compatibility;

/// <summary>Release 0.2 enhanced with networks that correct a local Wiener filter.</summary>
internal static class Release02Enhancement
{
    public static IEnumerable<Step> AsThen(Step step) =>
        step switch
        {
            GeneratorStep { Model: EnhancementModels.Denoiser } network => [With(network, "denoise")],
            GeneratorStep { Model: EnhancementModels.Sharpener } network => [With(network, "enhance")],
            _ => [step],
        };

    private static GeneratorStep With(GeneratorStep network, string model) =>
        network with
        {
            Model = model,
            Network = ModelFile.Load(model),
        };
}
