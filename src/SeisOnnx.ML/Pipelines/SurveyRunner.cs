using SeisOnnx.Geometry;
using SeisOnnx.ML.Data;

namespace SeisOnnx.ML.Pipelines;

/// <summary>Takes a survey through a pipeline to a file.</summary>
internal static class SurveyRunner
{
    public static ProcessingResult Run(Pipeline pipeline, RowSource rows, SurveySaver saver, string device, Work work)
    {
        var (survey, windows) = (rows.Survey, rows.Windows);
        using var chain = windows.Count == 0 ? null : new FittedChain(pipeline.On(survey), device, windows.Count, windows.Max(window => window.Size), work);
        saver.Begin(work);
        static long Core(PanelWindow window) => (long)window.Lines.CoreCount * window.Traces.CoreCount * window.Samples.CoreCount;
        string activity =
            pipeline.Enhances ? "Enhancing"
            : pipeline.Demultiples ? "Subtracting"
            : pipeline.Restores ? "Restoring"
            : "Processing";
        var meter = work.Start(activity, windows.Sum(Core), "samples");
        foreach (var batch in rows.Batches(work))
        {
            chain?.Run(
                batch.Windows.Count,
                i => batch.Row(batch.Windows[i]),
                (i, row) =>
                {
                    saver.Write(row);
                    meter.Advance(Core(batch.Windows[i]));
                }
            );
        }
        var result = saver.Commit(work);
        return result with { Warnings = [.. pipeline.Restores ? Gaps.Warnings(survey, saver.States) : [], .. rows.Multiples?.Warnings ?? [], .. result.Warnings] };
    }
}
