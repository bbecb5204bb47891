using System.Numerics;
using SeisOnnx.Geometry;
using SeisOnnx.Interpolation;
using SeisOnnx.Numerics;

namespace SeisOnnx.Multiples;

/// <summary>Finds a 2D marine line in a file's headers, in whichever order its traces are, or says what the file lacks.</summary>
internal sealed class LineGeometry
{
    private const string Needed = "Demultiple needs the shot records of one 2D marine line, before stack and NMO";
    private const string OneLine = ": extract one source and one streamer of a sail line";

    private readonly Survey _survey;
    private readonly Stations[] _stations;
    private readonly int[] _strays;
    private readonly int[] _placed;
    private readonly Complex _middle;

    // Turns the line to run along x.
    private readonly Complex _turn;

    private LineGeometry(Survey survey)
    {
        _survey = survey;
        if (survey.File.Layout.HeaderBytes == 0)
        {
            throw Fault("is a NumPy array, which has no coordinates or offsets", ", as SEG-Y or SU with source and receiver coordinates");
        }
        if (survey.Geometry.Kind is GeometryKind.Cube or GeometryKind.Prestack3D)
        {
            throw Fault($"is a 3D survey ({survey.Description})", OneLine);
        }
        _stations = survey.Table.Stations;
        bool HasPlace(int i) => survey.Index.IsLive(i) || (survey.Table.Roles[i] == TraceRole.Seismic && _stations[i] != default);
        int[] placed = [.. Enumerable.Range(0, survey.Traces).Where(HasPlace)];
        RequirePositions(placed);
        // One wild coordinate would stretch the grid, whose cost is the cube of its length.
        _strays = Array.FindAll(placed, trace => survey.Table.Strays[trace]);
        _placed = [.. placed.Except(_strays)];

        // The line's direction is the principal axis of its stations.
        var axis = PrincipalAxis.Of([.. _placed.SelectMany(i => (Complex[])[_stations[i].Source, _stations[i].Receiver])]);
        _middle = axis.Centre;
        _turn = Complex.Conjugate(axis.Direction);
    }

    /// <summary>The line, and the survey with one gather for each of its shots.</summary>
    public static (MarineLine Line, Survey Shots) Of(Survey survey) => new LineGeometry(survey).Arrange();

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

    private (MarineLine Line, Survey Shots) Arrange()
    {
        int[][] gathers =
        [
            .. _placed
                .GroupBy(i => _stations[i].Source)
                .OrderBy(shot => (shot.Key * _turn).Real)
                .Select(shot => shot.OrderBy(Offset).ToArray()),
        ];
        RequireShots(gathers);
        TraceGrid[] grids = [.. gathers.Select(traces => TraceGrid.Line($"shot {_survey.Index.Keys[traces[0]].Shot}", traces))];
        var geometry = new SurveyGeometry(GeometryKind.Gathers, grids, _survey.Description) { Regrouped = _strays.Length > 0 };
        var shots = _survey.Arranged(geometry, commonTime: true);
        LineShot Shot(int[] traces, int number) =>
            new(
                ((_stations[traces[0]].Source - _middle) * _turn).Real,
                Array.ConvertAll(traces, Offset),
                Array.ConvertAll(traces, _survey.Index.IsLive),
                () => Read(shots, number)
            );
        var line = new MarineLine([.. gathers.Select(Shot)], shots.Whole(0).Samples.Count, _survey.RequireInterval(), DelayOf(shots))
        {
            Warnings = _strays.Length == 0 ? [] : [StrayWarning()],
        };
        if (!LieAlongALine(gathers))
        {
            throw Fault("is a 3D survey: its sources or receivers do not lie along one line", OneLine);
        }
        return line.Spacing > 0
            ? (line, shots)
            : throw Fault("has several traces at each receiver position", ", with one trace for each: keep the hydrophone's");
    }

    private InputException Fault(string cause, string remedy = "") => new($"{_survey.Path} {cause}. {Needed}{remedy}.");

    private string StrayWarning() =>
        $"{StrayStations.InWords(_survey.Path, _strays)} They are left out, and keep their multiples. Correct their coordinates or offsets.";

    private double Offset(int trace) => _stations[trace].Offset * _turn is var vector ? Math.CopySign(vector.Magnitude, vector.Real) : 0;

    private void RequirePositions(int[] placed)
    {
        bool sourceless = placed.All(i => _stations[i].Source == default) && _survey.Geometry.Grids.Count > 1;
        if (!sourceless && placed.Any(i => _stations[i].Source != _stations[i].Receiver))
        {
            return;
        }
        var keys = _survey.Index.Keys;
        bool stacked =
            _survey.Geometry.Kind == GeometryKind.Section
            && keys.All(key => key.Offset == keys[0].Offset)
            && keys.DistinctBy(key => key.Cdp).Count() > keys.Length / 2;
        throw stacked
            ? Fault("looks like a stacked section: every trace has its own CDP, and no offset")
            : Fault(
                "has no usable coordinates or offsets",
                ", with source and receiver coordinates (bytes 73 to 88), or with offsets (byte 37) and CDP numbers (byte 21)"
            );
    }

    private void RequireShots(int[][] gathers)
    {
        if (gathers.Length < 4)
        {
            throw Fault(
                gathers.Length == 1 ? "holds a single gather" : $"holds only {gathers.Length} shots",
                ": multiples are predicted from the neighbouring shots"
            );
        }
        if (_placed.Length < 4 * gathers.Length)
        {
            throw Fault(
                $"has {_placed.Length:N0} traces at {gathers.Length:N0} source positions, as a stacked section or a single gather does"
            );
        }
    }

    private bool LieAlongALine(int[][] gathers)
    {
        // Along one streamer, a receiver is about as far from the next as their offsets differ. Feathering does not change that.
        bool IsAstray(TracePair pair) =>
            (_stations[pair.Second].Receiver - _stations[pair.First].Receiver).Magnitude
            > 2 * Math.Abs(Offset(pair.Second) - Offset(pair.First)) + 1;
        bool IsAside(TracePair pair) =>
            (_stations[pair.Second].Source - _stations[pair.First].Source) * _turn is var step && Math.Abs(step.Imaginary) > step.Real + 1;
        int astray = gathers.SelectMany(NeighbourMisfit.Neighbours).Count(IsAstray);
        int aside = NeighbourMisfit.Neighbours(Array.ConvertAll(gathers, traces => traces[0])).Count(IsAside);
        return astray <= _placed.Length / 5 && aside <= gathers.Length / 5;
    }

    // The time of the first sample of the shots' common axis, in samples.
    private double DelayOf(Survey shots)
    {
        var table = _survey.Table;
        double first = table.DelayOf(_placed.FirstOrDefault(_survey.Index.IsLive));
        bool agree = shots.Corrections.Shifts is not null || _placed.All(i => !_survey.Index.IsLive(i) || table.DelayOf(i) == first);
        double delay = (shots.Corrections.Shifts?.Origin ?? first) / _survey.RequireInterval();
        double longest = 10.0 * _survey.Samples;
        return agree && delay > -_survey.Samples / 2.0 && delay < longest && shots.Whole(0).Samples.Count < longest
            ? delay
            : throw new InputException(
                $"{_survey.Path} has recording delays (byte 109) that do not fit its samples or dwarf the record. "
                    + "Pad every trace back to time zero."
            );
    }
}
