using System.Text.Json.Nodes;
using SeisOnnx.Metrics;
using SeisOnnx.Reports;

namespace SeisOnnx.ML.Jobs;

/// <summary>Puts what a job found into words and JSON fields.</summary>
internal static class Outcomes
{
    public static Result AddInput(this Result result, string path, Survey survey) =>
        result.Add(
            "Input",
            $"{path}: {survey.Description}",
            ("input", path),
            ("traces", survey.Traces),
            ("geometry", survey.Geometry.Kind.ToString().ToLowerInvariant())
        );

    public static Result AddProcessing(this Result result, Survey survey, ProcessingResult done)
    {
        (long Count, string What)[] counts =
        [
            (done.ChangedTraces, "processed"),
            (done.RestoredTraces, "restored"),
            (survey.CreatedTraces, "of them created"),
            (done.MissingTraces, "missing in the output"),
            (done.FilledSamples, "NaN or infinite samples filled"),
        ];
        result.Add(
            "Traces",
            string.Join(
                ", ",
                counts
                    .Where(count => count.Count > 0)
                    .Select(count => $"{count.Count:N0} {count.What}")
                    .DefaultIfEmpty("none was missing or changed")
            ),
            ("changedTraces", done.ChangedTraces),
            ("restoredTraces", done.RestoredTraces),
            ("createdTraces", survey.CreatedTraces),
            ("missingTraces", done.MissingTraces),
            ("filledSamples", done.FilledSamples)
        );
        result.AddScores(done.Whole, done.Removed);
        return done.Similarity is { } similarity ? result.AddSimilarity(similarity) : result;
    }

    public static void AddTrust(this Result result, Survey survey, TrustReport trust)
    {
        static (string, JsonNode?)[] Fields(ExpectedQuality quality) =>
            [
                ("expectedSnrDb", Result.Number(quality.SnrDb)),
                ("expectedSnrIsLowerBound", quality.IsLowerBound),
                ("likelySnrDb", Result.Number(quality.LikelySnrDb ?? quality.SnrDb)),
                (
                    "classicalSnrDb",
                    new JsonObject(quality.ClassicalSnrDb.Select(method => KeyValuePair.Create(method.Key, Result.Number(method.Value))))
                ),
            ];
        string remark =
            survey.MissingTraces == 0 ? "for single traces, as none is missing"
            : trust.Overall.IsLowerBound
                ? "or more on the restored traces: a lower bound, because only wider gaps than the real ones could be tried"
            : "on the restored traces";
        result.Add("Expected SNR", $"{trust.Overall.SnrDb:F1} dB {remark}", Fields(trust.Overall));
        if (trust.Overall.LikelySnrDb is { } likely && survey.MissingTraces > 0)
        {
            result.Add("Likely SNR", $"about {likely:F0} dB, extrapolated to the real gaps; that can be several dB off either way");
        }
        result
            .AddTable(ReportPage.Table(trust))
            .Fields(
                (
                    "regions",
                    new JsonArray([
                        .. trust.Regions.Select(region =>
                            new Result().Fields([("name", region.Name), ("missingTraces", region.MissingTraces), .. Fields(region)]).Json
                        ),
                    ])
                )
            );
    }
}
