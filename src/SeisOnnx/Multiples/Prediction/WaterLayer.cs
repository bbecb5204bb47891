using System.Numerics.Tensors;
using SeisOnnx.Signal;

namespace SeisOnnx.Multiples;

/// <summary>
/// Predicts a shot's water-layer multiples from the sea floor's time alone, by sending it once more down through the water and up again
/// (Wiggins, 1988). That needs no recorded reflection of the sea floor, which the near-offset gap hides in shallow water.
/// </summary>
internal static class WaterLayer
{
    // In periods. In deeper water SRME has what it needs.
    private const double Shallow = 4;

    // A usual reflection coefficient, with the sea surface's sign. The matching corrects it.
    private const double Bounce = -0.35;

    /// <summary>The multiples on the receivers' side, apart from their phase; or null in deep water.</summary>
    /// <param name="shot">A trace for each station, from time zero.</param>
    /// <param name="source">The shot's own station.</param>
    /// <param name="line">The line.</param>
    public static Panel? Predict(Panel shot, int source, GriddedLine line)
    {
        double floor = TimeOfFloor(shot[source], line.Period);
        if (floor > Shallow * line.Period || floor < 0.5 * line.Period)
        {
            return null;
        }
        // The Rayleigh integral in the far field, out to 55 degrees: cos(angle) dx sqrt(f / path) for each station.
        int reach = (int)Math.Ceiling(1.4 * floor / line.SamplesInStation);
        var sum = shot.Blank();
        for (int lag = -reach; lag <= reach; lag++)
        {
            double path = double.Hypot(floor, lag * line.SamplesInStation);
            double weight =
                Bounce
                * floor
                / path
                * line.SamplesInStation
                / Math.Sqrt(path)
                * Math.Min(1, 3.0 * (reach + 1 - Math.Abs(lag)) / (reach + 1));
            int whole = (int)path;
            for (int r = Math.Max(0, -lag); r < Math.Min(shot.Count, shot.Count - lag) && whole + 1 < shot.Samples; r++)
            {
                Span<float> early = sum[r][whole..],
                    late = sum[r][(whole + 1)..];
                TensorPrimitives.MultiplyAdd(shot[r + lag][..early.Length], (float)(weight * (whole + 1 - path)), early, early);
                TensorPrimitives.MultiplyAdd(shot[r + lag][..late.Length], (float)(weight * (path - whole)), late, late);
            }
        }
        return TraceFilter.Apply(sum, Math.Sqrt);
    }

    // The first large peak of the envelope of the zero-offset trace, in samples.
    private static double TimeOfFloor(ReadOnlySpan<float> trace, double period)
    {
        var early = new Panel(1, 1, Math.Min(trace.Length, (int)(3 * Shallow * period)));
        trace[..early.Samples].CopyTo(early.Values);
        float largest = Math.Abs(TensorPrimitives.MaxMagnitude(trace));
        int peak = CalibrationThresholds.Default.ZeroOffsetSeaFloor.Peak(SeaFloorPicker.EnvelopeOf(early).Values, largest);
        return peak < 0 ? double.PositiveInfinity : peak;
    }
}
