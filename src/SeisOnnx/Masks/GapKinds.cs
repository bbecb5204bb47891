namespace SeisOnnx.Masks;

/// <summary>
/// Sorts a block's missing traces into wide holes and narrow gaps. The two need other windows and may need other directions,
/// so each kind is treated as if it were alone.
/// </summary>
internal static class GapKinds
{
    // In traces. A hole is wide where a square of this side is wholly missing, which is half of the smallest Wiener window.
    private const int Side = 5;

    /// <summary>The traces of each kind that there is.</summary>
    public static bool[][] Of(Panel cube, bool[] missing)
    {
        bool[] wide = Wide(cube, missing);
        bool[] narrow = [.. missing.Select((gone, trace) => gone && !wide[trace])];
        return Array.FindAll([narrow, wide], kind => kind.Contains(true));
    }

    /// <summary>The traces of wide holes. A line has none.</summary>
    public static bool[] Wide(Panel cube, bool[] missing)
    {
        int[] square = [.. Enumerable.Range(0, Side * Side).Select(i => i / Side * cube.Traces + i % Side)];
        bool[] wide = new bool[missing.Length];
        for (int corner = 0; corner + square[^1] < missing.Length; corner++)
        {
            if (corner % cube.Traces + Side <= cube.Traces && IsMissing(missing, corner, square))
            {
                foreach (int place in square)
                {
                    wide[corner + place] = true;
                }
            }
        }
        return wide;
    }

    private static bool IsMissing(bool[] missing, int corner, int[] square) => Array.TrueForAll(square, place => missing[corner + place]);
}
