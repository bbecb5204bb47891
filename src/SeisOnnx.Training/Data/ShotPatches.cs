using System.Numerics.Tensors;
using SeisOnnx.Enhancement;
using SeisOnnx.Signal;
using SeisOnnx.Synthetic;

namespace SeisOnnx.Training.Data;

/// <summary>
/// A denoiser's targets that look like raw shots. Their events are steep, cross each other and are broken up by statics, so few of them
/// would pass for a quiet patch, and a network that never saw one as a target takes it all for noise.
/// </summary>
internal sealed class ShotPatches
{
    private const int Tries = 8;

    // Unrelated traces stay below this.
    private const double LeastAlike = 0.15;

    private const double SteepestDip = 14;

    // A file comes up by the square root of its gathers, so that one long line does not crowd out many single shots.
    private readonly List<FieldData> _files = [];

    public ShotPatches(IEnumerable<string> paths, Work work)
    {
        foreach (string path in paths)
        {
            using var survey = Survey.Open(path, work: work with { Progress = null });
            survey.RequireLiveTraces();
            var shots = new FieldData(survey);
            _files.AddRange(Enumerable.Repeat(shots, (int)Math.Sqrt(shots.Grids.Sum(grid => grid.Panel.Lines))));
        }
    }

    /// <summary>A patch of a raw shot in which neighbouring traces share something, or null if none is found. Its own noise counts as signal.</summary>
    public Panel? Recorded(SeededRandom random, int traces, int samples)
    {
        for (int i = 0; i < Tries && _files.Count > 0; i++)
        {
            var patch = TrainingData.Distorted(_files[random.Below(_files.Count)], random, traces, samples, decimated: 0.05);
            if (Imperfections.Rms(patch.Line) > 1e-7 && Coherence.OfNeighbours(patch.Line) >= LeastAlike)
            {
                return patch.Line;
            }
        }
        return null;
    }

    /// <summary>
    /// The noise that a stack gets from its shots: the sum of several, each at one level and moved out of line. Null if there are no shots.
    /// Without these, the noisy part of a land stack would be taken for a shot, and left.
    /// </summary>
    public Panel? Stacked(SeededRandom random, Panel like)
    {
        var stack = like.Blank();
        double steepest = random.LogUniform(1.2, 6);
        float[] moved = new float[like.Samples];
        for (int fold = random.Between(3, 10); fold > 0 && _files.Count > 0; fold--)
        {
            var shot = _files[random.Below(_files.Count)].Cut(random, like.Traces, like.Samples, random.LogUniform(0.7, 2), 0, 0, 1).Line;
            double dip = (fold % 2 == 0 ? 1 : -1) * steepest * random.Uniform(0.3, 1);
            for (int trace = 0; trace < like.Traces; trace++)
            {
                ReadMirrored(shot[Mirrored(trace, shot.Traces)], dip * trace, 1, moved);
                TensorPrimitives.MultiplyAdd(moved, 1 / (TensorPrimitives.Norm(moved) + 1e-20f), stack[trace], stack[trace]);
            }
        }
        return _files.Count > 0 ? stack : null;
    }

    /// <summary>Gives a quiet line a shot's moveout, statics and coupling, and at times finer samples.</summary>
    public static Panel AsShot(SeededRandom random, Panel line)
    {
        double step = random.Chance(0.35) ? random.LogUniform(0.3, 1) : 1,
            period = 1 / (step * Math.Max(0.02, TraceFilter.MeanFrequency(line))),
            dip = random.Chance(0.75) ? random.Sign() * Math.Min(SteepestDip, period * random.Uniform(0.05, 0.7)) : 0,
            apex = random.Uniform(-1, 2) * line.Traces,
            bluntness = random.LogUniform(1, 60),
            scatter = random.Chance(0.8) ? period * random.LogUniform(0.02, 0.16) : 0,
            drift = random.Chance(0.6) ? period * random.LogUniform(0.02, 0.14) : 0,
            reversed = random.Chance(0.1) ? 0.04 : 0,
            coupling = random.LogUniform(0.05, 0.5),
            wander = 0;
        var shot = line.Blank();
        for (int trace = 0; trace < line.Traces; trace++)
        {
            wander += drift * random.Normal();
            double delay = dip * double.Hypot(trace - apex, bluntness) + wander + scatter * random.Normal();
            ReadMirrored(line[trace], -delay * step, step, shot[trace]);
            float gain = (float)Math.Exp(coupling * random.Normal()) * (random.Chance(reversed) ? -1 : 1);
            TensorPrimitives.Multiply(shot[trace], gain, shot[trace]);
        }
        return shot;
    }

    // The trace goes on as its mirror image for ever, so that an event of any dip stays in the patch.
    private static void ReadMirrored(ReadOnlySpan<float> trace, double start, double step, Span<float> result)
    {
        const int Margin = 8;
        int first = (int)Math.Floor(start) - Margin;
        float[] endless = new float[result.Length + 2 * Margin];
        for (int i = 0; i < endless.Length; i++)
        {
            endless[i] = trace[Mirrored(first + i, trace.Length)];
        }
        Resampling.Read(endless, start - first, step, result);
    }

    private static int Mirrored(int place, int count)
    {
        int cycle = Math.Max(1, 2 * (count - 1));
        place = Math.Abs(place) % cycle;
        return Math.Min(place, cycle - place);
    }
}
