using Microsoft.ML;
using SeisOnnx.ML.Data;

namespace SeisOnnx.ML.Steps;

/// <summary>Writes the rows that an app has transformed back into a copy of their survey.</summary>
internal static class RowSaver
{
    public static ProcessingResult Save(IDataView rows, RowPlan plan, string path, string? format, Work work)
    {
        using var saver = plan.OpenSaver(new(path, format));
        saver.Begin(work);
        var meter = work.Start("Processing", plan.Windows.Count, "panels");
        using (Stages.StageWork.Use(work))
        {
            foreach (var (number, row) in RowReader.Read(rows).Index())
            {
                work.Cancellation.ThrowIfCancellationRequested();
                RequirePlace(row.Panel, number, plan.Survey);
                saver.Write(row.Panel.ToWindow(), plan.PatchOf(row));
                meter.Advance(1);
            }
        }
        return saver.Commit(work);
    }

    // Only its window tells which traces a row holds. A row without one can only be all of a survey that is one gather, as it is stored.
    private static void RequirePlace(SeismicPanel row, int number, Survey survey)
    {
        var grids = survey.Geometry.Grids;
        var panel = row.ToPanel();
        var window = row.ToWindow();
        bool fits =
            (uint)window.Grid < grids.Count
            && window.GridSize == (grids[window.Grid].Lines, grids[window.Grid].Traces)
            && (window.Lines.Count, window.Traces.Count, window.Samples.Count) == (panel.Lines, panel.Traces, panel.Samples);
        bool isWhole = number == 0 && grids.Count == 1 && panel.Samples == survey.Samples && survey.Corrections.AreNone;
        if (row.Window.Length == 0 && !(fits && isWhole))
        {
            throw new InputException(
                $"Row {number + 1:N0} was made in memory, so nothing says which traces of {survey.Path} it holds. "
                    + $"Load the rows with LoadFromSurvey. To save arrays of your own, make them a survey with "
                    + $"{nameof(SurveyArrays)}.{nameof(SurveyArrays.ToSurvey)}, and load the rows from that."
            );
        }
        if (!fits)
        {
            throw new InputException(
                $"Row {number + 1:N0} does not fit {survey.Path}, which holds {survey.Description}. Save rows with the survey that they were loaded from."
            );
        }
    }
}
