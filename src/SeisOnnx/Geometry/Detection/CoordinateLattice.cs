using System.Numerics;

namespace SeisOnnx.Geometry;

/// <summary>Numbers the traces of a cube that is stored line by line, at any rotation and with any outline, from their positions.</summary>
internal static class CoordinateLattice
{
    private static readonly Thresholds Rule = new();

    /// <summary>The line numbers at each place of the path, from 1, or zeros where a trace has no position. Null if they form no grid.</summary>
    /// <param name="path">The positions.</param>
    /// <param name="joins">Where lines begin. Very short lines at a corner may be missed.</param>
    /// <param name="traces">The places in the path.</param>
    public static BinNumbers[]? Number(TracePath path, List<int> joins, int traces)
    {
        path = path.WithoutStrays(Rule.StraySteps);
        int[] cuts =
        [
            0,
            .. joins.Select(join => Array.BinarySearch(path.Places, join)).Select(at => at < 0 ? ~at : at),
            path.Points.Length,
        ];
        Complex[][] lines = [.. cuts.Zip(cuts.Skip(1), (first, end) => path.Points[first..end]).Where(line => line.Length > 1)];
        Complex along = StepAlong(lines.MaxBy(line => line.Length)!, path.Step);
        Complex origin = lines[0][lines[0].Length / 2];

        // In the frame of that step, x counts crosslines. The lines' spacing in y is their usual distance, refined over them all.
        double[] heights = Array.ConvertAll(lines, line => ((line[line.Length / 2] - origin) / along).Imaginary);
        double[] rises = [.. heights.Zip(heights.Skip(1), (a, b) => b - a).OrderBy(Math.Abs)];
        if (rises.Length == 0 || !(Math.Abs(rises[(rises.Length - 1) / 2]) > Rule.ClosestLines))
        {
            return null;
        }
        double rise = rises[(rises.Length - 1) / 2];
        rise = heights[^1] / rises.Sum(each => Math.Round(each / rise));
        Complex[] bins = Array.ConvertAll(path.Points, point =>
            (point - origin) / along is var z ? new Complex(z.Real, z.Imaginary / rise) : 0
        );
        static bool IsCentred(double value) => Math.Abs(value - Math.Round(value)) < Rule.Tolerance && Math.Abs(value) < 1e7;
        if (!bins.All(bin => IsCentred(bin.Real) && IsCentred(bin.Imaginary)))
        {
            return null;
        }
        double firstInline = Math.Round(bins.Min(bin => bin.Imaginary)) - 1;
        double firstCrossline = Math.Round(bins.Min(bin => bin.Real)) - 1;
        var numbers = new BinNumbers[traces];
        for (int i = 0; i < bins.Length; i++)
        {
            numbers[path.Places[i]] = new(
                (int)(Math.Round(bins[i].Imaginary) - firstInline),
                (int)(Math.Round(bins[i].Real) - firstCrossline)
            );
        }
        return numbers;
    }

    // Coordinates are rounded, so the step is the mean of all the line's moves that go straight ahead.
    private static Complex StepAlong(Complex[] line, double step)
    {
        Complex[] moves = [.. line.Zip(line.Skip(1), (from, to) => to - from)];
        Complex way = moves[moves.Length / 2];
        Complex[] ahead = [.. moves.Where(move => TracePath.Cosine(move, way) > Rule.AheadCosine)];
        return ahead.Aggregate(Complex.Zero, Complex.Add) / ahead.Sum(move => Math.Round(TracePath.Length(move) / step));
    }

    private sealed record Thresholds
    {
        /// <summary>In bins: how far from its bin's centre a trace may lie. At a half, any points would pass.</summary>
        public double Tolerance { get; init; } = 0.35;

        /// <summary>In steps from both neighbours. A point so far out has a wrong header.</summary>
        public double StraySteps { get; init; } = 100;

        /// <summary>In steps along a line. Lines that are closer are one line, shot again.</summary>
        public double ClosestLines { get; init; } = 0.05;

        /// <summary>Between a move and the line, about 25 degrees. Other moves would shorten the mean step.</summary>
        public double AheadCosine { get; init; } = 0.9;
    }
}
