using SeisOnnx.ML.Operations;
using SeisOnnx.ML.Steps;

namespace SeisOnnx.ML.Compatibility;

/// <summary>Release 0.2 took every marine line for a modelled one, and always trusted the network where much was left.</summary>
internal static class Release02Multiples
{
    public static IEnumerable<Step> AsThen(Step step) =>
        step switch
        {
            MatchedPredictionStep { FieldData: true, SeaFloorMs: null } prediction => [prediction with { FieldData = false }],
            GeneratorStep { FallBackAbove: > 0 } network => [network with { FallBackAbove = 0 }],
            _ => [step],
        };
}
