using SeisOnnx.Signal;

namespace SeisOnnx.Multiples;

/// <summary>What field data needs around a line's prediction: its sea floor and its band before, and a freer match after.</summary>
/// <param name="recorded">The line.</param>
/// <param name="floor">Its sea floor.</param>
/// <param name="highestHertz">Where its band ends.</param>
internal sealed class FieldLine(MarineLine recorded, SeaFloor floor, double highestHertz)
{
    // From this ResidualRatio on, the errors are those of field data, which has 0.4 or more, and a freer match takes them. Below it, that
    // match would take a primary that runs along a multiple, which alone raises the ratio to 0.15 and more.
    private const double FreeMatchLeftover = 0.3;

    // A prediction that lowers the local energy by less than this logarithm, 2%, has found no multiples, and could only take primaries.
    private const double NothingFound = -0.02;

    // An aperture is at least this many stations, and otherwise three times the longest offset. More would only grid empty places.
    private const int LeastAperture = 192;

    private readonly int _factor = SignalBand.Decimation(highestHertz, recorded.Interval);

    /// <summary>The line to predict from: without wild samples, and sampled no finer than its band needs.</summary>
    public MarineLine Line => field ??= Prepare();

    /// <summary>
    /// The wavelet's delay in seconds by the curve of the sea floor's reflection, if that is clearly more than its multiple showed. In shallow
    /// water the multiple overlaps the reflection, and a deeper primary can pass for it, which would protect the true one.
    /// </summary>
    public double? LongerWaveletDelay()
    {
        double? delay = SeaFloorCurve.Of(Line)?.Delay * Line.Interval;
        double longest = Math.Min(floor.Shallowest, SeaFloorThresholds.Default.LongestDelaySeconds);
        return delay > floor.WaveletDelay + SeaFloorThresholds.Default.Tolerance * floor.Shallowest && delay < longest ? delay : null;
    }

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
        multiples = multiples.Keep(shot.Live);
        Amplitudes.Scale(multiples.Values, -power);
        if (ResidualRatio.Of(data.Minus(multiples), multiples, shot.Live) > FreeMatchLeftover)
        {
            var trust = AdaptiveSubtraction.Recorded(data);
            Protect(trust);
            var subtraction = new AdaptiveSubtraction(data, trust, period);
            multiples = subtraction.Score(multiples) < NothingFound ? subtraction.MatchLocally(multiples) : data.Blank();
        }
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
