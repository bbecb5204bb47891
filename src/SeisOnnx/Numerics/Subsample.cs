namespace SeisOnnx.Numerics;

internal static class Subsample
{
    /// <summary>
    /// At most so many items from all through a list, one from each equal stretch. Their places in the stretches follow the golden ratio,
    /// so they fall into no rhythm with shots or channels. Another <paramref name="phase"/> gives other items.
    /// </summary>
    public static T[] Evenly<T>(IReadOnlyList<T> items, int most, double phase = 0.5)
    {
        int Place(int i) => (int)((i + (phase + i * 0.6180339887) % 1) * items.Count / most);
        return items.Count <= most ? [.. items] : [.. Enumerable.Range(0, most).Select(Place).Distinct().Select(place => items[place])];
    }

    /// <summary>
    /// At most so many items of a sequence that is read once, each as likely as any other, by reservoir sampling (Vitter, 1985).
    /// It draws one number for each item beyond the first <paramref name="most"/>.
    /// </summary>
    public static List<T> Randomly<T>(IEnumerable<T> items, int most, SeededRandom random)
    {
        List<T> kept = [];
        int seen = 0;
        foreach (var item in items)
        {
            seen++;
            if (kept.Count < most)
            {
                kept.Add(item);
                continue;
            }
            int place = random.Below(seen);
            if (place < most)
            {
                kept[place] = item;
            }
        }
        return kept;
    }
}
