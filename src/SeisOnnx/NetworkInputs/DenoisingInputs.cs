using System.Numerics;
using System.Numerics.Tensors;
using System.Runtime.CompilerServices;
using SeisOnnx.Interpolation;
using SeisOnnx.Signal;
using static SeisOnnx.NetworkInputs.ModelInput;
using static SeisOnnx.Signal.PanelVectors;

namespace SeisOnnx.NetworkInputs;

/// <summary>
/// The inputs of a network that finds the noise in a line with no classical filter before it: the line over its local level, how rough
/// it is, and in a cube how the lines beside it differ. The arithmetic is simple enough for an ONNX graph to repeat.
/// </summary>
internal static class DenoisingInputs
{
    /// <summary>Nine describe the line. The last two are logarithms, which suit bytes: of the output's unit over the hiss, and of the hiss over that share of the amplitude.</summary>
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

    /// <summary>
    /// No channel of waves goes beyond this, so bytes can hold them all. At a louder sample the output's unit grows instead,
    /// and the network is told by how much, so it can still take away the whole of a spike.
    /// </summary>
    public const float Loudest = 5;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static ModelInput Prepare(Recording recording)
    {
        var line = recording.Live.Contains(false) ? LinearInterpolation.Fill(recording.Data, recording.Live) : recording.Data;
        Panel bends = BendAcross(line),
            twiceBent = BendDown(bends),
            amplitudes = Local(line),
            roughnesses = Local(bends),
            hisses = Local(twiceBent),
            owns = Envelope.Rms([line], null, 0, OwnSamples);
        var (curves, slopes, farCurves) = Across(line, recording.Beside, amplitudes);

        // Most channels take the place of what they are made from, as fresh memory costs more than this arithmetic.
        var (signals, shares, toGrain, fromGrain, units) = (twiceBent, owns, line.Blank(), amplitudes, line.Blank());
        for (int i = 0; i < line.Values.Length; i += Vector<float>.Count)
        {
            Vector<float> value = Load(line, i),
                amplitude = Load(amplitudes, i),
                roughness = Load(roughnesses, i) + amplitude * LeastRoughness,
                hiss = Load(hisses, i),
                own = (Load(owns, i) * Headroom + new Vector<float>(Quiet)) / amplitude,
                // Near one, and falling with the trace's own envelope where that is far lower.
                share = own / Vector.SquareRoot(own * own + Vector<float>.One),
                shrunk = new Vector<float>(Loudest) / Vector.Max(Vector.Abs(value / (amplitude * share)), new(Loudest)),
                level = amplitude * share / shrunk,
                grain = Vector.Max(hiss / BentWhite, roughness * LeastHiss);
            Store(signals, i, value / level);
            Store(bends, i, Bounded(Load(bends, i) / roughness));
            Store(roughnesses, i, RootShare(roughness / amplitude));
            Store(shares, i, (shrunk - share) * 2);
            Store(hisses, i, RootShare(hiss / amplitude));
            Store(toGrain, i, Vector.Log(level * OutputUnit / grain));
            Store(fromGrain, i, Vector.Log(grain / amplitude / OutputUnit));
            Store(units, i, level * OutputUnit);
        }
        var live = Signs(line, recording.Live);
        return new([signals, bends, curves, slopes, roughnesses, live, shares, hisses, farCurves, toGrain, fromGrain], [line], units);
    }

    // How the lines beside it differ from it. A lone line has zeros.
    private static (Panel Curve, Panel Slope, Panel FarCurve) Across(Panel line, Panel[]? beside, Panel amplitude)
    {
        if (beside is null)
        {
            var nothing = line.Blank();
            return (nothing, nothing, nothing);
        }
        Panel Scaled(Panel difference)
        {
            TensorPrimitives.Clamp<float>(Over(difference, amplitude).Values, -Loudest, Loudest, difference.Values);
            return difference;
        }
        Panel Curve(Panel before, Panel after) => Scaled(before.Copy().Combine(0.5f, after, 0.5f).Combine(1, line, -1));
        return (Curve(beside[1], beside[2]), Scaled(beside[2].Copy().Combine(0.5f, beside[1], -0.5f)), Curve(beside[0], beside[3]));
    }

    private static Panel Local(Panel values)
    {
        var rms = Envelope.Rms([values], null, SmoothedTraces, SmoothedSamples);
        return rms.Combine(1, rms, 0, Quiet);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector<float> Bounded(Vector<float> values) => Vector.ClampNative(values, new(-Loudest), new(Loudest));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector<float> RootShare(Vector<float> ratio) => Vector.SquareRoot(ratio) * 3 - new Vector<float>(2);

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
