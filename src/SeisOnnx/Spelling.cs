namespace SeisOnnx;

/// <summary>Matches a word that a user typed against the words that are allowed.</summary>
internal static class Spelling
{
    public static T Choose<T>(string word, string what, IReadOnlyDictionary<string, T> choices) =>
        choices.TryGetValue(word.ToLowerInvariant(), out T? choice)
            ? choice
            : throw new InputException($"Unknown {what} '{word}'. {Suggest(word, choices.Keys)}");

    /// <summary>A sentence that offers the nearest word, or all of them when none is near.</summary>
    public static string Suggest(string word, IEnumerable<string> allowed)
    {
        string[] words = [.. allowed];
        string? nearest = words.MinBy(other => Distance(word, other));
        return nearest is null ? "Remove it."
            : Distance(word, nearest) <= Math.Max(2, nearest.Length / 3) ? $"Did you mean '{nearest}'?"
            : $"Use one of: {string.Join(", ", words)}.";
    }

    // Levenshtein distance, ignoring case.
    private static int Distance(string a, string b)
    {
        int[] row = [.. Enumerable.Range(0, b.Length + 1)];
        for (int i = 1; i <= Math.Min(a.Length, 200); i++)
        {
            int diagonal = row[0];
            row[0] = i;
            for (int j = 1; j <= b.Length; j++)
            {
                int change = char.ToUpperInvariant(a[i - 1]) == char.ToUpperInvariant(b[j - 1]) ? 0 : 1;
                (diagonal, row[j]) = (row[j], Math.Min(diagonal + change, Math.Min(row[j], row[j - 1]) + 1));
            }
        }
        return row[b.Length];
    }
}
