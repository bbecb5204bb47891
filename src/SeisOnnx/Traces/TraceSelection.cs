using System.Globalization;

namespace SeisOnnx;

/// <summary>The gathers or the traces that a user wants of a file, such as "5,40:44". A range includes both of its ends.</summary>
internal sealed class TraceSelection
{
    private const int MostRanges = 10_000;

    private readonly (long First, long Last)[] _ranges;
    private readonly bool _byGather;

    private TraceSelection(string text, bool byGather)
    {
        _byGather = byGather;
        string[] items = text.Split(',', StringSplitOptions.TrimEntries);
        _ranges =
            items.Length <= MostRanges
                ? Array.ConvertAll(items, ParseRange)
                : throw new InputException(
                    $"{Option} lists {items.Length:N0} items, and the limit is {MostRanges:N0}. Write ranges, such as 40:44."
                );
    }

    private string Option => _byGather ? "--gathers" : "--traces";

    /// <summary>By their shot or CDP numbers, or a cube's inlines.</summary>
    public static TraceSelection OfGathers(string text) => new(text, byGather: true);

    /// <summary>Counted from one.</summary>
    public static TraceSelection OfTraces(string text) => new(text, byGather: false);

    /// <summary>The chosen traces, in file order and counted from zero. Every item must name some.</summary>
    /// <param name="path">The file, for a message.</param>
    /// <param name="traces">How many it has.</param>
    /// <param name="gathers">Gives its gathers' numbers.</param>
    public int[] In(string path, int traces, Func<GatherNumbers> gathers)
    {
        var numbers = _byGather ? gathers() : new("trace", trace => trace + 1);
        var byNumber = Enumerable.Range(0, traces).Where(trace => numbers.Of(trace) is not null);
        int[] present = _byGather
            ? [.. byNumber.Select(trace => numbers.Of(trace)!.Value).Distinct().Order()]
            : [.. Enumerable.Range(1, traces)];
        HashSet<int> wanted = [];
        foreach (var range in _ranges)
        {
            int first = Array.BinarySearch(present, int.CreateSaturating(range.First));
            int[] named = [.. present.Skip(first < 0 ? ~first : first).TakeWhile(number => number <= range.Last)];
            if (named.Length == 0 || (!_byGather && (range.First < 1 || range.Last > traces)))
            {
                throw new InputException(
                    $"{path} has no {numbers.Name} {Text(range)}: its {numbers.Name}s run from {present[0]} to {present[^1]}. Correct {Option}."
                );
            }
            wanted.UnionWith(named);
        }
        return [.. byNumber.Where(trace => wanted.Contains(numbers.Of(trace)!.Value))];
    }

    /// <summary>Such as "gathers 5,40:44".</summary>
    public override string ToString() => $"{Option[2..]} {string.Join(',', _ranges.Select(Text))}";

    private static string Text((long First, long Last) range) =>
        range.First == range.Last
            ? FormattableString.Invariant($"{range.First}")
            : FormattableString.Invariant($"{range.First}:{range.Last}");

    private (long, long) ParseRange(string item)
    {
        static long? Number(string word) =>
            long.TryParse(word, NumberStyles.Integer, CultureInfo.InvariantCulture, out long value) ? value : null;
        return Array.ConvertAll(item.Split(':'), Number) switch
        {
            [{ } only] => (only, only),
            [{ } first, { } last] when first <= last => (first, last),
            _ => throw new InputException(
                $"{Option} has '{item}'. Write whole numbers and rising ranges, with commas between, as in 5,40:44."
            ),
        };
    }
}
