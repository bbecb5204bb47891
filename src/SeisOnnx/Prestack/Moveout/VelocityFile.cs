using System.Globalization;
using System.Text;
using SeisOnnx.Files;
using SeisOnnx.Numerics;

namespace SeisOnnx.Prestack;

/// <summary>A user's stacking velocities: lines of "time velocity" for the whole file, or of "CDP time velocity".</summary>
internal sealed class VelocityFile
{
    private const int MostBytes = 1 << 26;
    private const int MostFunctions = 512;

    // No record is picked this deep in seconds, and none only this shallow in milliseconds.
    private const double LongestSeconds = 30;

    private const string Form = "Give 'time velocity' or 'CDP time velocity' on each line, in seconds or milliseconds and metres a second.";

    private readonly string _path;
    private readonly (double Cdp, VelocityFunction Function)[] _functions;

    public VelocityFile(string path)
    {
        _path = path;
        string text = Encoding.UTF8.GetString(InputFile.ReadAll(path, MostBytes, "a velocity file")).TrimStart('\uFEFF');
        Hash = TextHash.Of(text);
        var picks = Parse(text);
        double unit = picks.Max(pick => pick.Time) > LongestSeconds ? 1e-3 : 1;
        _functions = [.. picks.GroupBy(pick => pick.Cdp).OrderBy(cdp => cdp.Key).Select(cdp => (cdp.Key, FunctionOf([.. cdp], unit)))];
    }

    /// <summary>Of its content.</summary>
    public string Hash { get; }

    /// <summary>The functions at the midpoints of their CDPs, in metres a second even where the survey is in feet.</summary>
    public Velocities[] For(Survey survey, TraceSet set)
    {
        double metres = survey.Table.Units.Metres;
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

    private VelocityFunction FunctionAt(double cdp)
    {
        int after = Array.FindIndex(_functions, function => function.Cdp >= cdp);
        if (after <= 0 || _functions[after].Cdp == cdp)
        {
            return _functions[after < 0 ? ^1 : after].Function;
        }
        var (before, next) = (_functions[after - 1], _functions[after]);
        return before.Function.Toward(next.Function, (cdp - before.Cdp) / (next.Cdp - before.Cdp));
    }

    private List<Pick> Parse(string text)
    {
        List<Pick> picks = [];
        int columns = 0;
        foreach (var (i, line) in text.Split('\n').Index())
        {
            string[] words = line.Split('#')[0].Split([' ', '\t', ',', ';', '\r'], StringSplitOptions.RemoveEmptyEntries);
            double[] numbers = Array.ConvertAll(words, word =>
                double.TryParse(word, CultureInfo.InvariantCulture, out double value) ? value : double.NaN
            );
            // Headings may come before the first pick.
            if (words.Length == 0 || (picks.Count == 0 && numbers.All(double.IsNaN)))
            {
                continue;
            }
            columns = columns == 0 ? numbers.Length : columns;
            if (numbers.Length != columns || columns is not (2 or 3) || !numbers.All(double.IsFinite))
            {
                throw new InputException(
                    $"{_path}:{i + 1}: this is not {(picks.Count == 0 ? "two or three" : $"a line of {columns}")} numbers. {Form}"
                );
            }
            if (numbers[^2] is < 0 or > 1000 * LongestSeconds * 10 || numbers[^1] is < 30 or > 40_000)
            {
                throw new InputException($"{_path}:{i + 1}: a velocity of {numbers[^1]} at the time {numbers[^2]} cannot be right. {Form}");
            }
            picks.Add(new(i + 1, columns == 3 ? numbers[0] : 0, numbers[^2], numbers[^1]));
        }
        return picks.Count > 0 ? picks : throw new InputException($"{_path} has no velocities. {Form}");
    }

    private VelocityFunction FunctionOf(Pick[] picks, double unit)
    {
        foreach (var (before, pick) in picks.Zip(picks.Skip(1)))
        {
            if (pick.Time <= before.Time)
            {
                throw new InputException(
                    $"{_path}:{pick.Line}: the time {pick.Time} does not come after {before.Time}. List each function's times in order. {Form}"
                );
            }
        }
        return new(Array.ConvertAll(picks, pick => unit * pick.Time), Array.ConvertAll(picks, pick => pick.Velocity));
    }

    private readonly record struct Pick(int Line, double Cdp, double Time, double Velocity);
}
