using SeisOnnx.Files;
using SeisOnnx.Geometry;
using SeisOnnx.ML.Data;

namespace SeisOnnx.ML.Steps;

/// <summary>How a survey is cut into rows, and how their results make an output. Parts number their items by it, so it never changes.</summary>
/// <param name="Survey">The survey, arranged as the rows are.</param>
/// <param name="Windows">One for each row.</param>
internal record RowPlan(Survey Survey, IReadOnlyList<PanelWindow> Windows)
{
    /// <summary>What parts and messages call its rows.</summary>
    public virtual string Unit => "panels";

    /// <summary>Whether a pass that only fills missing traces leaves out the windows that have none.</summary>
    public virtual bool SkipsCompletePanels => true;

    /// <summary>The survey as the output's headers and shape follow it, which rows that overlap do not show.</summary>
    public virtual Survey Saved => Survey;

    /// <summary>The file that the output is a patched copy of. Unless it is the survey's own, it has new traces, which are blank.</summary>
    public virtual TraceFile Template => Saved.File;

    /// <summary>What it adds to the parts' identity, by names that a user would know.</summary>
    public virtual IEnumerable<KeyValuePair<string, string>> Identity => [];

    /// <summary>Bounded panels of the sections, gathers or cubes that the headers show.</summary>
    public static RowPlan Panels(Survey survey) => new(survey, [.. survey.Windows()]);

    /// <summary>Each gather whole.</summary>
    public static RowPlan Gathers(Survey survey) => new(survey, [.. survey.Geometry.Grids.Select((_, grid) => survey.Whole(grid))]);

    /// <summary>Reads one row. Any thread may call it.</summary>
    public virtual SurveyPanel Row(PanelWindow window) => SurveyPanel.Of(Survey, window);

    /// <summary>The output's traces that a row may change.</summary>
    public virtual IEnumerable<int> TracesOf(PanelWindow window) =>
        Survey
            .TracesOf(window)
            .Where((trace, place) => trace >= 0 && window.CoreHolds(place))
            .Concat(Survey.Geometry.Grids[window.Grid].Duplicates?.SelectMany(twins => twins) ?? []);

    /// <summary>The numbers of the output's gathers.</summary>
    public virtual GatherNumbers NumberGathers() => GatherNumbers.In(Saved);

    /// <summary>What a processed row changes in the output.</summary>
    public virtual PanelPatch PatchOf(ResultRow row) => PanelPatch.Of(Survey, row);

    /// <summary>A patch as a part keeps it.</summary>
    public virtual byte[] Pack(PanelPatch patch) => patch.ToBytes();

    public virtual PanelPatch Unpack(PanelWindow window, byte[] bytes) => PanelPatch.Parse(bytes);

    /// <summary>Names the gaps that a pass over these rows could not restore, given the state of each trace after it.</summary>
    public virtual IEnumerable<string> GapWarnings(TraceState[] outcome) => Survey.GapWarnings(outcome);

    public SurveySaver OpenSaver(OutputRequest output) => new(Saved, Template, output);
}
