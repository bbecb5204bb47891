using System.Diagnostics;
using System.Text;
using SeisOnnx.Cli.Output;
using SeisOnnx.Files;
using SeisOnnx.Geometry;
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

    public AdaptBudget? Adapt { get; init; }

    public string? Truth { get; init; }

    public string? PipelineFile { get; init; }

    public string? Report { get; init; }

    public string? Picture { get; init; }

    /// <summary>A file for the input less the output.</summary>
    public string? Removed { get; init; }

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
        using var rows = RowSource.For(Pipeline, survey, work);
        using var saver = new SurveySaver(rows.Survey, Output, Format);
        using var removed = Removed is null ? null : new DifferenceWriter(survey, Removed, Format);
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
        var pipeline = Pipeline;
        if (Adapt is { } budget)
        {
            var outcome = Pipeline.Demultiples ? MultipleAdapter.Adapt(rows.Survey, Pipeline, budget, Device, work) : Adapter.Adapt(survey, Pipeline, budget, Device, work);
            result.AddAdaptation(outcome);
            pipeline = outcome.Pipeline;
        }
        var trust = Check ? QualityCheck.Run(survey, pipeline, Device, work) : null;
        var done = SurveyRunner.Run(pipeline, rows, saver, Device, work);
        terminal.Warn(done.Warnings);
        result.AddProcessing(survey, done);
        if (rows.Multiples is { } line)
        {
            result.AddLine(line);
        }
        if (trust is not null)
        {
            result.AddTrust(survey, trust);
        }

        // The output is in place, so what little remains is finished even if interrupted.
        work = work with { Cancellation = default };
        if (truth is not null)
        {
            using var written = Survey.Scan(saver.OpenOutput(), new ReadOptions { GatherBy = "none" }, work);
            result.AddComparison(Comparison.Of(truth, written, pipeline.Restores ? survey : null, work));
        }
        if (removed is not null)
        {
            using var written = saver.OpenOutput();
            terminal.Warn(removed.Write(written, work));
            result.Add("Removed", Removed!, ("multiples", Removed));
        }
        if (SaveModel is not null)
        {
            OutputFile.WriteAll(SaveModel, pipeline.Model!.Bytes());
            result.Add("Model", SaveModel, ("savedModel", SaveModel));
        }
        if (Report is not null)
        {
            using var written = saver.OpenOutput();
            var page = ReportPage.Of(survey, Pictures(pipeline, rows, written, saver.States, truth), result.Lines, trust, terminal.Warnings, Settings(pipeline, device));
            OutputFile.WriteAll(Report, Encoding.UTF8.GetBytes(page.ToString()));
            result.Add("Report", Report, ("report", Report));
        }
        return result.Fields(("seconds", Math.Round(clock.Elapsed.TotalSeconds, 3)));
    }

    private PageSection[] Pictures(Pipeline pipeline, RowSource rows, TraceFile written, TraceState[] states, Survey? truth)
    {
        truth ??= pipeline.Spoils && (pipeline.Restores || pipeline.Enhances) ? rows.Survey : null;
        var pictures =
            pipeline.Demultiples ? new MultiplePictures(rows.Survey, written, states).All()
            : states.Contains(TraceState.Changed) ? new EnhancementPictures(rows.Survey, written, states, truth).All()
            : new SurveyPictures(rows.Survey, written, states, truth).All();
        if (Picture is not null)
        {
            OutputFile.WriteAll(Picture, Encoding.UTF8.GetBytes(pictures[0].Figure.ToDocument()));
        }
        return pictures;
    }

    private void CheckOutputs()
    {
        List<string> taken = [.. new[] { Input, Truth, PipelineFile, Pipeline.Settings.Condition }.OfType<string>().Concat(Pipeline.Models.Select(model => model.Name)).Where(File.Exists)];
        foreach (string path in new[] { Output, Removed, Report, SaveModel }.OfType<string>())
        {
            new OutputFile(path, taken).Dispose();
            taken.Add(path);
        }
    }

    private IEnumerable<(string, string)> Settings(Pipeline pipeline, ML.Models.Device device)
    {
        var changed = YamlBinder.Flatten(Reading).Except(YamlBinder.Flatten(new ReadOptions()));
        return
        [
            ("Stages", string.Join(", ", pipeline.Settings.Stages.Select(stage => stage.ToString()))),
            .. pipeline.Models.Select(model => ("Model", $"{model.Name}, {model.Weights:N0} weights, SHA-256 {model.Sha256}")),
            .. pipeline.Model is null ? [] : ((string, string)[])[("Device", device.ToString())],
            (
                "Reading",
                string.Join(", ", changed.Select(option => $"{option.Key} = {option.Value}").DefaultIfEmpty("as the file's headers say"))
            ),
            ("Output format", Format ?? "the input's"),
            ("SeisOnnx", Tool.Version),
        ];
    }
}
