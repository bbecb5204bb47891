using System.Diagnostics;
using System.Text;
using System.Text.Json.Nodes;
using SeisOnnx.Cli.Output;
using SeisOnnx.Files;
using SeisOnnx.Metrics;
using SeisOnnx.ML;
using SeisOnnx.ML.Data;
using SeisOnnx.ML.Pipelines;
using SeisOnnx.Reports;
using SeisOnnx.Training;
using SeisOnnx.Yaml;

namespace SeisOnnx.Cli;

/// <summary>One file through one pipeline, with the extras that were asked for. Everything that can be refused is refused before the long work.</summary>
internal sealed record Job(Pipeline Pipeline, string Input, string Output)
{
    public ReadOptions Reading { get; init; } = new();

    public string? Format { get; init; }

    public string Device { get; init; } = "auto";

    public bool Check { get; init; }

    public (double Seconds, int? Steps)? Adapt { get; init; }

    public string? Truth { get; init; }

    public string? PipelineFile { get; init; }

    public string? Report { get; init; }

    public string? Picture { get; init; }

    public string? SaveModel { get; init; }

    public Result Run(Terminal terminal, Work work)
    {
        var clock = Stopwatch.StartNew();
        var device = ML.Models.Device.Choose(Device);
        CheckOutputs();
        using var survey = Survey.Open(Input, Reading, work);
        using var truth = Truth is null ? null : Survey.Open(Truth, work: work);
        terminal.Warn(survey.Warnings);
        survey.RequireLiveTraces();
        truth?.RequireSizeOf(survey);
        truth?.RequireLiveTraces();
        using var saver = new SurveySaver(survey, Output, Format);
        terminal.Note(
            $"Found {survey.Description}; {survey.MissingTraces:N0} traces are missing."
                + (Pipeline.Model is null ? "" : $"\nDevice: {device}.")
        );

        var result = new Result()
            .Add(
                "Input",
                $"{Input}: {survey.Description}",
                ("input", Input),
                ("traces", survey.Traces),
                ("geometry", survey.Geometry.Kind.ToString().ToLowerInvariant())
            )
            .Add(
                "Output",
                Output,
                ("output", Output),
                ("device", Pipeline.Model is not null && device.Gpu is { } gpu ? $"cuda:{gpu}" : "cpu")
            );
        var pipeline = Adapt is null ? Pipeline : Adapted(survey, result, work);
        var trust = Check ? QualityCheck.Run(survey, pipeline, Device, work) : null;
        var done = SurveyRunner.Run(pipeline, survey, saver, Device, work);
        terminal.Warn(done.Warnings);
        Describe(result, survey, done, trust);

        // The output is in place, so what little remains is finished even if interrupted.
        work = work with { Cancellation = default };
        if (truth is not null)
        {
            using var written = Survey.Scan(saver.OpenOutput(), new ReadOptions { GatherBy = "none" }, work);
            var scores = Comparison.Of(truth, written, survey, work);
            result.AddScores(scores.Whole, scores.Removed);
        }
        if (SaveModel is not null)
        {
            OutputFile.WriteAll(SaveModel, pipeline.Model!.Bytes());
            result.Add("Model", SaveModel, ("savedModel", SaveModel));
        }
        if (Report is not null)
        {
            using var written = saver.OpenOutput();
            var pictures = new SurveyPictures(
                survey,
                written,
                saver.States,
                truth ?? (pipeline.Masks && pipeline.Restores ? survey : null)
            );
            OutputFile.WriteAll(
                Report,
                Encoding.UTF8.GetBytes(
                    new ReportPage(survey, pictures, result.Lines, trust, terminal.Warnings, Settings(pipeline, device)).ToString()
                )
            );
            result.Add("Report", Report, ("report", Report));
            if (Picture is not null)
            {
                OutputFile.WriteAll(Picture, Encoding.UTF8.GetBytes(pictures.Sections().ToDocument()));
            }
        }
        return result.Fields(("seconds", Math.Round(clock.Elapsed.TotalSeconds, 3)));
    }

    private static void Describe(Result result, Survey survey, ProcessingResult done, TrustReport? trust)
    {
        (long Count, string What)[] counts =
        [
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
            ("restoredTraces", done.RestoredTraces),
            ("createdTraces", survey.CreatedTraces),
            ("missingTraces", done.MissingTraces),
            ("filledSamples", done.FilledSamples)
        );
        result.AddScores(done.Whole, done.Removed);
        if (trust is null)
        {
            return;
        }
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

    private void CheckOutputs()
    {
        List<string> taken = [.. new[] { Input, Truth, PipelineFile, Pipeline.Model?.Name }.OfType<string>().Where(File.Exists)];
        foreach (string path in new[] { Output, Report, SaveModel }.OfType<string>())
        {
            new OutputFile(path, taken).Dispose();
            taken.Add(path);
        }
    }

    private Pipeline Adapted(Survey survey, Result result, Work work)
    {
        var outcome = Adapter.Adapt(survey, Pipeline, Adapt!.Value.Seconds, Adapt.Value.Steps, Device, work);
        result.Add(
            "Adapted",
            $"{outcome.Steps:N0} steps; {outcome.BeforeSnrDb:F2} dB before and {outcome.AfterSnrDb:F2} after on live traces kept apart, so the {(outcome.Kept ? "adapted" : "original")} model is used",
            (
                "adaptation",
                new Result()
                    .Fields(
                        ("steps", outcome.Steps),
                        ("beforeSnrDb", Result.Number(outcome.BeforeSnrDb)),
                        ("afterSnrDb", Result.Number(outcome.AfterSnrDb)),
                        ("kept", outcome.Kept)
                    )
                    .Json
            )
        );
        return outcome.Pipeline;
    }

    private IEnumerable<(string, string)> Settings(Pipeline pipeline, ML.Models.Device device)
    {
        var changed = YamlBinder.Flatten(Reading).Except(YamlBinder.Flatten(new ReadOptions()));
        return
        [
            ("Stages", string.Join(", ", pipeline.Settings.Stages.Select(stage => stage.ToString()))),
            .. pipeline.Model is { } model
                ? [("Model", $"{model.Name}, {model.Weights:N0} weights, SHA-256 {model.Sha256}"), ("Device", device.ToString())]
                : ((string, string)[])[],
            (
                "Reading",
                string.Join(", ", changed.Select(option => $"{option.Key} = {option.Value}").DefaultIfEmpty("as the file's headers say"))
            ),
            ("Output format", Format ?? "the input's"),
            ("SeisOnnx", Tool.Version),
        ];
    }
}
