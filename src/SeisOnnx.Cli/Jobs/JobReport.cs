using System.Text;
using SeisOnnx.Cli.Output;
using SeisOnnx.Files;
using SeisOnnx.Geometry;
using SeisOnnx.Metrics;
using SeisOnnx.ML.Data;
using SeisOnnx.ML.Models;
using SeisOnnx.ML.Pipelines;
using SeisOnnx.Reports;
using SeisOnnx.Yaml;

namespace SeisOnnx.Cli.Jobs;

/// <summary>Writes the page of a finished job, with the pictures that suit its pipeline.</summary>
internal sealed class JobReport(Job job, Device device)
{
    public void Write(
        Survey survey,
        RowSource rows,
        SurveySaver saver,
        Survey? truth,
        Result result,
        TrustReport? trust,
        IReadOnlyList<string> warnings
    )
    {
        var (pipeline, states) = (job.Pipeline, saver.States);
        using var written = saver.OpenOutput();
        truth ??= pipeline.Spoils && (pipeline.Restores || pipeline.Enhances) ? rows.Survey : null;
        var pictures =
            pipeline.Demultiples ? new MultiplePictures(rows.Survey, written, states).All()
            : states.Contains(TraceState.Changed) ? new EnhancementPictures(rows.Survey, written, states, truth).All()
            : new SurveyPictures(rows.Survey, written, states, truth).All();
        if (job.Picture is not null)
        {
            OutputFile.WriteAll(job.Picture, Encoding.UTF8.GetBytes(pictures[0].Figure.ToDocument()));
        }
        OutputFile.WriteAll(
            job.Report!,
            Encoding.UTF8.GetBytes(ReportPage.Of(survey, pictures, result.Lines, trust, warnings, Settings()).ToString())
        );
    }

    private IEnumerable<(string, string)> Settings()
    {
        var changed = YamlBinder.Flatten(job.Reading).Except(YamlBinder.Flatten(new ReadOptions()));
        return
        [
            ("Stages", string.Join(", ", job.Pipeline.Settings.Stages.Select(stage => stage.ToString()))),
            .. job.Pipeline.Models.Select(model => ("Model", $"{model.Name}, {model.Weights:N0} weights, SHA-256 {model.Sha256}")),
            .. job.Pipeline.Model is null || job.Division.Merged > 0 ? [] : ((string, string)[])[("Device", device.ToString())],
            (
                "Reading",
                string.Join(", ", changed.Select(option => $"{option.Key} = {option.Value}").DefaultIfEmpty("as the file's headers say"))
            ),
            ("Output format", job.Format ?? "the input's"),
            ("SeisOnnx", Release.Version),
        ];
    }
}
