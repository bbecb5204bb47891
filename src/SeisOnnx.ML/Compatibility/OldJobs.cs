using SeisOnnx.ML.Steps;
using SeisOnnx.Parts;

namespace SeisOnnx.ML.Compatibility;

/// <summary>Gives the steps that an earlier release ran in the place of one step of the release after it. Most stay as they are.</summary>
internal delegate IEnumerable<Step> Substitution(Step step);

/// <summary>Lets a job that an earlier release left half done be finished as it was begun, so that its parts and the new ones agree.</summary>
internal static class OldJobs
{
    // The latest first. Each release's substitutions are made after those of the releases above it.
    private static readonly (string Release, Substitution[] Substitutions)[] Releases =
    [
        (
            "0.2",
            [
                Release02Cleaning.AsThen,
                Release02Multiples.AsThen,
                Release02Kriging.AsThen,
                Release02Enhancement.AsThen,
                Release02Integers.AsThen,
            ]
        ),
        ("0.1", [Release01.AsThen]),
    ];

    /// <summary>The pipeline as an earlier release would have run it, if one left parts of this output.</summary>
    public static Pipeline AsBegun(Pipeline pipeline, string output, Action<string>? log)
    {
        var parts = new PartsFolder(output);
        var headers = FirstHeaders(parts);
        foreach (var (release, then) in headers.Length == 0 ? [] : AsThen(pipeline))
        {
            if (headers.Any(header => header.Release.StartsWith(release + ".", StringComparison.Ordinal)))
            {
                log?.Invoke(
                    $"Release {release} began this job, so it is finished with that release's methods. Delete {parts.Path} to start anew with today's."
                );
                return then;
            }
        }
        return pipeline;
    }

    /// <summary>The pipeline as each earlier release would have run it, where that is not as it runs today.</summary>
    public static IEnumerable<(string Release, Pipeline Pipeline)> AsThen(Pipeline today)
    {
        // No earlier release could be steered, so such a job is a new one.
        if (today.Settings.Analysis is not null || today.Settings.Controls().Any() || today.Settings.GivesUncertainty)
        {
            yield break;
        }
        IEnumerable<Step> steps = today.Steps;
        foreach (var (release, substitutions) in Releases)
        {
            steps = [.. substitutions.Aggregate(steps, (later, substitute) => later.SelectMany(substitute.Invoke))];
            if (!steps.SequenceEqual(today.Steps))
            {
                yield return (release, today.With(steps));
            }
        }
    }

    /// <summary>The headers that a job's parts were begun with. A release that goes on with a part adds one of its own.</summary>
    public static PartHeader[] FirstHeaders(PartsFolder parts) =>
        [.. Shard.All(parts.LatestCount()).Select(shard => PartFile.FirstHeader(parts.PathOf(shard))).OfType<PartHeader>()];
}
