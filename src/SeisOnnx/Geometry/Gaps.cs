namespace SeisOnnx.Geometry;

/// <summary>How hard the missing traces are to restore, judged by their distance from live ones.</summary>
internal static class Gaps
{
    /// <summary>The difficulty at the middle of a gap of 24 traces, which is half a Wiener window and more than the default model was trained on.</summary>
    public const float Hopeless = 6.25f;

    /// <summary>For each trace, the nearest live one at or before it and at or after it; the same one twice at an end.</summary>
    public static (int Left, int Right)[] Neighbours(ReadOnlySpan<bool> live)
    {
        var neighbours = new (int Left, int Right)[live.Length];
        for (int i = 0, left = live.IndexOf(true); i < live.Length; i++)
        {
            neighbours[i].Left = left = live[i] ? i : left;
        }
        for (int i = live.Length - 1, right = live.LastIndexOf(true); i >= 0; i--)
        {
            neighbours[i].Right = right = live[i] ? i : right;
        }
        return neighbours;
    }

    /// <summary>At each trace of a line, the variance of a random walk that is tied down at the live ones: a half for a single missing trace.</summary>
    public static float[] Variances(bool[] live) =>
        [
            .. Neighbours(live)
                .Select(
                    (near, i) =>
                        near.Left < 0 ? float.PositiveInfinity
                        : near.Left == near.Right ? Math.Abs(i - near.Left)
                        : (float)(i - near.Left) * (near.Right - i) / (near.Right - near.Left)
                ),
        ];

    /// <summary>The same for every trace of a panel, with a cube's two directions combined.</summary>
    public static float[] Difficulty(Panel shape, bool[] live) =>
        Array.ConvertAll(Precisions(shape, live), both => 1 / (both.Along + both.Across));

    /// <summary>One over the variance, along each trace's line and across the lines.</summary>
    public static (float Along, float Across)[] Precisions(Panel shape, bool[] live)
    {
        var precisions = new (float Along, float Across)[shape.Count];
        foreach (var (number, slice) in shape.Slices().Index())
        {
            foreach (var (i, variance) in Variances(Array.ConvertAll(slice, trace => live[trace])).Index())
            {
                (number < shape.Lines ? ref precisions[slice[i]].Along : ref precisions[slice[i]].Across) = 1 / variance;
            }
        }
        return precisions;
    }
}
