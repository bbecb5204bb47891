using System.Numerics;
using SeisOnnx.Geometry;
using SeisOnnx.Numerics;

namespace SeisOnnx.Multiples;

/// <summary>Finds a 2D marine line in a file's headers, in whichever order its traces are, or says why it is none.</summary>
internal sealed class LineGeometry
{
    // Beyond this many receiver spacings, and a quarter of the spread, a shot says little of the midpoints between it and the next.
    private const int WidestShotStep = 8;

    private readonly PlacedSurvey _placed;
    private readonly Stations[] _stations;
    private readonly PrincipalAxis _axis;

    // Each shot's traces in order of offset, and the shots in order along the line.
    private readonly int[][] _shots;

    public LineGeometry(PlacedSurvey placed)
    {
        _placed = placed;
        _stations = placed.Stations;
        _axis = PrincipalAxis.Of([.. placed.Traces.SelectMany(i => (Complex[])[_stations[i].Source, _stations[i].Receiver])]);
        _shots =
        [
            .. placed
                .Traces.GroupBy(i => _stations[i].Source)
                .OrderBy(shot => Turned(shot.Key).Real)
                .Select(shot => shot.OrderBy(Offset).ToArray()),
        ];
    }

    /// <summary>Why no shot can be predicted from its neighbours, as the end of a sentence about the file; or null.</summary>
    public string? Obstacle =>
        _placed.Survey.Geometry.Kind == GeometryKind.Prestack3D ? "is a 3D survey"
        : _placed.LacksSources ? "has no usable coordinates or CDP numbers to place its shots"
        : _shots.Length == 1 ? "holds a single gather"
        : _shots.Length < 4 ? $"holds only {_shots.Length} shots"
        : _placed.Traces.Length < 4 * _shots.Length ? $"has {_placed.Traces.Length:N0} traces at {_shots.Length:N0} source positions"
        : !LieAlongALine() ? "is a 3D survey: its sources or receivers do not lie along one line"
        : null;

    /// <summary>The line, and the survey with one gather for each of its shots.</summary>
    /// <exception cref="InputException">The survey is no line.</exception>
    public static (MarineLine Line, Survey Shots) Of(Survey survey) => new LineGeometry(new(survey)).Arrange();

    /// <summary>Why a line's shots would predict each other badly, and at great cost, in the same form as an obstacle; or null.</summary>
    public static string? Weakness(MarineLine line)
    {
        double step = Statistics.Median(line.Shots.Skip(1).Zip(line.Shots, (next, last) => next.Position - last.Position));
        double spread = Statistics.Median(line.Shots.Select(shot => shot.Offsets[^1] - shot.Offsets[0]));
        double offsets = line.Shots.Max(shot => shot.Offsets[^1]) - line.Shots.Min(shot => shot.Offsets[0]);
        return step > Math.Max(WidestShotStep * line.Spacing, spread / 4) ? $"has shots {step:N0} m apart, too far to predict each other"
            : spread < offsets / 4 ? "holds only a few of each shot's traces"
            : null;
    }

    /// <exception cref="InputException">There is an <see cref="Obstacle"/>.</exception>
    public (MarineLine Line, Survey Shots) Arrange()
    {
        if (Obstacle is { } obstacle)
        {
            throw new InputException(
                $"{_placed.Survey.Path} {obstacle}. This method predicts multiples from the neighbouring shots of one 2D line. "
                    + "Give it such a line, or use 'demultiple --method srme', which can also work within each gather."
            );
        }
        var keys = _placed.Survey.Index.Keys;
        var (line, shots) = _placed.Arrange(Array.ConvertAll(_shots, traces => ($"shot {keys[traces[0]].Shot}", traces)), Offset, shot =>
            _axis.AlongAndAcross(_stations[_shots[shot][0]].Source).Real
        );
        return line.Spacing > 0
            ? (line, shots)
            : throw _placed.Fault("has several traces at each receiver position", ", with one trace for each: keep the hydrophone's");
    }

    // As if the line ran along x.
    private Complex Turned(Complex vector) => vector * Complex.Conjugate(_axis.Direction);

    private double Offset(int trace)
    {
        var vector = Turned(_stations[trace].Offset);
        return Math.CopySign(vector.Magnitude, vector.Real);
    }

    private bool LieAlongALine()
    {
        // Along one streamer, a receiver is about as far from the next as their offsets differ. Feathering does not change that.
        bool IsAstray(TracePair pair) =>
            (_stations[pair.Second].Receiver - _stations[pair.First].Receiver).Magnitude
            > 2 * Math.Abs(Offset(pair.Second) - Offset(pair.First)) + 1;
        bool IsAside(TracePair pair)
        {
            var step = Turned(_stations[pair.Second].Source - _stations[pair.First].Source);
            return Math.Abs(step.Imaginary) > step.Real + 1;
        }
        int astray = _shots.SelectMany(NeighbourMisfit.Neighbours).Count(IsAstray);
        int aside = NeighbourMisfit.Neighbours(Array.ConvertAll(_shots, traces => traces[0])).Count(IsAside);
        return astray <= _placed.Traces.Length / 5 && aside <= _shots.Length / 5;
    }
}
