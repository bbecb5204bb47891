using System.Globalization;

namespace SeisOnnx.Masks;

/// <summary>A rule for which traces to remove, for experiments and training.</summary>
public sealed class TraceMask
{
    private static readonly Dictionary<string, string> Examples = new()
    {
        ["random"] = "random:0.5",
        ["regular"] = "regular:2",
        ["decimate"] = "decimate:3",
        ["gaps"] = "gaps:8:40",
        ["gathers"] = "gathers:2",
        ["square"] = "square:0.5",
        ["gruzinov"] = "gruzinov:1",
    };

    private readonly string _kind;
    private readonly double _first;
    private readonly int _second;

    private TraceMask(string kind, double first, int second, int seed) => (_kind, _first, _second, Seed) = (kind, first, second, seed);

    /// <summary>The same seed always removes the same traces.</summary>
    public int Seed { get; }

    /// <summary>Removes a share of the traces, above 0 and below 1, at random.</summary>
    public static TraceMask Random(double missing, int seed = 0) =>
        missing is > 0 and < 1
            ? new("random", missing, 0, seed)
            : throw new InputException("A random mask removes a share above 0 and below 1, as in random:0.5.");

    /// <summary>Removes one trace in every <paramref name="period"/>; in a cube, one inline. The seed shifts the pattern.</summary>
    public static TraceMask Regular(int period, int seed = 0) => Periodic("regular", period, seed);

    /// <summary>Keeps only one trace in every <paramref name="period"/>; in a cube, one inline. The seed shifts the pattern.</summary>
    public static TraceMask Decimate(int period, int seed = 0) => Periodic("decimate", period, seed);

    /// <summary>Removes one whole gather in every <paramref name="period"/>. The seed shifts the pattern.</summary>
    public static TraceMask Gathers(int period, int seed = 0) => Periodic("gathers", period, seed);

    /// <summary>Removes a run of <paramref name="width"/> traces, at a random place, from every <paramref name="period"/>.</summary>
    public static TraceMask Gaps(int width, int period, int seed = 0) =>
        width >= 1 && period >= width + 2L
            ? new("gaps", width, period, seed)
            : throw new InputException("A gap mask needs a width of 1 or more and a period at least 2 above it, as in gaps:8:40.");

    /// <summary>Removes a share of the traces, above 0 and below 1, from the middle: a square of a cube, or a run of a line.</summary>
    public static TraceMask Square(double missing) =>
        missing is > 0 and < 1
            ? new("square", missing, 0, 0)
            : throw new InputException("A square mask removes a share above 0 and below 1, as in square:0.5.");

    /// <summary>One of the six masks of Gruzinov (2020): 1 to 3 remove every 4th, 3rd or 2nd trace, and 4 to 6 remove 20, 30 or 40% at random.</summary>
    public static TraceMask Gruzinov(int number, int seed = 0) =>
        number switch
        {
            1 or 2 or 3 => Regular(5 - number, seed),
            4 or 5 or 6 => Random((number - 2) / 10.0, seed),
            _ => throw new InputException("Gruzinov's masks are numbered from 1 to 6, as in gruzinov:3."),
        };

    /// <summary>Reads <c>random:SHARE</c>, <c>regular:PERIOD</c>, <c>decimate:PERIOD</c>, <c>gaps:WIDTH:PERIOD</c>, <c>gathers:PERIOD</c>, <c>square:SHARE</c> or <c>gruzinov:NUMBER</c>.</summary>
    public static TraceMask Parse(string text, int seed = 0)
    {
        string[] parts = text.Split(':', StringSplitOptions.TrimEntries);
        string example = Spelling.Choose(parts[0], "mask", Examples);
        double[] numbers =
        [
            .. parts
                .Skip(1)
                .Select(part => double.TryParse(part, NumberStyles.Float, CultureInfo.InvariantCulture, out double n) ? n : double.NaN),
        ];
        int[] whole = [.. numbers.Where(n => n == (int)n).Select(n => (int)n)];
        return (parts[0].ToLowerInvariant(), numbers, whole) switch
        {
            ("random", [var share], _) => Random(share, seed),
            ("square", [var share], _) => Square(share),
            ("regular", [_], [var period]) => Regular(period, seed),
            ("decimate", [_], [var period]) => Decimate(period, seed),
            ("gathers", [_], [var period]) => Gathers(period, seed),
            ("gaps", [_, _], [var width, var period]) => Gaps(width, period, seed),
            ("gruzinov", [_], [var number]) => Gruzinov(number, seed),
            _ => throw new InputException($"The mask '{text}' is not understood. Write it as in {example}."),
        };
    }

    /// <summary>The text that <see cref="Parse"/> reads.</summary>
    public override string ToString() =>
        string.Create(CultureInfo.InvariantCulture, $"{_kind}:{_first}{(_second > 0 ? $":{_second}" : "")}");

    internal TraceMask WithSeed(int seed) => new(_kind, _first, _second, seed);

    /// <summary>Whether a trace is removed. That depends on its place alone, so every window of a survey agrees.</summary>
    internal bool Removes(int gather, (int Lines, int Traces) grid, int line, int trace)
    {
        bool cube = grid.Lines > 1;
        long place = (long)(cube ? line : trace) + (uint)Seed;
        int size = (int)_first;
        switch (_kind)
        {
            case "random":
                return new SeededRandom(Seed, gather, line, trace).Chance(_first);
            case "square":
                double side = cube ? Math.Sqrt(_first) : _first;
                bool Inside(int at, int count) =>
                    at - (count - (int)Math.Round(side * count)) / 2 is >= 0 and var from && from < Math.Round(side * count);
                return Inside(trace, grid.Traces) && (!cube || Inside(line, grid.Lines));
            case "regular":
                return place % size == size - 1;
            case "gathers":
                return ((long)gather + (uint)Seed) % size == size - 1;
            case "decimate":
                return place % size != 0;
            default:
                int start = 1 + new SeededRandom(Seed, gather, trace / _second).Below(_second - size - 1);
                return trace % _second >= start && trace % _second < start + size;
        }
    }

    /// <summary>Which traces of a whole panel stay.</summary>
    internal bool[] Keeps(Panel panel) =>
        [.. Enumerable.Range(0, panel.Count).Select(i => !Removes(0, (panel.Lines, panel.Traces), i / panel.Traces, i % panel.Traces))];

    private static TraceMask Periodic(string kind, int period, int seed) =>
        period >= 2
            ? new(kind, period, 0, seed)
            : throw new InputException($"A {kind} mask needs a period of 2 or more, as in {Examples[kind]}.");
}
