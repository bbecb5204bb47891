namespace SeisOnnx.ML.Operations;

/// <summary>The shipped models that <c>enhance</c> runs.</summary>
internal static class EnhancementModels
{
    public const string Denoiser = "denoise-field",
        Sharpener = "enhance-field";
}
