using System.Numerics;
using SeisOnnx.Numerics;

namespace SeisOnnx.Geometry;

/// <summary>Finds the grid of receivers of each 3D shot record, whose traces are stored line after line.</summary>
internal static class ReceiverGrids
{
    private const long MostSamples = 1 << 27;

    private static readonly Thresholds Rule = new();

    /// <summary>The geometry with each shot as a cube. A cube is taken for one shot.</summary>
    public static SurveyGeometry Of(TraceTable table, SurveyGeometry geometry)
    {
        TraceGrid[] grids = [.. geometry.Gathers.Select(shot => shot.IsCube ? shot : Arrange(shot, table))];
        return grids.FirstOrDefault(grid => (long)grid.Places * table.File.Layout.Samples > MostSamples) is { } large
            ? throw new InputException(
                $"{table.File.Path}: {large.Name} has over {MostSamples:N0} samples, which is too many to hold as slices. Resample it in time to the band that is wanted."
            )
            : geometry with
            {
                Grids = grids,
                Refined = false,
            };
    }

    private static TraceGrid Arrange(TraceGrid shot, TraceTable table)
    {
        Stations[] stations = [.. shot.Members.Select(trace => table.Coordinates[trace])];
        // Some programs blank a dead trace's header.
        int[] placed = [.. Enumerable.Range(0, stations.Length).Where(i => stations[i] != default)];
        int traces = Enumerable
            .Range(2, Math.Max(0, shot.Traces / 2 - 1))
            .FirstOrDefault(length => shot.Traces % length == 0 && Fits(length, placed, stations));
        return traces > 0
            ? new TraceGrid(shot.Name, shot.Traces / traces, traces, shot.First) { Cells = shot.Cells }
            : throw new InputException(
                $"{table.File.Path}: the receivers of {shot.Name} do not form a grid. Frequency slices need 3D shots with receiver coordinates (bytes 81 and 85), stored line after line, with a dead trace for each missing receiver."
            );
    }

    // Whether the receivers lie near the best regular grid with lines of this length.
    private static bool Fits(int length, int[] placed, Stations[] stations)
    {
        if (placed.Length < 4)
        {
            return false;
        }
        double[] lines = Array.ConvertAll(placed, i => (double)(i / length));
        double[] traces = Array.ConvertAll(placed, i => (double)(i % length));
        double line = lines.Average();
        double trace = traces.Average();
        Complex middle = placed.Aggregate(Complex.Zero, (sum, i) => sum + stations[i].Receiver) / placed.Length;
        double[][] columns = [Array.ConvertAll(lines, each => each - line), Array.ConvertAll(traces, each => each - trace)];
        double[] east = LeastSquares.Fit(columns, Array.ConvertAll(placed, i => (stations[i].Receiver - middle).Real));
        double[] north = LeastSquares.Fit(columns, Array.ConvertAll(placed, i => (stations[i].Receiver - middle).Imaginary));
        var across = new Complex(east[0], north[0]);
        var along = new Complex(east[1], north[1]);
        double spacing = Math.Min(along.Magnitude, Math.Abs((across / along).Imaginary) * along.Magnitude);
        return spacing > Rule.ClosestLines * along.Magnitude
            && placed.All(i =>
                (stations[i].Receiver - middle - (i / length - line) * across - (i % length - trace) * along).Magnitude
                < Rule.Tolerance * spacing
            );
    }

    private sealed record Thresholds
    {
        /// <summary>In spacings: how far a receiver may lie from its node. At a half, any points would pass.</summary>
        public double Tolerance { get; init; } = 1.0 / 3;

        /// <summary>In steps along a line. Lines that are closer are one line, cut in pieces.</summary>
        public double ClosestLines { get; init; } = 1e-3;
    }
}
