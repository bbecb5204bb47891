using System.Text.Json.Nodes;
using SeisOnnx.ML.Steps;
using SeisOnnx.Pairs;
using SeisOnnx.Reports;

namespace SeisOnnx.ML.Operations;

/// <summary>Names the parts of a survey that are unlike what a model learnt from.</summary>
internal sealed class ApplyReport : StepReport
{
    private const int MostNamed = 5;

    private readonly string _path;
    private readonly string _model;
    private readonly int _panels;
    private readonly (string Place, string Difference)[] _unlike;

    public ApplyReport(FinishedPass done, string model, FamiliarData? familiar)
    {
        var survey = done.Plan.Survey;
        _path = survey.Path;
        _model = model;
        _panels = done.Notes.Count;
        var gathers = new Lazy<GatherNumbers>(() => GatherNumbers.In(survey));
        string PlaceOf(int trace) =>
            survey.Geometry.Grids is not [{ IsCube: false }] && gathers.Value.Of(trace) is { } number
                ? $"{gathers.Value.Name} {number}"
                : $"trace {trace + 1} on";
        _unlike =
        [
            .. from note in done.Notes
            orderby note.Trace, note.Measures![0]
            let difference = familiar?.Difference(new(note.Measures![0], note.Measures[1], note.Measures[2]))
            where difference is not null
            select (PlaceOf(note.Trace), difference),
        ];
    }

    public override IEnumerable<string> Warnings =>
        from kind in _unlike.GroupBy(panel => panel.Difference, panel => panel.Place)
        let places = kind.Distinct().ToArray()
        let more = places.Length > MostNamed ? $" and {places.Length - MostNamed:N0} more" : ""
        select $"{_path} has {kind.Key} than {_model} learnt from in {kind.Count():N0} of {_panels:N0} panels: {string.Join(", ", places.Take(MostNamed))}{more}. "
            + "The expected SNR does not hold there. Add examples from those places, and learn again.";

    public override void Describe(Result result) =>
        result.Add(
            "Unfamiliar",
            _unlike.Length == 0
                ? "no panel is unlike the examples in frequency, coherence or amplitude"
                : $"{_unlike.Length:N0} of {_panels:N0} panels are unlike the examples",
            ("unfamiliarPanels", _unlike.Length),
            ("unfamiliar", new JsonArray([.. _unlike.Select(panel => panel.Place).Distinct().Select(place => JsonValue.Create(place))]))
        );
}
