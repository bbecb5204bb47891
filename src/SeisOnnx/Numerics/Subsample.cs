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
}
