using SeisOnnx.Geometry;
using SeisOnnx.ML.Data;

namespace SeisOnnx.ML.Pipelines;

/// <summary>Takes a survey through a pipeline to a file.</summary>
internal static class SurveyRunner
{
    public static ProcessingResult Run(Pipeline pipeline, Survey survey, SurveySaver saver, string device, Work work)
    {
        survey.RequireLiveTraces();
        PanelWindow[] windows = [.. survey.Windows().Where(window => pipeline.Masks || NeedsWork(survey, window))];
        using var chain =
            windows.Length == 0 ? null : new FittedChain(pipeline, device, windows.Length, windows.Max(window => window.Size), work);
        saver.Begin(work);
        static long Core(PanelWindow window) => (long)window.Lines.CoreCount * window.Traces.CoreCount * window.Samples.CoreCount;
        var meter = work.Start(pipeline.Restores ? "Restoring" : "Processing", windows.Sum(Core), "samples");
        chain?.Run(
            windows.Length,
            i => SeismicPanel.Of(survey.Read(windows[i]), survey.StatesOf(windows[i]), windows[i]),
            (i, row) =>
            {
                saver.Write(row);
                meter.Advance(Core(windows[i]));
            }
        );
        var result = saver.Commit(work);
        return pipeline.Restores ? result with { Warnings = [.. Gaps.Warnings(survey, saver.States), .. result.Warnings] } : result;
    }

    private static bool NeedsWork(Survey survey, PanelWindow window) =>
        survey.Geometry.Grids[window.Grid].Duplicates is not null
        || survey
            .StatesOf(window)
            .Index()
            .Any(trace => trace.Item is TraceState.Missing or TraceState.Damaged && window.CoreHolds(trace.Index));
}
