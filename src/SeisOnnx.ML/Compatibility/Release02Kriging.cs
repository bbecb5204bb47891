using SeisOnnx.ML.Operations;
using SeisOnnx.ML.Steps;

namespace SeisOnnx.ML.Compatibility;

/// <summary>Release 0.2 predicted across gathers without balancing the traces.</summary>
internal static class Release02Kriging
{
    public static IEnumerable<Step> AsThen(Step step) => [step is KrigingStep kriging ? kriging with { Balance = false } : step];
}
