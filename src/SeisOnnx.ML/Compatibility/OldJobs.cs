using SeisOnnx.ML.Onnx;
using SeisOnnx.ML.Operations;
using SeisOnnx.ML.Steps;
using SeisOnnx.Parts;

namespace SeisOnnx.ML.Compatibility;

/// <summary>Lets a job that release 0.1.0 left half done be finished as it was begun, so that its parts and the new ones agree.</summary>
internal static class OldJobs
{
    /// <summary>The shipped models that have been trained anew. That release's model and recipe are kept under the same name, ending in -v1.</summary>
    public static IReadOnlyList<string> Retrained { get; } = ["demultiple", "denoise", "enhance", "interpolate"];

    /// <summary>The pipeline as that release would have run it, if it left parts of this output.</summary>
    public static Pipeline AsBegun(Pipeline pipeline, string output, Action<string>? log)
    {
        var parts = new PartsFolder(output);
        var headers = Shard.All(parts.LatestCount()).Select(shard => PartFile.Peek(parts.PathOf(shard)).Header);
        if (
            !headers.Any(header => header?.Release.StartsWith("0.1.", StringComparison.Ordinal) == true) || AsThen(pipeline) is not { } then
        )
        {
            return pipeline;
        }
        log?.Invoke(
            $"Release 0.1 began this job, so it is finished with that release's methods. Delete {parts.Path} to start anew with today's."
        );
        return then;
    }

    /// <summary>The pipeline as that release would have run it, or null if that is as it runs today.</summary>
    public static Pipeline? AsThen(Pipeline pipeline)
    {
        Step[] steps = [.. pipeline.Steps.Select(AsThen).OfType<Step>()];
        return steps.SequenceEqual(pipeline.Steps) ? null : pipeline.With(steps);
    }

    // It restored each gather alone, took lines as they were recorded, and had other networks.
    private static Step? AsThen(Step step) =>
        step switch
        {
            PrestackStep { Optional: true, Velocity: null } => null,
            MatchedPredictionStep { GainPower: null } prediction => prediction with { Calibrate = false },
            GeneratorStep network when Retrained.Contains(network.Model) => network with
            {
                Model = $"{network.Model}-v1",
                FallBackBelow = 0,
                Network = ModelFile.Load($"{network.Model}-v1"),
            },
            GeneratorStep network => network with { FallBackBelow = 0 },
            _ => step,
        };
}
