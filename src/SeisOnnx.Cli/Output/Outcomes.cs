using System.Text.Json.Nodes;
using SeisOnnx.Metrics;
using SeisOnnx.ML;
using SeisOnnx.Multiples;
using SeisOnnx.Parts;
using SeisOnnx.Reports;
using SeisOnnx.Training;

namespace SeisOnnx.Cli.Output;

/// <summary>Puts what the library found into words and JSON fields.</summary>
internal static class Outcomes
{
    public static void AddProcessing(this Result result, Survey survey, ProcessingResult done)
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
                counts.Where(count => count.Count > 0).Select(count => $"{count.Count:N0} {count.What}").DefaultIfEmpty("none was missing")
            ),
            ("changedTraces", done.ChangedTraces),
            ("restoredTraces", done.RestoredTraces),
            ("createdTraces", survey.CreatedTraces),
            ("missingTraces", done.MissingTraces),
            ("filledSamples", done.FilledSamples)
        );
        result.AddScores(done.Whole, done.Removed);
        if (done.Similarity is { } similarity)
        {
            result.AddSimilarity(similarity);
        }
    }

    public static Result AddComparison(this Result result, Comparison scores) =>
        result
            .AddScores(scores.Whole, scores.Removed)
            .Add("Peak SNR", $"{scores.PsnrDb:F2} dB", ("psnrDb", Result.Number(scores.PsnrDb)))
            .AddSimilarity(scores.Similarity);

    public static Result AddPart(this Result result, PartSummary part, string output) =>
        result
            .Add(
                "Shard",
                $"{part.Shard}: {part.Items:N0} {part.Unit}, kept in {part.Path}",
                ("shard", part.Shard.Number),
                ("shards", part.Shard.Count),
                ("items", part.Items),
                ("part", part.Path)
            )
            .Add("Next", $"when all {part.Shard.Count:N0} have run, seisonnx merge {Slurm.Shell.Quote(output)}", ("output", output));

    public static void AddLine(this Result result, LineMultiples line)
    {
        result.Add(
            "Grid",
            $"{line.Line.Shots.Count:N0} shots on {line.Stations:N0} stations {line.Line.Spacing:0.##} m apart, in {(line.Apertures == 1 ? "one aperture" : $"{line.Apertures:N0} apertures")}; "
                + (line.Arrivals.HasDirectWave ? "the direct wave was muted for the prediction" : "no direct wave was found"),
            ("stations", line.Stations),
            ("spacingMetres", Math.Round(line.Line.Spacing, 4)),
            ("apertures", line.Apertures),
            ("directWaveMuted", line.Arrivals.HasDirectWave)
        );
        if (line is { Misfit: { } misfit, Wavelet: { } wavelet })
        {
            result.Add(
                "Misfit",
                $"{100 * misfit:F2}% of the data's RMS",
                ("misfit", Result.Number(misfit)),
                ("wavelet", Result.Node(new { FirstSample = wavelet.FirstLag, Values = wavelet.Taps }))
            );
        }
    }

    public static void AddAdaptation(this Result result, Adaptation outcome) =>
        result.Add(
            "Adapted",
            $"{outcome.Steps:N0} steps; {outcome.BeforeSnrDb:F2} dB before and {outcome.AfterSnrDb:F2} after {outcome.Judge}, so the {(outcome.Kept ? "adapted" : "original")} model is used",
            (
                "adaptation",
                Result.Node(
                    new
                    {
                        outcome.Steps,
                        BeforeSnrDb = Result.Number(outcome.BeforeSnrDb),
                        AfterSnrDb = Result.Number(outcome.AfterSnrDb),
                        outcome.Kept,
                    }
                )
            )
        );

    public static void AddTrust(this Result result, Survey survey, TrustReport trust)
    {
        static (string, JsonNode?)[] Fields(ExpectedQuality quality) =>
            [
                ("expectedSnrDb", Result.Number(quality.SnrDb)),
                ("expectedSnrIsLowerBound", quality.IsLowerBound),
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
        result
            .Add("Expected SNR", $"{trust.Overall.SnrDb:F1} dB {remark}", Fields(trust.Overall))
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

    private static Result AddSimilarity(this Result result, Similarity score) =>
        result.Add(
            "Structure",
            score.Scales == 0
                ? $"not scored: SSIM needs {StructuralSimilarity.Window} traces and samples, and a truth that is not constant"
                : $"SSIM {score.Ssim:F4}, MS-SSIM {score.MsSsim:F4}{(score.Scales < 5 ? $" over {score.Scales} of the 5 scales, as the image is too small for more" : "")}",
            ("ssim", Result.Number(score.Ssim)),
            ("msSsim", Result.Number(score.MsSsim)),
            ("msSsimScales", score.Scales)
        );
}
