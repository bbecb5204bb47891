using SeisOnnx.ML.Operations;
using SeisOnnx.ML.Steps;

namespace SeisOnnx.ML.Compatibility;

/// <summary>Release 0.2 cleaned each gather alone, and trusted its network.</summary>
internal static class Release02Cleaning
{
    public static IEnumerable<Step> AsThen(Step step) =>
        step switch
        {
            // A job with any of these keys is a new one.
            CleanStep { Force: not [] } or CleanStep { ConeVelocities: not null } => [step],
            CleanStep { GroundRollHighestHz: not null } or CleanStep { SwellHighestHz: not null } => [step],
            CleanStep { KeepReflections: true } clean => [clean with { KeepReflections = false }],
            _ => [step],
        };
}
