using System.Numerics;
using SeisOnnx.Numerics;

namespace SeisOnnx.Prestack;

/// <summary>Tells the layouts that midpoints and offsets on a map, or one row of bins, cannot describe. Each answer is a clause, or null.</summary>
internal static class LayoutFaults
{
    private static readonly Thresholds Rule = new();

    /// <summary>Whether the receivers of most shots are in a well: at one point of the map, or spread farther in depth than across it.</summary>
    public static string? Borehole(TraceSet set)
    {
        var shots = Subsample.Evenly(set.Live, Rule.Shots).Select(trace => set.Stations[trace].Source).ToHashSet();
        bool IsUpright(IEnumerable<int> shot)
        {
            int[] traces = Subsample.Evenly([.. shot], Rule.Channels);
            double across = traces.Max(trace => (set.Stations[trace].Receiver - set.Stations[traces[0]].Receiver).Magnitude);
            double[] heights = Array.ConvertAll(traces, trace => set.Headers?.Invoke(trace).Receiver.HeightMetres ?? 0);
            // A single wrong elevation makes no well.
            double down = Statistics.Quantile<double>(heights.AsSpan(), 0.8) - Statistics.Quantile<double>(heights.AsSpan(), 0.2);
            return traces.Length > 2 && (across == 0 || down > Rule.DepthOverWidth * across);
        }
        var spreads = set.Live.Where(trace => shots.Contains(set.Stations[trace].Source)).GroupBy(trace => set.Stations[trace].Source);
        return 2 * spreads.Count(IsUpright) > shots.Count
            ? "its receivers share one position on the map, or differ mostly in depth, as in a borehole (VSP)"
            : null;
    }

    /// <summary>Whether the midpoints of a 2D survey fail to lie along one row of bins.</summary>
    /// <param name="set">The traces.</param>
    /// <param name="scales">Their sizes.</param>
    /// <param name="azimuth">The direction that the user gave to that row, if any.</param>
    public static string? OffTheLine(TraceSet set, SurveyScales scales, double? azimuth)
    {
        if (scales.IsAreal)
        {
            return null;
        }
        var sample = Array.ConvertAll(Subsample.Evenly(set.Live, Rule.Traces), trace => set.Stations[trace]);
        var own = new MidpointFrame(set, scales, null);
        var placed = Array.ConvertAll(sample, own.Of);
        bool across = 2 * placed.Count(trace => Math.Abs(trace.Offset.Imaginary) > 2 * Math.Abs(trace.Offset.Real)) > placed.Length;
        if (across || IsSplit([.. placed.Select(trace => trace.Midpoint)], Rule.GapStations * scales.Spacing))
        {
            return "its traces do not lie along one line, as when a file holds several 2D lines. Put each line in a file of its own";
        }
        double Width(MidpointFrame frame) => Statistics.Quantile(sample.Select(trace => Math.Abs(frame.Of(trace).Midpoint.Imaginary)), 0.9);
        // A crooked line is wide about any straight row, so that is measured against the best of those.
        return
            azimuth is not null
            && Width(new(set, scales, azimuth)) > Width(new(set, scales, own.Azimuth)) + Rule.StrayStations * scales.Spacing
            ? $"it is a 2D line that runs toward {own.Azimuth:F1} degrees, and an azimuth of {azimuth:G6} leads off it. Drop --azimuth"
            : null;
    }

    // The midpoints of a crooked line are scattered, but leave no empty lane between two crowds.
    private static bool IsSplit(Complex[] midpoints, double gap)
    {
        bool HasLane(double[] across) =>
            Enumerable
                .Range(1, across.Length - 1)
                .Any(i => across[i] - across[i - 1] > gap && Math.Min(i, across.Length - i) >= Math.Max(3, across.Length / 5));
        var stretches = midpoints.GroupBy(point => Math.Floor(point.Real / (2 * gap)), point => point.Imaginary);
        return stretches.Where(stretch => HasLane([.. stretch.Order()])).Sum(stretch => stretch.Count())
            > Rule.SplitShare * midpoints.Length;
    }

    private sealed record Thresholds
    {
        /// <summary>The shots, their channels, and the traces of the whole survey that are looked at.</summary>
        public int Shots { get; init; } = 9;

        public int Channels { get; init; } = 16;

        public int Traces { get; init; } = 20_000;

        /// <summary>The depth that the middle three fifths of a spread span, over its width. No hillside is so steep.</summary>
        public double DepthOverWidth { get; init; } = 1;

        /// <summary>In station intervals: an empty lane this wide parts two lines. The midpoints of two guns are closer.</summary>
        public double GapStations { get; init; } = 3;

        /// <summary>The share of the traces that must lie beside such a lane. A detour round an obstacle has fewer.</summary>
        public double SplitShare { get; init; } = 0.3;

        /// <summary>In station intervals: how much farther from its midpoints a given azimuth may lead the row of bins.</summary>
        public double StrayStations { get; init; } = 1;
    }
}
