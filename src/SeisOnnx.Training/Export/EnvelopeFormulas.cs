using SeisOnnx.Signal;

namespace SeisOnnx.Training.Export;

/// <summary><see cref="Envelope"/> and <see cref="PeakEnvelope"/> in ONNX operators.</summary>
internal static class EnvelopeFormulas
{
    /// <summary>The local RMS of the traces whose weight is one.</summary>
    public static Formula Rms(Formula line, Formula weights, int traces, int samples)
    {
        const int Cell = Envelope.Cell;
        static Formula Cells(Formula values) =>
            values
                .PaddedTo(1, Cell)
                .Apply("Conv", [values.Numbers([.. Enumerable.Repeat(1f, Cell)], 1, 1, 1, Cell)], ("strides", (long[])[1, Cell]));
        Formula places = line.Places(Axis.Samples),
            power = Blur(Blur(Cells(line * line * weights), Axis.Traces, traces), Axis.Samples, (float)samples / Cell),
            reach = Blur(Cells(places * 0 + 1), Axis.Samples, (float)samples / Cell),
            cells = (power / reach / (Blur(weights, Axis.Traces, traces) + 1e-20f)).Apply("Sqrt");
        // Values lie at the cells' centres. A last cell that is not full is level.
        var inFullCell = places.Below((line.Size(Axis.Samples).ToFloat() / Cell).Apply("Floor") * Cell);
        return cells.Between(Axis.Samples, inFullCell.Choose((places - (Cell - 1) / 2f) / Cell, places));
    }

    public static Formula Peak(Formula line, int traces, int samples)
    {
        long[] cell = [traces, samples];
        return line.Apply("Abs")
            .PaddedTo(traces, samples)
            .Apply("MaxPool", [], ("kernel_shape", cell), ("strides", cell))
            .Apply("MaxPool", [], ("kernel_shape", (long[])[2, 2]), ("pads", (long[])[1, 1, 1, 1]))
            .Between(Axis.Samples, line.Places(Axis.Samples) / samples)
            .Between(Axis.Traces, line.Places(Axis.Traces) / traces);
    }

    // A one-pole filter needs no loop, as 1 / (1 - k z) = (1 + k z)(1 + k^2 z^2)(1 + k^4 z^4) and so on. Two channels carry the two directions.
    private static Formula Blur(Formula values, Axis axis, float halfWidth)
    {
        const double Negligible = 1e-16;
        long[] Along(long length, long other) => axis == Axis.Traces ? [length, other] : [other, length];
        for (int round = 0; round < 2; round++)
        {
            var both = values.Join(Axis.Channels, values);
            for (int lag = 1; Math.Exp(-2.0 * lag / halfWidth) is > Negligible and var keep; lag *= 2)
            {
                both = both.Apply(
                    "Conv",
                    [values.Numbers([(float)keep, 1, 0, 0, 1, (float)keep], [2, 1, .. Along(3, 1)])],
                    ("group", 2L),
                    ("dilations", Along(lag, 1)),
                    ("pads", (long[])[.. Along(lag, 0), .. Along(lag, 0)])
                );
            }
            values = both.Sum(Axis.Channels) - values;
        }
        return values;
    }
}
