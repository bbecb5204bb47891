using System.Text.Json;
using System.Text.RegularExpressions;
using SeisOnnx.ML.Operations;
using SeisOnnx.Parts;
using SeisOnnx.Prestack;

namespace SeisOnnx.ML.Compatibility;

/// <summary>
/// The shards of release 0.2 shared their analysis across gathers as an "audition", in a file whose name held the release's number.
/// Its parts fit only that very analysis, which another processor might not find again.
/// </summary>
internal static partial class OldAuditions
{
    /// <summary>The pipeline with the audition whose hash the output's parts name, if they are of this job.</summary>
    public static Pipeline Inherit(Pipeline pipeline, Survey survey, string output)
    {
        var parts = new PartsFolder(output);
        if (pipeline.Steps.OfType<KrigingStep>().FirstOrDefault() is not { Given: null } step || !Directory.Exists(parts.Path))
        {
            return pipeline;
        }
        PartHeader[] headers = [.. OldJobs.FirstHeaders(parts).Where(header => IsOf(header, pipeline, survey))];
        var named = Directory
            .GetFiles(parts.Path, $"audition-*{SharedIndex.Extension}")
            .Select(Read)
            .FirstOrDefault(model =>
                model is not null && headers.Any(header => header.Settings.Contains(PrestackAnalysis.IdentityOf(model)))
            );
        return named is null
            ? pipeline
            : pipeline.With(
                pipeline.Steps.Select(other => ReferenceEquals(other, step) ? step with { Found = PrestackAnalysis.Of(named) } : other)
            );
    }

    // The audition may have left out the stages before its own, so their list and their numbers do not count.
    private static bool IsOf(PartHeader header, Pipeline pipeline, Survey survey)
    {
        static string Unnumbered(string key) => StageNumber().Replace(key, "");
        var now = pipeline.Identity(survey.Options).ToLookup(setting => Unnumbered(setting.Key), setting => setting.Value);
        bool Agrees(KeyValuePair<string, string> then) =>
            then.Key == Pipeline.InputContent
                ? then.Value.StartsWith(survey.Index.Fingerprint, StringComparison.Ordinal)
                : then.Key == Pipeline.StageList || now[Unnumbered(then.Key)].DefaultIfEmpty(then.Value).Contains(then.Value);
        return header.Settings.All(Agrees);
    }

    private static KrigingModel? Read(string path)
    {
        try
        {
            return JsonSerializer.Deserialize<KrigingModel>(File.ReadAllBytes(path), PartHeader.Json);
        }
        catch (JsonException)
        {
            return null;
        }
    }

    [GeneratedRegex(@"^stages\.[0-9]+\.")]
    private static partial Regex StageNumber();
}
