using System.Numerics.Tensors;

namespace SeisOnnx.Signal;

/// <summary>A smooth surface that lies above the size of every sample of a line, and depends on nearby samples only.</summary>
internal static class PeakEnvelope
{
    /// <summary>Each corner of a grid of cells takes the peak of the cells that touch it, and the surface is bilinear between corners.</summary>
    public static Panel Of(Panel line, int traces, int samples)
    {
        int down = (line.Samples + samples - 1) / samples;
        var corners = new Panel(1, (line.Traces + traces - 1) / traces + 1, down + 1);
        for (int trace = 0; trace < line.Traces; trace++)
        {
            for (int cell = 0; cell < down; cell++)
            {
                float peak = Math.Abs(
                    TensorPrimitives.MaxMagnitude(line[trace][(cell * samples)..Math.Min(line.Samples, (cell + 1) * samples)])
                );
                for (int corner = 0; corner < 4; corner++)
                {
                    ref float value = ref corners[trace / traces + corner / 2][cell + corner % 2];
                    value = Math.Max(value, peak);
                }
            }
        }
        return Resampling.Trilinear(corners, (1, line.Traces, line.Samples), (1, traces, samples));
    }
}
