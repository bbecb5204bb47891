using System.Numerics.Tensors;
using SeisOnnx.Interpolation;
using SeisOnnx.Signal;
using static SeisOnnx.NetworkInputs.ModelInput;

namespace SeisOnnx.NetworkInputs;

/// <summary>
/// The inputs of a network that finds the noise in a line with no classical filter before it: the line over its local level, how rough
/// it is, and in a cube how the lines beside it differ. The arithmetic is simple enough for an ONNX graph to repeat.
/// </summary>
internal static class DenoisingInputs
{
    /// <summary>Nine describe the line. The last two, each less one, are the output's unit over the hiss, and the hiss over that share of the amplitude.</summary>
    public const int Channels = 11;

    /// <summary>How many lines of a cube it sees on each side.</summary>
    public const int LinesAside = 2;

    /// <summary>The half-widths of the local RMS values.</summary>
    public const int SmoothedTraces = 16,
        SmoothedSamples = 32;

    /// <summary>The half-width of a trace's own envelope, in samples.</summary>
    public const int OwnSamples = 8;

    /// <summary>The level never exceeds this many times the trace's own envelope, so loud neighbours cannot spill into a quiet place.</summary>
    public const float Headroom = 3;

    /// <summary>The roughness is taken to be at least this share of the amplitude.</summary>
    public const float LeastRoughness = 0.01f;

    /// <summary>An output of one stands for this share of the level.</summary>
    public const float OutputUnit = 0.5f;

    /// <summary>White noise of unit RMS has this RMS after bending both ways.</summary>
    public const float BentWhite = 1.5f;

    /// <summary>The hiss is taken to be at least this share of the roughness, as coloured noise has little.</summary>
    public const float LeastHiss = 0.3f;

    public static ModelInput Prepare(Recording recording)
    {
        var line = recording.Live.Contains(false) ? LinearInterpolation.Fill(recording.Data, recording.Live) : recording.Data;
        Panel bend = BendAcross(line),
            amplitude = Local(line),
            roughness = Local(bend).Combine(1, amplitude, LeastRoughness),
            hiss = Local(BendDown(bend)),
            share = OwnShare(line, amplitude),
            level = line.Blank();
        TensorPrimitives.Multiply(amplitude.Values, share.Values, level.Values);

        Panel unit = level.Copy().Combine(OutputUnit, level, 0),
            grain = hiss.Copy().Combine(1 / (BentWhite * LeastHiss), hiss, 0);
        TensorPrimitives.Max(grain.Values, roughness.Values, grain.Values);
        grain.Combine(LeastHiss, grain, 0);

        var beside = recording.Beside ?? [line, line, line, line];
        Panel Curve(Panel before, Panel after) => Over(before.Copy().Combine(0.5f, after, 0.5f).Combine(1, line, -1), amplitude);
        Panel RootShare(Panel part)
        {
            var ratio = Over(part.Copy(), amplitude);
            TensorPrimitives.Sqrt(ratio.Values, ratio.Values);
            return ratio.Combine(3, ratio, 0, -2);
        }
        return new ModelInput(
            [
                Over(line.Copy(), level),
                Over(bend, roughness),
                Curve(beside[1], beside[2]),
                Over(beside[2].Copy().Combine(0.5f, beside[1], -0.5f), amplitude),
                RootShare(roughness),
                Signs(line, recording.Live),
                share.Combine(-2, share, 0, 2),
                RootShare(hiss),
                Curve(beside[0], beside[3]),
                Over(unit.Copy(), grain).Combine(1, grain, 0, -1),
                Over(grain, amplitude).Combine(1 / OutputUnit, grain, 0, -1),
            ],
            [line],
            unit
        );
    }

    private static Panel Local(Panel values)
    {
        var rms = Envelope.Rms([values], null, SmoothedTraces, SmoothedSamples);
        TensorPrimitives.Add(rms.Values, Quiet, rms.Values);
        return rms;
    }

    // The level over the amplitude: near one, and falling with the trace's own envelope where that is far lower.
    private static Panel OwnShare(Panel line, Panel amplitude)
    {
        var own = Envelope.Rms([line], null, 0, OwnSamples);
        float[] ratio = Over(own.Combine(Headroom, own, 0, Quiet), amplitude).Values,
            length = new float[ratio.Length];
        TensorPrimitives.Multiply(ratio, ratio, length);
        TensorPrimitives.Add(length, 1, length);
        TensorPrimitives.Sqrt(length, length);
        TensorPrimitives.Divide(ratio, length, ratio);
        return own;
    }

    // Each trace less the mean of its neighbours. The end traces repeat.
    private static Panel BendAcross(Panel line)
    {
        var bend = line.Blank();
        for (int trace = 0; trace < line.Traces; trace++)
        {
            TensorPrimitives.Add(line[Math.Max(trace - 1, 0)], line[Math.Min(trace + 1, line.Traces - 1)], bend[trace]);
        }
        return bend.Combine(-0.5f, line, 1);
    }

    // The same along time. After both, little but white noise is left.
    private static Panel BendDown(Panel line)
    {
        var bend = line.Blank();
        int last = line.Samples - 1;
        for (int trace = 0; trace < line.Traces; trace++)
        {
            Span<float> values = line[trace],
                sum = bend[trace];
            values[1..].CopyTo(sum);
            sum[last] = values[last];
            TensorPrimitives.Add(sum[1..], values[..last], sum[1..]);
            sum[0] += values[0];
        }
        return bend.Combine(-0.5f, line, 1);
    }
}
