using SeisOnnx.ML.Onnx;
using SeisOnnx.ML.Operations;
using SeisOnnx.ML.Steps;

namespace SeisOnnx.ML.Compatibility;

/// <summary>Release 0.1 restored each gather alone, took marine lines as they were recorded, and had other networks.</summary>
internal static class Release01
{
    /// <summary>The shipped models that release 0.2 trained anew. The older model and recipe have the same name, ending in -v1.</summary>
    public static IReadOnlyList<string> Retrained { get; } = ["demultiple", "denoise", "enhance", "interpolate"];

    public static IEnumerable<Step> AsThen(Step step) =>
        step switch
        {
            PrestackStep { Optional: true, Velocity: null } => [],
            MatchedPredictionStep { GainPower: null } prediction => [prediction with { Calibrate = false }],
            GeneratorStep network when Retrained.Contains(network.Model) => [Older(network)],
            GeneratorStep network => [network with { FallBackBelow = 0 }],
            _ => [step],
        };

    private static GeneratorStep Older(GeneratorStep network) =>
        network with
        {
            Model = $"{network.Model}-v1",
            FallBackBelow = 0,
            Network = ModelFile.Load($"{network.Model}-v1"),
        };
}
