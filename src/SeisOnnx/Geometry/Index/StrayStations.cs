using System.Numerics;
using System.Runtime.CompilerServices;
using SeisOnnx.Numerics;

namespace SeisOnnx.Geometry;

/// <summary>Finds the traces whose source or receiver is far from the rest of the survey, which only a wrong header can put there.</summary>
internal static class StrayStations
{
    private static readonly Thresholds Rule = new();

    /// <summary>Names the strays of a file, if it has any.</summary>
    public static string[] Warnings(TraceTable table)
    {
        bool[] stray = table.Index.HasFarReceivers && table.HasCoordinates ? table.Strays : [];
        int[] seismic = [.. Enumerable.Range(0, stray.Length).Where(trace => stray[trace] && table.Roles[trace] == TraceRole.Seismic)];
        return seismic.Length == 0 ? [] : [$"{InWords(table.File.Path, seismic)} Correct their coordinates."];
    }

    /// <summary>A sentence that counts some strays, and names the first.</summary>
    public static string InWords(string path, int[] strays) =>
        $"{path} has {strays.Length:N0} traces whose source or receiver is far from the rest, such as trace {strays[0] + 1:N0}.";

    /// <summary>A quick look, while the headers are at hand, for an offset that dwarfs those of a few traces from all through the file.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static bool MayHaveAny(StoredStations[] stored)
    {
        static long Reach(in StoredStations trace) =>
            Math.Abs((long)trace.GroupX - trace.SourceX) + Math.Abs((long)trace.GroupY - trace.SourceY);
        long[] sample = new long[Math.Min(stored.Length, 61)];
        for (int i = 0; i < sample.Length; i++)
        {
            sample[i] = Reach(stored[(int)((long)i * stored.Length / sample.Length)]);
        }
        Array.Sort(sample);
        long limit = sample.Length == 0 ? 0 : Rule.FarAtAGlance * Statistics.QuantileOfSorted<long>(sample, Rule.SoundShare);
        for (int i = 0; i < stored.Length && limit > 0; i++)
        {
            if (Reach(stored[i]) > limit)
            {
                return true;
            }
        }
        return false;
    }

    /// <summary>Which of some positions are strays. Zeros are no position, and so no stray, unless zero is to be taken for a place.</summary>
    public static bool[] Find(Stations[] stations, bool zeroIsAPlace = false)
    {
        bool IsPlaced(Stations trace) => zeroIsAPlace || trace != default;
        var isFar = FarFrom(stations.Where(IsPlaced));
        return Array.ConvertAll(stations, trace => IsPlaced(trace) && isFar(trace));
    }

    /// <summary>The table's column. A live trace with a blank header is a stray too, unless the survey lies about the origin.</summary>
    public static bool[] Find(TraceTable table)
    {
        var isFar = FarFrom(table.Stations.Where(trace => trace != default));
        return [.. table.Stations.Select((trace, number) => (trace != default || table.Index.IsLive(number)) && isFar(trace))];
    }

    private static Func<Stations, bool> FarFrom(IEnumerable<Stations> placed)
    {
        if (!placed.Any())
        {
            return _ => false;
        }
        double Median(Func<Stations, double> value) => Statistics.Median(placed.Select(value));
        double Limit(Func<Stations, double> value) => Rule.Far * Statistics.Quantile(placed.Select(value), Rule.SoundShare);
        var middle = new Complex(Median(trace => trace.Midpoint.Real), Median(trace => trace.Midpoint.Imaginary));
        double Distance(Stations trace) => Math.Max((trace.Source - middle).Magnitude, (trace.Receiver - middle).Magnitude);
        double farthest = Limit(Distance);
        double longest = Limit(trace => trace.Offset.Magnitude);
        return trace => (farthest > 0 && Distance(trace) > farthest) || (longest > 0 && trace.Offset.Magnitude > longest);
    }

    private sealed record Thresholds
    {
        /// <summary>The share of the traces that is taken to be sound, whose reach sets the scale.</summary>
        public double SoundShare { get; init; } = 0.9;

        /// <summary>A stray lies this many times farther out than the sound traces. No tail of a spread or of a line does.</summary>
        public double Far { get; init; } = 4;

        /// <summary>The same for the quick look. It is less, as that sees only a sample, and must miss no stray.</summary>
        public int FarAtAGlance { get; init; } = 3;
    }
}
