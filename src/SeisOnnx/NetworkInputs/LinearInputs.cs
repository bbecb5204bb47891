using System.Numerics.Tensors;
using SeisOnnx.Signal;
using static SeisOnnx.NetworkInputs.ModelInput;

namespace SeisOnnx.NetworkInputs;

/// <summary>
/// The inputs of a network that corrects linear interpolation. They take one pass over the line, in arithmetic simple enough for
/// an ONNX graph to repeat.
/// </summary>
internal static class LinearInputs
{
    public const int Channels = 8;

    /// <summary>The half-widths of the local RMS values.</summary>
    public const int SmoothedTraces = 8,
        SmoothedSamples = 24;

    /// <summary>The error of linear interpolation grows as this power of the product of the distances to the two neighbours.</summary>
    public const float Growth = 0.75f;

    /// <summary>The error is taken to be at least this share of the amplitude.</summary>
    public const float LeastError = 0.003f;

    /// <summary>The channels for distances hold their logarithms, times this.</summary>
    public const float DistanceScale = 0.7f;

    public static ModelInput Prepare(Recording recording)
    {
        var (line, live) = recording;
        var sides = Sides.Of(live);
        Panel estimate = line.Blank(),
            bend = line.Blank(),
            step = line.Blank();
        foreach (var (i, side) in sides.Index())
        {
            TensorPrimitives.Subtract(line[side.Right], line[side.Left], step[i]);
            TensorPrimitives.MultiplyAdd(step[i], side.Share, line[side.Left], estimate[i]);
            if (live[i])
            {
                // How far a live trace lies from the line between its neighbours shows the curvature, which linear interpolation misses.
                TensorPrimitives.Subtract(line[i], estimate[i], bend[i]);
                TensorPrimitives.Divide(bend[i], side.Spread, bend[i]);
                line[i].CopyTo(estimate[i]);
            }
        }
        foreach (var (i, side) in sides.Index().Where(trace => !live[trace.Index]))
        {
            TensorPrimitives.Lerp(bend[side.Left], bend[side.Right], side.Share, bend[i]);
        }

        Panel amplitude = Envelope.Rms([estimate], live, SmoothedTraces, SmoothedSamples),
            curvature = Envelope.Rms([bend], live, SmoothedTraces, SmoothedSamples);
        TensorPrimitives.Add(amplitude.Values, Quiet, amplitude.Values);
        TensorPrimitives.MultiplyAdd(amplitude.Values, LeastError, curvature.Values, curvature.Values);
        Panel ratio = Over(curvature.Copy(), amplitude),
            scale = line.Blank(),
            leftward = line.Blank(),
            rightward = line.Blank();
        foreach (var (i, side) in sides.Index())
        {
            // The likely error over the amplitude is e / (1 + e / 2): in a wide gap it levels off at twice the amplitude.
            TensorPrimitives.Multiply(ratio[i], side.Spread, ratio[i]);
            TensorPrimitives.Add(ratio[i], 2, scale[i]);
            TensorPrimitives.Divide(ratio[i], scale[i], ratio[i]);
            TensorPrimitives.Multiply(ratio[i], 2, ratio[i]);
            TensorPrimitives.Multiply(ratio[i], amplitude[i], scale[i]);
            leftward[i].Fill(DistanceScale * MathF.Log(side.ToLeft));
            rightward[i].Fill(DistanceScale * MathF.Log(side.ToRight));
        }
        TensorPrimitives.Sqrt(ratio.Values, ratio.Values);
        return new ModelInput(
            [
                Over(estimate.Copy(), amplitude),
                Over(bend.Copy(), curvature),
                Over(bend, amplitude),
                Over(step, amplitude),
                ratio,
                Signs(line, live),
                leftward,
                rightward,
            ],
            [estimate],
            scale
        );
    }

    /// <summary>The nearest other live trace on each side of a trace. At a line's end, one neighbour serves for both.</summary>
    private readonly record struct Sides(int Left, int Right, int ToLeft, int ToRight)
    {
        public float Share => (float)ToLeft / (ToLeft + ToRight);

        public float Spread => MathF.Pow((float)ToLeft * ToRight, Growth);

        public static Sides[] Of(bool[] live)
        {
            int[] known = [.. Enumerable.Range(0, live.Length).Where(trace => live[trace])];
            var sides = new Sides[live.Length];
            for (int i = 0, passed = 0; i < live.Length; i++)
            {
                int before = passed - 1,
                    after = passed += live[i] ? 1 : 0;
                int left = known[Math.Min(before < 0 ? after : before, known.Length - 1)],
                    right = known[Math.Max(after == known.Length ? before : after, 0)];
                sides[i] = new(left, right, Math.Max(1, Math.Abs(i - left)), Math.Max(1, Math.Abs(right - i)));
            }
            return sides;
        }
    }
}
