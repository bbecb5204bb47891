using System.Globalization;

namespace SeisOnnx.Parts;

/// <summary>One of the shares into which a job's items are split, numbered from 1.</summary>
internal readonly record struct Shard(int Number, int Count)
{
    public const int Most = 100_000;

    public static Shard Whole { get; } = new(1, 1);

    public static Shard Parse(string text) =>
        text.Split('/')
            .Select(part => int.TryParse(part, NumberStyles.None, CultureInfo.InvariantCulture, out int value) ? value : 0)
            .ToArray()
            is [>= 1 and var number, <= Most and var count]
        && number <= count
            ? new(number, count)
            : throw new InputException($"--shard is '{text}'. Write I/N, with I from 1 to N, as in --shard 2/8.");

    public static IEnumerable<Shard> All(int count) => Enumerable.Range(1, count).Select(number => new Shard(number, count));

    /// <summary>Whether an item is this shard's. A run of neighbours shares its reading; items that are dealt out in turn share their cost more evenly.</summary>
    public bool Holds(int item, int items, bool dealt) => (dealt ? item % Count : (long)item * Count / items) == Number - 1;

    public override string ToString() => $"{Number}/{Count}";
}
