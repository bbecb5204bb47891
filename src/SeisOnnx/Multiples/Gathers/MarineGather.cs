using System.Numerics;
using SeisOnnx.Geometry;
using SeisOnnx.Numerics;

namespace SeisOnnx.Multiples;

/// <summary>A shot, one cable of a shot, or a CMP gather, with its traces in any order.</summary>
/// <param name="Traces">Finite, with zeros for the dead ones.</param>
/// <param name="Offsets">From source to receiver, in metres. The sign tells the sides of a split spread apart.</param>
/// <param name="Live">Which traces hold data.</param>
/// <param name="Interval">In seconds.</param>
/// <param name="Start">The time of the first sample, in seconds.</param>
internal sealed record MarineGather(Panel Traces, double[] Offsets, bool[] Live, double Interval, double Start = 0)
{
    /// <summary>With fewer live traces than this, a gather has no moveout to work with.</summary>
    public const int FewestTraces = 4;

    /// <summary>The distances from source to receiver, signed by their direction along the spread.</summary>
    public static double[] OffsetsOf(IReadOnlyList<Stations> stations)
    {
        var along = Complex.Conjugate(PrincipalAxis.DirectionOf(stations.Select(trace => trace.Offset)));
        return [.. stations.Select(trace => Math.CopySign(trace.Offset.Magnitude, (trace.Offset * along).Real))];
    }

    /// <summary>The live traces, from the nearest outward.</summary>
    public int[] Outward() => [.. Enumerable.Range(0, Live.Length).Where(i => Live[i]).OrderBy(i => Math.Abs(Offsets[i]))];

    /// <summary>Whether some traces, in order of offset, are enough to work on.</summary>
    public bool HasMoveout(int[] outward) =>
        outward.Length >= FewestTraces && Math.Abs(Offsets[outward[^1]]) - Math.Abs(Offsets[outward[0]]) > 0.01;

    /// <summary>The same for each side of the source, the longer first. A side that is too short goes with the other.</summary>
    public int[][] Sides()
    {
        int[] all = Outward();
        int[][] sides = [Array.FindAll(all, i => Offsets[i] >= 0), Array.FindAll(all, i => Offsets[i] < 0)];
        return sides.All(HasMoveout) ? [.. sides.OrderByDescending(side => side.Length)]
            : HasMoveout(all) ? [all]
            : [];
    }
}
