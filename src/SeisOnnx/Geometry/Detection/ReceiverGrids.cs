using System.Numerics;

namespace SeisOnnx.Geometry;

/// <summary>Finds the grid of receivers of each 3D shot record, whose traces are stored line after line.</summary>
internal static class ReceiverGrids
{
    private const long MostSamples = 1 << 27;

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

    // Whether the receivers lie within a third of a spacing of the best regular grid with lines of this length.
    private static bool Fits(int length, int[] placed, Stations[] stations)
    {
        if (placed.Length < 4)
        {
            return false;
        }
        (double line, double trace) = (placed.Average(i => i / length), placed.Average(i => i % length));
        Complex Sum(Func<double, double, Complex, Complex> term) =>
            placed.Aggregate(Complex.Zero, (sum, i) => sum + term(i / length - line, i % length - trace, stations[i].Receiver));
        (double yy, double xx, double xy) = (Sum((y, _, _) => y * y).Real, Sum((_, x, _) => x * x).Real, Sum((y, x, _) => x * y).Real);
        (Complex middle, Complex py, Complex px) = (Sum((_, _, p) => p) / placed.Length, Sum((y, _, p) => y * p), Sum((_, x, p) => x * p));
        (Complex across, Complex along) = ((xx * py - xy * px) / (xx * yy - xy * xy), (yy * px - xy * py) / (xx * yy - xy * xy));
        double spacing = Math.Min(along.Magnitude, Math.Abs((across / along).Imaginary) * along.Magnitude);
        return spacing > 1e-3 * along.Magnitude
            && placed.All(i =>
                (stations[i].Receiver - middle - (i / length - line) * across - (i % length - trace) * along).Magnitude < spacing / 3
            );
    }
}
