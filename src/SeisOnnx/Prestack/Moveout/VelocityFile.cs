using SeisOnnx.Files;
using SeisOnnx.Numerics;

namespace SeisOnnx.Prestack;

/// <summary>A user's stacking velocities: one function for the whole file, or one for each of some CDPs.</summary>
internal sealed class VelocityFile
{
    private const int MostFunctions = 512;

    // No record is picked this deep in seconds, and none only this shallow in milliseconds.
    private const double LongestSeconds = 30;

    // Velocities that all lie in this range are in km/s.
    private const double SlowestKilometres = 0.05;
    private const double FastestKilometres = 12;

    private const string Form = VelocityPicks.Form;

    private readonly string _path;
    private readonly (double Cdp, VelocityFunction Function)[] _functions;
    private readonly bool _isMetric;

    public VelocityFile(string path)
    {
        _path = path;
        var file = new TextFile(path, Limits.VelocityBytes, "velocity file");
        Hash = TextHash.Of(file.Text);
        var picks = VelocityPicks.Read(file);
        if (picks.All.Count == 0)
        {
            throw new InputException($"{path} has no velocities. {Form}");
        }
        double seconds = picks.Seconds ?? (picks.All.Max(pick => pick.Time) > LongestSeconds ? 1e-3 : 1);
        double? speed = picks.MetresASecond ?? (AreKilometres(picks.All) ? 1000 : null);
        _isMetric = speed is not null;
        var byCdp = picks.All.GroupBy(pick => pick.Cdp).OrderBy(cdp => cdp.Key);
        _functions = [.. byCdp.Select(cdp => (cdp.Key, FunctionOf([.. cdp], seconds, speed ?? 1)))];
    }

    /// <summary>Of its content.</summary>
    public string Hash { get; }

    /// <summary>Its function, in the file's own unit of length, if it has only one.</summary>
    public VelocityFunction? OnlyFunction => _functions is [var only] ? only.Function : null;

    /// <summary>The functions at the midpoints of their CDPs, in metres a second even where the survey is in feet.</summary>
    public Velocities[] For(Survey survey, TraceSet set)
    {
        double metres = _isMetric ? 1 : survey.Table.Units.Metres;
        Velocities At(System.Numerics.Complex midpoint, VelocityFunction function)
        {
            double[] velocities = Array.ConvertAll(function.Velocities, velocity => metres * velocity);
            return new(midpoint.Real, midpoint.Imaginary, function with { Velocities = velocities }, velocities[0]);
        }
        if (_functions is [var only])
        {
            return [At(set.Stations[set.Live[0]].Midpoint, only.Function)];
        }
        var byCdp = set.Live.ToLookup(trace => (double)survey.Index.Keys[trace].Cdp);
        double[] cdps = [.. byCdp.Select(cdp => cdp.Key).Order()];
        if (cdps.Length < 2 || _functions[^1].Cdp < cdps[0] || _functions[0].Cdp > cdps[^1])
        {
            throw new InputException(
                $"{_path} has velocities for CDPs {_functions[0].Cdp} to {_functions[^1].Cdp}, but {survey.Path} has CDPs {cdps[0]} to {cdps[^1]} in byte 21. "
                    + "Set the CDP numbers, or give one function for the whole file."
            );
        }
        // A function beyond the survey's end counts through the one that it implies at that end.
        var inside = _functions.Where(function => function.Cdp > cdps[0] && function.Cdp < cdps[^1]).Select(function => function.Cdp);
        var chosen = Subsample.Evenly([cdps[0], .. inside, cdps[^1]], MostFunctions);
        var present = chosen.Select(cdp => Array.BinarySearch(cdps, cdp) is var found && found < 0 ? cdps[~found] : cdp).Distinct();
        return [.. present.Select(cdp => At(TraceSet.Centre([.. byCdp[cdp].Select(trace => set.Stations[trace])]), FunctionAt(cdp)))];
    }

    /// <summary>The function at a CDP, in metres a second if the file gives a unit, and else as the file has it.</summary>
    public VelocityFunction FunctionAt(double cdp)
    {
        int after = Array.FindIndex(_functions, function => function.Cdp >= cdp);
        if (after <= 0 || _functions[after].Cdp == cdp)
        {
            return _functions[after < 0 ? ^1 : after].Function;
        }
        var (before, next) = (_functions[after - 1], _functions[after]);
        return before.Function.Toward(next.Function, (cdp - before.Cdp) / (next.Cdp - before.Cdp));
    }

    // "1500 0.2" is more likely a velocity before its time than 200 m/s at 1.5 s, so the first time must be no such velocity.
    private static bool AreKilometres(List<VelocityPick> picks)
    {
        bool mayBeSwapped = picks.Min(pick => pick.Time) > LongestSeconds && (picks[0].Time >= 1000 || picks[0].Velocity < 1);
        return !mayBeSwapped && picks.TrueForAll(pick => pick.Velocity is >= SlowestKilometres and <= FastestKilometres);
    }

    private VelocityFunction FunctionOf(VelocityPick[] picks, double seconds, double speed)
    {
        foreach (var pick in picks)
        {
            if (seconds * pick.Time is < 0 or > 10 * LongestSeconds || speed * pick.Velocity is < 30 or > 40_000)
            {
                throw new InputException(
                    $"{_path}:{pick.Line}: a velocity of {pick.Velocity} at the time {pick.Time} cannot be right. {Form} "
                        + "Headings such as 'Vrms (km/s), time (ms)' give another order or unit."
                );
            }
        }
        foreach (var (before, pick) in picks.Zip(picks.Skip(1)))
        {
            if (pick.Time <= before.Time)
            {
                throw new InputException(
                    $"{_path}:{pick.Line}: the time {pick.Time} does not come after {before.Time}. List each function's times in order. {Form}"
                );
            }
        }
        return new(Array.ConvertAll(picks, pick => seconds * pick.Time), Array.ConvertAll(picks, pick => speed * pick.Velocity));
    }
}
