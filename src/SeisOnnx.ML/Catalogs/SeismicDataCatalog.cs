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
        return RowSaver.Save(rows, plan, path, format, work ?? new Work());
    }
}
