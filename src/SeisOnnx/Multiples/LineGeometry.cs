using System.Numerics;
using SeisOnnx.Geometry;
using SeisOnnx.Interpolation;

namespace SeisOnnx.Multiples;

/// <summary>Finds a 2D marine line in a file's headers, in whichever order its traces are, or says what the file lacks.</summary>
internal static class LineGeometry
{
    private const string Needed = "Demultiple needs the shot records of one 2D marine line, before stack and NMO";

    /// <summary>The line, and the survey with one gather for each of its shots.</summary>
    public static (MarineLine Line, Survey Shots) Of(Survey survey)
    {
        InputException Fault(string cause, string remedy = "") => new($"{survey.Path} {cause}. {Needed}{remedy}.");
        if (survey.File.Layout.HeaderBytes == 0)
        {
            throw Fault("is a NumPy array, which has no coordinates or offsets", ", as SEG-Y or SU with source and receiver coordinates");
        }
        if (survey.Geometry.Kind is GeometryKind.Cube or GeometryKind.Prestack3D)
        {
            throw Fault($"is a 3D survey ({survey.Description})", ": extract one source and one streamer of a sail line");
        }
        var stations = survey.Table.Stations;
        int[] placed =
        [
            .. Enumerable.Range(0, survey.Traces).Where(i => survey.Index.States[i] != TraceState.Missing || stations[i] != default),
        ];
        if (
            placed.All(i => stations[i].Source == stations[i].Receiver)
            || placed.All(i => stations[i].Source == default) && survey.Geometry.Grids.Count > 1
        )
        {
            throw survey.Geometry.Kind == GeometryKind.Section
            && survey.Index.Keys.All(key => key.Offset == survey.Index.Keys[0].Offset)
            && survey.Index.Keys.DistinctBy(key => key.Cdp).Count() > survey.Traces / 2
                ? Fault("looks like a stacked section: every trace has its own CDP, and no offset")
                : Fault(
                    "has no usable coordinates or offsets",
                    ", with source and receiver coordinates (bytes 73 to 88), or with offsets (byte 37) and CDP numbers (byte 21)"
                );
        }

        // The line's direction is the principal axis of its stations.
        Complex middle = placed.Aggregate(Complex.Zero, (sum, i) => sum + stations[i].Source + stations[i].Receiver) / (2 * placed.Length),
            moment = placed.Aggregate(Complex.Zero, (sum, i) =>
                sum + Square(stations[i].Source - middle) + Square(stations[i].Receiver - middle)
            ),
            turn = Complex.FromPolarCoordinates(1, -moment.Phase / 2);
        double Offset(int i) =>
            (stations[i].Receiver - stations[i].Source) * turn is var vector ? Math.CopySign(vector.Magnitude, vector.Real) : 0;
        int[][] gathers =
        [
            .. placed
                .GroupBy(i => stations[i].Source)
                .OrderBy(shot => (shot.Key * turn).Real)
                .Select(shot => shot.OrderBy(Offset).ToArray()),
        ];
        if (gathers.Length < 4)
        {
            throw Fault(
                gathers.Length == 1 ? "holds a single gather" : $"holds only {gathers.Length} shots",
                ": multiples are predicted from the neighbouring shots"
            );
        }
        if (placed.Length < 4 * gathers.Length)
        {
            throw Fault(
                $"has {placed.Length:N0} traces at {gathers.Length:N0} source positions, as a stacked section or a single gather does"
            );
        }

        var shots = survey.Arranged(
            new SurveyGeometry(
                GeometryKind.Gathers,
                [
                    .. gathers.Select(traces => new TraceGrid($"shot {survey.Index.Keys[traces[0]].Shot}", 1, traces.Length, traces[0])
                    {
                        Cells = traces,
                    }),
                ],
                survey.Description
            )
        );
        var line = new MarineLine(
            [
                .. gathers.Select(
                    (traces, n) =>
                        new LineShot(
                            ((stations[traces[0]].Source - middle) * turn).Real,
                            Array.ConvertAll(traces, Offset),
                            Array.ConvertAll(traces, i => survey.Index.States[i].HasData()),
                            () => Read(shots, n)
                        )
                ),
            ],
            survey.Samples,
            survey.RequireInterval(),
            DelayOf(survey, placed.First(i => survey.Index.States[i].HasData())) / survey.RequireInterval()
        );
        // Along one streamer, a receiver is about as far from the next as their offsets differ. Feathering does not change that.
        int astray = gathers.Sum(traces =>
                traces
                    .Skip(1)
                    .Where(
                        (i, before) =>
                            (stations[i].Receiver - stations[traces[before]].Receiver).Magnitude
                            > 2 * Math.Abs(Offset(i) - Offset(traces[before])) + 1
                    )
                    .Count()
            ),
            aside = gathers
                .Skip(1)
                .Where(
                    (traces, before) =>
                        (stations[traces[0]].Source - stations[gathers[before][0]].Source) * turn is var step
                        && Math.Abs(step.Imaginary) > step.Real + 1
                )
                .Count();
        return astray > placed.Length / 5 || aside > gathers.Length / 5
                ? throw Fault(
                    "is a 3D survey: its sources or receivers do not lie along one line",
                    ": extract one source and one streamer of a sail line"
                )
            : !(line.Spacing > 0)
                ? throw Fault("has several traces at each receiver position", ", with one trace for each: keep the hydrophone's")
            : (line, shots);
    }

    private static Complex Square(Complex value) => value * value;

    private static Panel Read(Survey shots, int shot)
    {
        var (traces, states) = (shots.Read(shots.Whole(shot)), shots.StatesOf(shots.Whole(shot)));
        StraySamples.Fill(
            traces,
            Array.ConvertAll(states, TraceStates.HasData),
            Enumerable.Range(0, states.Length).Where(i => states[i] == TraceState.Damaged)
        );
        return traces;
    }

    // In seconds.
    private static double DelayOf(Survey survey, int trace)
    {
        double delay = survey.File.DelayMilliseconds(trace) / 1000;
        int other = Enumerable
            .Range(0, 64)
            .Select(i => (int)((long)i * survey.Traces / 64))
            .FirstOrDefault(i => survey.Index.States[i].HasData() && survey.File.DelayMilliseconds(i) / 1000 != delay, -1);
        return
            other < 0
            && delay / survey.RequireInterval() is var samples
            && samples > -survey.Samples / 2.0
            && samples < 10.0 * survey.Samples
            ? delay
            : throw new InputException(
                $"{survey.Path} has recording delays (byte 109) that differ between traces or dwarf the record. Pad every trace back to time zero."
            );
    }
}
