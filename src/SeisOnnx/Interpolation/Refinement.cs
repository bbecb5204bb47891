using System.Numerics.Tensors;
using SeisOnnx.Geometry;
using SeisOnnx.Numerics;

namespace SeisOnnx.Interpolation;

/// <summary>
/// Blends an estimate with a Wiener pass that takes its spectra from it. On a line, that hedges against a network's mistakes.
/// In a cube it brings in the diagonal neighbours, which no estimate along inlines and crosslines has seen.
/// </summary>
internal static class Refinement
{
    /// <summary>Windows that span both directions of a cube, at a middling size.</summary>
    public static readonly WienerOptions Solid = new()
    {
        Lines = 10,
        Traces = 10,
        Samples = 32,
        Reach = 10,
        Smoothing = 1.5f,
    };

    private static readonly WienerOptions ForLines = new()
    {
        Traces = 32,
        Samples = 32,
        Reach = 7,
        Smoothing = 1.5f,
    };

    public static Panel Apply(Panel estimate, bool[] live, Work work)
    {
        float[] difficulty = Gaps.Difficulty(estimate, live);
        var refined = WienerInterpolation.Pass(estimate, live, estimate.Lines > 1 ? ForCube(estimate, difficulty) : ForLines, work);
        for (int trace = 0; trace < live.Length; trace++)
        {
            // Deep in a gap, a small window sees few live traces, so it counts for less.
            float share = estimate.Lines > 1 ? Math.Clamp(0.5f / difficulty[trace], 0.3f, 0.9f) : Math.Min(0.15f / difficulty[trace], 0.3f);
            if (!live[trace])
            {
                TensorPrimitives.Lerp(estimate[trace], refined[trace], share, refined[trace]);
            }
        }
        return refined;
    }

    /// <summary>The cost grows with the cube of a window's live traces, so windows are only as large as the gaps need.</summary>
    /// <param name="cube">A block.</param>
    /// <param name="difficulty">That of each missing trace that the windows are for, and zero for the other traces.</param>
    public static WienerOptions ForCube(Panel cube, float[] difficulty)
    {
        float[] hard = [.. difficulty.Where(value => value > 0)];
        int area =
            Statistics.Median(hard) > 0.75f ? 260
            : hard.Length > 0.3 * cube.Count ? 144
            : 81;
        // Across a band of dead lines, a window must reach from one side to the other.
        int[][] slices = [.. cube.Slices()];
        double Dead(Range lines) => slices[lines].Average(slice => slice.All(trace => difficulty[trace] > 0) ? 1.0 : 0);
        double stretch = area < 260 ? 1 : Math.Pow(1.6, Math.Sign(Dead(..cube.Lines) - Dead(cube.Lines..)));
        int high = Math.Min(cube.Lines, (int)Math.Round(Math.Sqrt(area) * stretch)),
            wide = Math.Min(cube.Traces, Math.Min(48, area / high));
        return Solid with { Lines = Math.Min(48, area / wide), Traces = wide };
    }
}
