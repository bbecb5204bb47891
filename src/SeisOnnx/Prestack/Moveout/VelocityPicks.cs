using System.Text.RegularExpressions;
using SeisOnnx.Files;

namespace SeisOnnx.Prestack;

/// <summary>A pick as it stands on a line of a file.</summary>
internal readonly record struct VelocityPick(int Line, double Cdp, double Time, double Velocity);

/// <summary>The picks of a velocity file, and their units where it states them.</summary>
/// <param name="All">In the file's order.</param>
/// <param name="Seconds">The seconds in its unit of time.</param>
/// <param name="MetresASecond">The metres a second in its unit of velocity.</param>
internal sealed partial record VelocityPicks(List<VelocityPick> All, double? Seconds = null, double? MetresASecond = null)
{
    public const string Form = "Give 'time velocity' or 'CDP time velocity' on each line, in seconds or milliseconds and metres a second.";

    /// <summary>Reads parameters of Seismic Unix, HANDVEL cards or a table.</summary>
    public static VelocityPicks Read(TextFile file)
    {
        (int Number, string Text) Uncommented((int Number, string Text) line) => (line.Number, line.Text.Split('#', 2)[0]);
        var lines = file.Lines().Select(Uncommented);
        return lines.Any(line => Vnmo().IsMatch(line.Text)) ? OfSu(file, lines)
            : lines.Any(line => Card().IsMatch(line.Text)) ? OfCards(file, lines)
            : VelocityTable.Read(new TextTable(file));
    }

    // As for sunmo: cdp=100,200 and then tnmo= and vnmo= for each. The list may be part of a shell script.
    private static VelocityPicks OfSu(TextFile file, IEnumerable<(int Number, string Text)> lines)
    {
        Dictionary<string, List<(int Line, List<double> Values)>> lists = new()
        {
            ["cdp"] = [],
            ["tnmo"] = [],
            ["vnmo"] = [],
        };
        List<double>? open = null;
        bool continues = false;
        foreach (var (number, text) in lines)
        {
            foreach (Match word in SuWord().Matches(text))
            {
                if (word.Groups["key"].Success)
                {
                    open = lists.ContainsKey(word.Groups["key"].Value.ToLowerInvariant()) ? [] : null;
                    lists.GetValueOrDefault(word.Groups["key"].Value.ToLowerInvariant())?.Add((number, open!));
                }
                else if (word.Value != ",")
                {
                    open = continues ? open : null;
                    open?.Add(NumberOf(file, number, word.Value));
                }
                continues = word.Groups["key"].Success || word.Value == ",";
            }
        }
        double[] cdps = [.. lists["cdp"].SelectMany(list => list.Values)];
        var times = lists["tnmo"];
        var velocities = lists["vnmo"];
        if ((times.Count > 0 && times.Count != velocities.Count) || Math.Max(1, cdps.Length) != velocities.Count)
        {
            throw new InputException(
                $"{file.Path} has {cdps.Length:N0} CDPs in cdp=, {times.Count:N0} lists of tnmo= and {velocities.Count:N0} of vnmo=. Give one of each list for every CDP."
            );
        }
        List<VelocityPick> picks = [];
        foreach (var (i, (line, speeds)) in velocities.Index())
        {
            var at = times.Count > 0 ? times[i].Values : [0];
            if (at.Count != speeds.Count)
            {
                throw file.Fault(
                    line,
                    $"vnmo= has {speeds.Count:N0} velocities for {at.Count:N0} times in tnmo=. Give as many of each, with decimal points."
                );
            }
            picks.AddRange(at.Zip(speeds, (time, speed) => new VelocityPick(line, cdps.ElementAtOrDefault(i), time, speed)));
        }
        return new(picks);
    }

    // A card names a CDP, and the lines after it have pairs of time and velocity. An asterisk starts any other card.
    private static VelocityPicks OfCards(TextFile file, IEnumerable<(int Number, string Text)> lines)
    {
        List<VelocityPick> picks = [];
        double? cdp = null;
        foreach (var (number, text) in lines)
        {
            if (Card().Match(text) is { Success: true } card)
            {
                cdp = NumberOf(file, number, card.Groups[1].Value);
                continue;
            }
            if (cdp is null || text.TrimStart() is ['*', ..] || text.Trim().Equals("END", StringComparison.OrdinalIgnoreCase))
            {
                continue;
            }
            string[] words = text.Split([' ', '\t'], StringSplitOptions.RemoveEmptyEntries);
            if (words.Length % 2 == 1)
            {
                throw file.Fault(number, "this is not a line of pairs of time and velocity. Put spaces between its numbers.");
            }
            picks.AddRange(
                words
                    .Chunk(2)
                    .Select(pair => new VelocityPick(number, cdp.Value, NumberOf(file, number, pair[0]), NumberOf(file, number, pair[1])))
            );
        }
        return new(picks);
    }

    private static double NumberOf(TextFile file, int line, string word) =>
        double.IsNaN(TypedNumber.Read(word)) ? throw file.Fault(line, $"there is {TypedNumber.Fault(word)}") : TypedNumber.Read(word);

    [GeneratedRegex(@"\bvnmo ?=", RegexOptions.IgnoreCase)]
    private static partial Regex Vnmo();

    [GeneratedRegex("""(?<key>(?>[^\s,=\\"']+)) ?=|,|[^\s,=\\"']+""")]
    private static partial Regex SuWord();

    [GeneratedRegex(@"^[\s*]*(?:HANDVEL|VFUNC)\s+([0-9]\S*)", RegexOptions.IgnoreCase)]
    private static partial Regex Card();
}
