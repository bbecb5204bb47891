using SeisOnnx.ML.Models;
using SeisOnnx.ML.Steps;
using SeisOnnx.Parts;

namespace SeisOnnx.ML.Pipelines;

/// <summary>Lets a job that release 0.1.0 left half done be finished as it was begun, so that its parts and the new ones agree.</summary>
internal static class OldJobs
{
    /// <summary>The pipeline as that release would have run it, if it left parts of this output.</summary>
    public static Pipeline AsBegun(Pipeline pipeline, string output, Action<string>? log)
    {
        var parts = new PartsFolder(output);
        if (!pipeline.Steps.Any(step => step is PrestackStep { Optional: true } or MatchedPredictionStep))
        {
            return pipeline;
        }
        var headers = Shard.All(parts.LatestCount()).Select(shard => PartFile.Peek(parts.PathOf(shard)).Header);
        if (!headers.Any(header => header?.Release.StartsWith("0.1.", StringComparison.Ordinal) == true))
        {
            return pipeline;
        }
        log?.Invoke($"Release 0.1 began this job, so it is finished with that release's methods. Delete {parts.Path} to start anew with today's.");
        return pipeline.With(pipeline.Steps.Select(AsThen).OfType<Step>());
    }

    // It restored each gather alone, took lines as they were recorded, and had another network for multiples.
    private static Step? AsThen(Step step) =>
        step switch
        {
            PrestackStep { Optional: true, Velocity: null } => null,
            MatchedPredictionStep { GainPower: null } prediction => prediction with { Calibrate = false },
            GeneratorStep { Model: "demultiple" } network => network with { FallBackBelow = 0, Network = ModelFile.Load("demultiple-v1") },
            GeneratorStep network => network with { FallBackBelow = 0 },
            _ => step,
        };
}
