using SeisOnnx.Signal;

namespace SeisOnnx.Multiples;

/// <summary>What field data needs around a line's prediction: its sea floor and its band before, and a freer match after.</summary>
/// <param name="recorded">The line.</param>
/// <param name="floor">Its sea floor.</param>
/// <param name="highestHertz">Where its band ends.</param>
internal sealed class FieldLine(MarineLine recorded, SeaFloor floor, double highestHertz)
{
    // From this ResidualRatio on, the model's errors are those of field data, which the line's cautious matching leaves.
    private static readonly double FieldLeftover = double.Parse(Environment.GetEnvironmentVariable("FL") ?? "0.3");

    // An aperture is at least this many stations, and otherwise three times the longest offset. More would only grid empty places.
    private const int LeastAperture = 192;

    private readonly int _factor = SignalBand.Decimation(highestHertz, recorded.Interval);

    /// <summary>The line to predict from: without wild samples, and sampled no finer than its band needs.</summary>
    public MarineLine Line => field ??= Prepare();

    /// <summary>Turns one shot's multiples, as they were predicted from <see cref="Line"/>, into those of the recorded shot.</summary>
    /// <param name="number">The shot's.</param>
    /// <param name="multiples">They may be changed.</param>
    /// <param name="period">Of the dominant frequency, in their samples.</param>
    public Panel Finish(int number, Panel multiples, double period)
    {
        var shot = Line.Shots[number];
        void Protect(Panel traces) =>
            floor.KeepAfterFirstMultiple(traces, i => shot.Offsets[i], Line.Delay * Line.Interval, Line.Interval, period * Line.Interval);
        Protect(multiples);
        var data = shot.Read().Keep(shot.Live);
        int power = Amplitudes.Normalize(data, shot.Live);
        multiples.Keep(shot.Live).Values.CopyTo(multiples.Values, 0);
        Amplitudes.Scale(multiples.Values, -power);
        double leftover = ResidualRatio.Of(data.Minus(multiples), multiples, shot.Live);
        if (leftover > FieldLeftover)
        {
            var trust = AdaptiveSubtraction.Recorded(data);
            Protect(trust);
            var subtraction = new AdaptiveSubtraction(data, trust, period);
            multiples = subtraction.MatchLocally(
                Environment.GetEnvironmentVariable("FW") is null ? multiples : subtraction.MatchWhole(multiples, multiples)
            );
        }
        if (Environment.GetEnvironmentVariable("FD") is not null && number % 8 == 0)
            Console.Error.WriteLine($"LEFT {number} {leftover:F2} {ResidualRatio.Of(data.Minus(multiples), multiples, shot.Live):F2}");
        Amplitudes.Scale(multiples.Values, power);
        return _factor == 1 ? multiples : SignalBand.Refine(multiples, _factor, recorded.Samples);
    }

    private MarineLine Prepare()
    {
        Panel Read(LineShot shot)
        {
            var traces = shot.Read();
            WildSamples.Remove(traces, shot.Live);
            return _factor == 1 ? traces : SignalBand.Coarsen(traces, _factor);
        }
        double longest = recorded.Shots.Max(shot => shot.Offsets.Max(Math.Abs)) / recorded.Spacing;
        return recorded with
        {
            Shots = [.. recorded.Shots.Select(shot => shot with { Read = () => Read(shot) })],
            Samples = (recorded.Samples + _factor - 1) / _factor,
            Interval = recorded.Interval * _factor,
            Delay = recorded.Delay / _factor,
            SeaFloor = floor,
            MostStations = (int)Math.Clamp(3 * longest, LeastAperture, int.MaxValue),
        };
    }
}
