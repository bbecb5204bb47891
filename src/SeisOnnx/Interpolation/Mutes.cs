using SeisOnnx.Geometry;

namespace SeisOnnx.Interpolation;

/// <summary>Keeps top and bottom mutes, and carries them over to restored traces.</summary>
internal static class Mutes
{
    /// <summary>Zeroes the ends of each trace as far as the recorded one has a run of zeros there. A stray zero or two is no mute.</summary>
    public static void Keep(Panel result, Panel recorded)
    {
        const int Shortest = 3;
        for (int trace = 0; trace < result.Count; trace++)
        {
            int first = recorded[trace].IndexOfAnyExcept(0),
                after = result.Samples - 1 - recorded[trace].LastIndexOfAnyExcept(0);
            result[trace][..(first >= Shortest ? first : 0)].Clear();
            result[trace][^(after >= Shortest ? after : 0)..].Clear();
        }
    }

    /// <summary>Zeroes the ends of each restored trace as far as all its nearest live neighbours are zero.</summary>
    public static void Apply(Panel restored, Panel recorded, bool[] live)
    {
        int samples = restored.Samples;
        static int Zeros(int found, int all) => found < 0 ? all : found;
        int[] top = new int[live.Length],
            bottom = new int[live.Length];
        for (int trace = 0; trace < live.Length; trace++)
        {
            top[trace] = live[trace] ? Zeros(recorded[trace].IndexOfAnyExcept(0), samples) : int.MaxValue;
            bottom[trace] = live[trace] ? samples - 1 - recorded[trace].LastIndexOfAnyExcept(0) : int.MaxValue;
        }
        foreach (int[] slice in CubeSlices.Worthwhile(restored, live))
        {
            var neighbours = Gaps.Neighbours(Array.ConvertAll(slice, trace => live[trace]));
            foreach (var (i, (left, right)) in neighbours.Index().Where(place => !live[slice[place.Index]]))
            {
                // Beyond the last live trace, a mute that is shrinking goes on shrinking.
                int inner =
                    left != right ? left
                    : i < left ? neighbours[Math.Min(left + 1, slice.Length - 1)].Right
                    : neighbours[Math.Max(left - 1, 0)].Left;
                foreach (int[] lengths in (ReadOnlySpan<int[]>)[top, bottom])
                {
                    long shrinking =
                        inner == left
                            ? 0
                            : Math.Max(0, lengths[slice[inner]] - lengths[slice[left]]) * (long)Math.Abs(i - left) / Math.Abs(inner - left);
                    lengths[slice[i]] = Math.Min(
                        lengths[slice[i]],
                        (int)Math.Max(0, Math.Min(lengths[slice[left]], lengths[slice[right]]) - shrinking)
                    );
                }
            }
        }
        for (int trace = 0; trace < live.Length; trace++)
        {
            if (!live[trace] && top[trace] != int.MaxValue)
            {
                restored[trace][..top[trace]].Clear();
                restored[trace][^bottom[trace]..].Clear();
            }
        }
    }
}
