using Microsoft.ML;
using SeisOnnx.Files;
using SeisOnnx.ML.Data;
using SeisOnnx.ML.Operations;
using SeisOnnx.ML.Steps;

namespace SeisOnnx.ML;

/// <summary>Loads and saves seismic files as rows of <see cref="SeismicPanel"/>.</summary>
public static class SeismicDataCatalog
{
    /// <summary>A lazy view of a SEG-Y, SU or NumPy file. The file stays open as long as the view is in use.</summary>
    public static IDataView LoadFromSegy(this DataOperationsCatalog catalog, string path, ReadOptions? options = null, Work? work = null) =>
        catalog.LoadFromSurvey(Survey.Open(path, options, work));

    /// <summary>A lazy view of an open survey. Each row is a bounded panel, so memory does not grow with the file.</summary>
    public static IDataView LoadFromSurvey(this DataOperationsCatalog catalog, Survey survey) =>
        PanelView.Of(survey, [.. survey.Windows()], PanelView.PanelSchema);

    /// <summary>The same rows as <see cref="SurveyPanel"/>s, with their sample interval, delay and positions. A stage with a setting in Hz needs these.</summary>
    public static IDataView LoadWithGeometry(this DataOperationsCatalog catalog, Survey survey) =>
        PanelView.Of(survey, [.. survey.Windows()], PanelView.SurveySchema);

    /// <summary>Writes a copy of a survey in which the traces that the rows restored or removed are replaced. The extension of the path names the container.</summary>
    /// <param name="catalog">The catalog.</param>
    /// <param name="rows">Rows that were loaded from <paramref name="source"/> and transformed.</param>
    /// <param name="source">The survey whose headers and recorded traces are kept.</param>
    /// <param name="path">The file to write. It appears whole or not at all.</param>
    /// <param name="format">Its sample format, such as "ieee", if not the source's.</param>
    /// <param name="work">Threads, progress and cancellation.</param>
    /// <exception cref="InputException">A row was not loaded from this survey, so its place is unknown.</exception>
    public static ProcessingResult SaveAsSegy(
        this DataOperationsCatalog catalog,
        IDataView rows,
        Survey source,
        string path,
        string? format = null,
        Work? work = null
    )
    {
        // Rows of a marine line are numbered by its shots, whatever the order of the file.
        bool byShot = rows.Schema.GetColumnOrNull(PanelView.ShotColumn) is not null;
        var plan = byShot ? MarinePlan.Of(source) : RowPlan.Panels(source);
        return Save(rows, plan, path, format, work ?? new Work());
    }

    internal static ProcessingResult Save(IDataView rows, RowPlan plan, string path, string? format, Work work)
    {
        using var saver = plan.OpenSaver(path, format);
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
                    + $"Load the rows with {nameof(LoadFromSurvey)}. To save arrays of your own, make them a survey with "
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
