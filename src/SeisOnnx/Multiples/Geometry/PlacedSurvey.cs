using SeisOnnx.Geometry;
using SeisOnnx.Interpolation;

namespace SeisOnnx.Multiples;

/// <summary>A prestack survey's traces that have sound positions, from which a line or a list of gathers is made.</summary>
internal sealed class PlacedSurvey
{
    private const string Needed = "Demultiple needs prestack marine data, as shots or CMP gathers";

    private readonly int[] _strays;

    /// <exception cref="InputException">It has no offsets.</exception>
    public PlacedSurvey(Survey survey)
    {
        Survey = survey;
        if (survey.File.Layout.HeaderBytes == 0)
        {
            throw Fault("is a NumPy array, which has no coordinates or offsets", ", in SEG-Y or SU with source and receiver coordinates");
        }
        if (!HasOffsets(survey))
        {
            throw WithoutOffsets();
        }
        bool HasPlace(int i) => survey.Index.IsLive(i) || (survey.Table.Roles[i] == TraceRole.Seismic && Stations[i] != default);
        int[] placed = [.. Enumerable.Range(0, survey.Traces).Where(HasPlace)];
        // One wild coordinate would stretch the grid, whose cost is the cube of its length.
        _strays = Array.FindAll(placed, trace => survey.Table.Strays[trace]);
        Traces = Array.FindAll(placed, trace => !survey.Table.Strays[trace]);
    }

    public Survey Survey { get; }

    /// <summary>Of every trace of the file.</summary>
    public Stations[] Stations => Survey.Table.Stations;

    public int[] Traces { get; }

    /// <summary>Whether the headers give offsets alone, and do not tell where one shot lies from the next.</summary>
    public bool LacksSources => Survey.Geometry.Grids.Count > 1 && Traces.All(i => Stations[i].Source == default);

    public static bool HasOffsets(Survey survey) =>
        survey.File.Layout.HeaderBytes > 0
        && survey.Geometry.Kind != GeometryKind.Cube
        && Enumerable.Range(0, survey.Traces).Any(i => survey.Index.IsLive(i) && survey.Table.Stations[i].Offset != default);

    public InputException Fault(string cause, string remedy = "") => new($"{Survey.Path} {cause}. {Needed}{remedy}.");

    /// <summary>Some gathers as the shots of a line, and the survey with one grid for each, all on one time axis.</summary>
    /// <param name="gathers">Each one's name and traces, in order of offset.</param>
    /// <param name="offset">A trace's signed offset.</param>
    /// <param name="position">A gather's place along the line, by its number.</param>
    public (MarineLine Line, Survey Shots) Arrange(
        IReadOnlyList<(string Name, int[] Traces)> gathers,
        Func<int, double> offset,
        Func<int, double> position
    )
    {
        TraceGrid[] grids = [.. gathers.Select(gather => TraceGrid.Line(gather.Name, gather.Traces))];
        var geometry = new SurveyGeometry(GeometryKind.Gathers, grids, Survey.Description) { Regrouped = _strays.Length > 0 };
        var shots = Survey.Arranged(geometry, commonTime: true);
        LineShot Shot(int number)
        {
            int[] traces = gathers[number].Traces;
            return new(position(number), [.. traces.Select(offset)], Array.ConvertAll(traces, Survey.Index.IsLive), () =>
                Read(shots, number)
            );
        }
        LineShot[] all = [.. Enumerable.Range(0, gathers.Count).Select(Shot)];
        var line = new MarineLine(all, shots.Whole(0).Samples.Count, Survey.RequireInterval(), DelayOf(shots))
        {
            Warnings = _strays.Length == 0 ? [] : [StrayWarning()],
        };
        return (line, shots);
    }

    private static Panel Read(Survey shots, int shot)
    {
        var traces = shots.Read(shots.Whole(shot));
        var states = shots.StatesOf(shots.Whole(shot));
        StraySamples.Fill(
            traces,
            Array.ConvertAll(states, TraceStates.HasData),
            Enumerable.Range(0, states.Length).Where(i => states[i] == TraceState.Damaged)
        );
        return traces;
    }

    private InputException WithoutOffsets()
    {
        var keys = Survey.Index.Keys;
        if (Survey.Geometry.Kind == GeometryKind.Cube)
        {
            return Fault($"is a 3D survey after stack ({Survey.Description})");
        }
        bool stacked =
            Survey.Geometry.Kind == GeometryKind.Section
            && keys.All(key => key.Offset == keys[0].Offset)
            && keys.DistinctBy(key => key.Cdp).Count() > keys.Length / 2;
        return stacked
            ? Fault("looks like a stacked section: every trace has its own CDP, and no offset")
            : Fault("has no usable coordinates or offsets", ", with source and receiver coordinates (bytes 73 to 88) or offsets (byte 37)");
    }

    private string StrayWarning() =>
        $"{StrayStations.InWords(Survey.Path, _strays)} They are left out, and keep their multiples. Correct their coordinates or offsets.";

    // The time of the first sample of the shots' common axis, in samples.
    private double DelayOf(Survey shots)
    {
        var table = Survey.Table;
        double first = table.DelayOf(Traces.FirstOrDefault(Survey.Index.IsLive));
        bool agree = shots.Corrections.Shifts is not null || Traces.All(i => !Survey.Index.IsLive(i) || table.DelayOf(i) == first);
        double delay = (shots.Corrections.Shifts?.Origin ?? first) / Survey.RequireInterval();
        double longest = 10.0 * Survey.Samples;
        return agree && delay > -Survey.Samples / 2.0 && delay < longest && shots.Whole(0).Samples.Count < longest
            ? delay
            : throw new InputException(
                $"{Survey.Path} has recording delays (byte 109) that do not fit its samples or dwarf the record. "
                    + "Pad every trace back to time zero."
            );
    }
}
