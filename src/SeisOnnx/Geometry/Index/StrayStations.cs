using System.Numerics;
using System.Runtime.CompilerServices;

namespace SeisOnnx.Geometry;

/// <summary>Finds the traces whose source or receiver is far from the rest of the survey, which only a wrong header can put there.</summary>
internal static class StrayStations
{
    // A stray lies this many times farther out than nine in ten of the others.
    private const double Far = 4;

    /// <summary>Names the strays of a file, if it has any.</summary>
    public static string[] Warnings(TraceTable table)
    {
        bool[] stray = table.Index.HasFarReceivers && table.HasCoordinates ? Find(table.Stations) : [];
        int[] seismic = [.. Enumerable.Range(0, stray.Length).Where(trace => stray[trace] && table.Roles[trace] == TraceRole.Seismic)];
        return seismic.Length == 0
            ? []
            :
            [
                $"{table.File.Path} has {seismic.Length:N0} traces whose source or receiver is far from the rest, such as trace {seismic[0] + 1:N0}. Correct their coordinates.",
            ];
    }

    /// <summary>A quick look, while the headers are at hand, for an offset that dwarfs those of a few traces from all through the file.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static bool MayHaveAny(TraceMarks[] marks)
    {
        static long Reach(in TraceMarks trace) =>
            Math.Abs((long)trace.GroupX - trace.SourceX) + Math.Abs((long)trace.GroupY - trace.SourceY);
        long[] sample = new long[Math.Min(marks.Length, 61)];
        for (int i = 0; i < sample.Length; i++)
        {
            sample[i] = Reach(marks[(int)((long)i * marks.Length / sample.Length)]);
        }
        Array.Sort(sample);
        long limit = sample.Length == 0 ? 0 : 3 * sample[sample.Length * 9 / 10];
        for (int i = 0; i < marks.Length && limit > 0; i++)
        {
            if (Reach(marks[i]) > limit)
            {
                return true;
            }
        }
        return false;
    }

    /// <summary>Which traces are strays. One with zeros for a position is none, unless zero is to be taken for a place.</summary>
    public static bool[] Find(Stations[] stations, bool zeroIsAPlace = false)
    {
        bool IsPlaced(Stations trace) => zeroIsAPlace || trace != default;
        Stations[] placed = Array.FindAll(stations, IsPlaced);
        if (placed.Length == 0)
        {
            return new bool[stations.Length];
        }
        double Quantile(Func<Stations, double> value, double share)
        {
            double[] values = Array.ConvertAll(placed, trace => value(trace));
            Array.Sort(values);
            return values[(int)(share * values.Length)];
        }
        var middle = new Complex(Quantile(trace => trace.Midpoint.Real, 0.5), Quantile(trace => trace.Midpoint.Imaginary, 0.5));
        double Distance(Stations trace) => Math.Max((trace.Source - middle).Magnitude, (trace.Receiver - middle).Magnitude);
        double farthest = Far * Quantile(Distance, 0.9);
        double longest = Far * Quantile(trace => trace.Offset.Magnitude, 0.9);
        return Array.ConvertAll(stations, trace =>
            IsPlaced(trace) && ((farthest > 0 && Distance(trace) > farthest) || (longest > 0 && trace.Offset.Magnitude > longest))
        );
    }
}
