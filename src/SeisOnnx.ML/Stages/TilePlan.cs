using SeisOnnx.Geometry;
using SeisOnnx.Interpolation;

namespace SeisOnnx.ML.Stages;

/// <summary>One run of the network: a window of a stretch, padded to the network's size multiple.</summary>
internal readonly record struct Tile(Extent Traces, Extent Samples, int Height, int Width);

/// <summary>Neighbouring traces of one line that hold some missing ones. <paramref name="Start"/> is their place among all stretches' samples.</summary>
internal sealed record Stretch(int[] Traces, int Start, Tile[] Tiles);

/// <summary>What the network must see of a panel. The stages before and after it both work this out, from the same columns.</summary>
internal static class TilePlan
{
    // Live traces farther than this from any missing one are not worth the network's time.
    private const int Context = 32;
    private const int MostTraces = 1024,
        MostTileSamples = 1 << 19;

    public static List<Stretch> Of(NormalizedPanel row)
    {
        List<Stretch> stretches = [];
        var (panel, live, states, settings) = (row.ToPanel(), row.ToLive(), row.ToStates(), row.ReadSettings());
        int[] multiple = settings.Multiple!,
            halo = settings.Halo!;
        static int RoundUp(int size, int multiple) => (size + multiple - 1) / multiple * multiple;
        foreach (int[] slice in row.NeedsRestoring() ? CubeSlices.Worthwhile(panel, live) : [])
        {
            foreach (int[] traces in Around(slice, states).Where(traces => traces.Any(trace => live[trace])))
            {
                int longest = Math.Max(4 * halo[1], MostTileSamples / Math.Min(traces.Length, MostTraces));
                var tiles =
                    from across in Extent.Split(traces.Length, Math.Max(MostTraces, 4 * halo[0]), halo[0], multiple[0])
                    from down in Extent.Split(panel.Samples, longest, halo[1], multiple[1])
                    select new Tile(across, down, RoundUp(across.Count, multiple[0]), RoundUp(down.Count, multiple[1]));
                stretches.Add(
                    new Stretch(traces, stretches is [.., var last] ? last.Start + last.Traces.Length * panel.Samples : 0, [.. tiles])
                );
            }
        }
        return stretches;
    }

    private static IEnumerable<int[]> Around(int[] slice, TraceState[] states)
    {
        // Places outside the survey's outline are left off the ends, where they would only look like a gap.
        slice = slice[
            Array.FindIndex(slice, trace => states[trace] != TraceState.Absent)..(
                Array.FindLastIndex(slice, trace => states[trace] != TraceState.Absent) + 1
            )
        ];
        int[] missing = [.. Enumerable.Range(0, slice.Length).Where(i => states[slice[i]] == TraceState.Missing)];
        for (int first = 0, i = 0; i < missing.Length; i++)
        {
            if (i == missing.Length - 1 || missing[i + 1] - missing[i] > 2 * Context)
            {
                yield return slice[Math.Max(0, missing[first] - Context)..Math.Min(slice.Length, missing[i] + Context + 1)];
                first = i + 1;
            }
        }
    }
}
