using System.Text;
using SeisOnnx.Files;
using SeisOnnx.Geometry;
using SeisOnnx.ML.Devices;
using SeisOnnx.ML.Steps;
using SeisOnnx.Reports;
using SeisOnnx.Yaml;

namespace SeisOnnx.ML.Jobs;

/// <summary>Writes the page of a finished job, with the pictures that suit each of its passes.</summary>
internal sealed class JobReport(ProcessingJob job, IReadOnlyList<Device> devices, int[]? selected)
{
    public void Write(Survey survey, IReadOnlyList<FinishedPass> passes, TraceFile? uncertainty, Survey? truth, JobResult result)
    {
        List<PageSection> pictures = [];
        int lastStart = 0;
        foreach (var (i, pass) in passes.Index())
        {
            lastStart = pictures.Count;
            var own = PicturesOf(pass, i == passes.Count - 1 ? truth : null, SelectionOf(passes, i));
            pictures.AddRange(passes.Count == 1 ? own : own.Select(picture => picture with { Title = $"Pass {i + 1}: {picture.Title}" }));
        }
        if (uncertainty is not null && passes[^1] is { } last && last.States.Contains(TraceState.Restored))
        {
            var arranged = last.Pass.Effects.HasFlag(Effects.Regrids) ? null : last.Plan.Saved;
            // It stands beside the last pass's first picture, which is of the result.
            pictures.Insert(lastStart + 1, new UncertaintyPictures(arranged, last.Output, uncertainty, last.States).Section());
        }
        if (job.Picture is not null)
        {
            OutputFile.WriteAll(job.Picture, Encoding.UTF8.GetBytes(pictures[0].Figure.ToDocument()));
        }
        var page = ReportPage.Of(survey, pictures, result.Summary.Lines, result.Trust, result.Warnings, Settings());
        OutputFile.WriteAll(job.Report!, Encoding.UTF8.GetBytes(page.ToString()));
    }

    private static IReadOnlyList<PageSection> PicturesOf(FinishedPass done, Survey? truth, int[]? selection)
    {
        var (effects, input, states) = (done.Pass.Effects, done.Plan.Survey, done.States);
        // An experiment's input is its truth.
        truth ??= effects.HasFlag(Effects.Spoils) && effects != Effects.Spoils ? input : null;
        IReadOnlyList<PageSection>? Own() =>
            done.Reports.Select(report => report.Pictures(truth)).FirstOrDefault(pictures => pictures is not null);
        if (!effects.Subtracts() && !states.Contains(TraceState.Changed))
        {
            return Own() ?? new SurveyPictures(input, done.Output, states, truth).All();
        }
        // A step's own pictures are of the whole survey, which a selection leaves mostly as it was.
        return [.. new RemovalPictures(input, done.Output, states, selection, truth).All(), .. (selection is null ? Own() : null) ?? []];
    }

    // The selection numbers the output's traces, which a pass before one that makes new traces does not have.
    private int[]? SelectionOf(IReadOnlyList<FinishedPass> passes, int pass) =>
        passes.Skip(pass).Any(later => later.Pass.Effects.HasFlag(Effects.Regrids)) ? null : selected;

    private IEnumerable<(string, string)> Settings()
    {
        var changed = YamlBinder.Flatten(job.Reading).Except(YamlBinder.Flatten(new ReadOptions()));
        return
        [
            ("Stages", string.Join(", ", job.Pipeline.Steps)),
            .. job.Pipeline.Models.Select(model => ("Model", $"{model.Name}, {model.Weights:N0} weights, SHA-256 {model.Sha256}")),
            .. devices.Select(device => ("Device", device.ToString())),
            (
                "Reading",
                string.Join(", ", changed.Select(option => $"{option.Key} = {option.Value}").DefaultIfEmpty("as the file's headers say"))
            ),
            ("Output format", job.Format ?? "the input's"),
            ("SeisOnnx", Release.Version),
        ];
    }
}
