using System.Numerics.Tensors;
using SeisOnnx.Numerics;

namespace SeisOnnx.Cleaning;

/// <summary>What cleaning found in each trace of a gather.</summary>
/// <param name="Kinds">Its noises.</param>
/// <param name="HumCycles">The frequency of its hum in cycles a sample, or zero.</param>
/// <param name="Rules">What decided whether it is a bad channel.</param>
/// <param name="DropsDb">For each of the <see cref="Subtracted"/> kinds, how far the trace's energy fell.</param>
internal sealed record TraceFindings(NoiseKinds[] Kinds, float[] HumCycles, ChannelRule[] Rules, Panel DropsDb)
{
    // What is left of a trace that was all noise counts as this far down.
    private const double MostDb = 60;

    public TraceFindings(int traces)
        : this(new NoiseKinds[traces], new float[traces], new ChannelRule[traces], new(1, traces, Subtracted.Count)) { }

    /// <summary>The kinds that are taken from a trace, which is otherwise kept.</summary>
    public static IList<NoiseKinds> Subtracted { get; } = [NoiseKinds.Swell, NoiseKinds.Hum, NoiseKinds.Spikes, NoiseKinds.GroundRoll];

    /// <summary>The share of the swell or ground roll that the network proposed which was coherent, as reflections are.</summary>
    public double CoherentShare { get; set; }

    /// <summary>The live traces that are not noisy channels.</summary>
    public bool[] Sound(bool[] live) => [.. live.Zip(Kinds, (has, kinds) => has && kinds != NoiseKinds.NoisyChannels)];

    /// <summary>Takes a noise from the traces that have any of it.</summary>
    public void Subtract(NoiseKinds kind, Panel line, Panel noise)
    {
        for (int trace = 0; trace < line.Count; trace++)
        {
            if (noise[trace].ContainsAnyExcept(0))
            {
                double before = Statistics.Rms(line[trace]);
                TensorPrimitives.Subtract(line[trace], noise[trace], line[trace]);
                Note(kind, trace, before, Statistics.Rms(line[trace]));
            }
        }
    }

    public void Note(NoiseKinds kind, int trace, double rmsBefore, double rmsAfter)
    {
        Kinds[trace] |= kind;
        DropsDb[trace][Subtracted.IndexOf(kind)] = (float)
            Math.Clamp(20 * Math.Log10((rmsBefore + 1e-30) / (rmsAfter + 1e-30)), -MostDb, MostDb);
    }

    /// <summary>Reverses the reversed channels and sets the noisy ones aside, as far as those kinds are wanted.</summary>
    public void Judge(Panel line, ChannelRule[] rules, NoiseKinds wanted)
    {
        for (int trace = 0; trace < line.Count; trace++)
        {
            var kind = rules[trace].Kind();
            Rules[trace] = wanted.HasFlag(kind) ? rules[trace] : ChannelRule.None;
            if ((kind & wanted) == NoiseKinds.ReversedChannels)
            {
                TensorPrimitives.Negate(line[trace], line[trace]);
                Kinds[trace] |= kind;
            }
            else if ((kind & wanted) == NoiseKinds.NoisyChannels)
            {
                Kinds[trace] = kind;
            }
        }
    }

    public TraceFindings Take(int[] traces) =>
        this with
        {
            Kinds = Array.ConvertAll(traces, trace => Kinds[trace]),
            HumCycles = Array.ConvertAll(traces, trace => HumCycles[trace]),
            Rules = Array.ConvertAll(traces, trace => Rules[trace]),
            DropsDb = DropsDb.Take(traces),
        };
}
