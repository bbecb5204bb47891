using System.Numerics.Tensors;
using SeisOnnx.Enhancement;
using SeisOnnx.NetworkInputs;
using SeisOnnx.Signal;
using SeisOnnx.Synthetic;

namespace SeisOnnx.Training.Data;

/// <summary>
/// Sorts field patches by their <see cref="Coherence"/>: the quiet ones are a denoiser's targets, and the incoherent ones are recorded noise.
/// A patch's roughness is one less its coherence. Where no field patch is quiet enough, a modelled one stands in.
/// </summary>
internal sealed class QuietPatches(TrainingData data, double modelledShare)
{
    private const int Tries = 16,
        CubeLines = 2 * DenoisingInputs.LinesAside + 1;

    private const int LargestThrow = 12;

    private const double MostCoherentNoise = 0.28,
        MostAlikeNoise = 0.1,
        FaultedShare = 0.2;

    public Panel Line(SeededRandom random, int traces, int samples, double roughest)
    {
        // Faults score as rough, so they are cut into patches that have none.
        if (!random.Chance(FaultedShare))
        {
            return Unfaulted(random, traces, samples, roughest);
        }
        var taller = Unfaulted(random, traces, samples + LargestThrow, roughest);
        return taller.Samples > LargestThrow ? Faulted(random, taller) : taller;
    }

    /// <summary>Neighbouring lines of a cube. Field cubes are scarce, so a field line is swept sideways along a dip, changing as it goes.</summary>
    public Panel Lines(SeededRandom random, int traces, int samples, double roughest)
    {
        const int Aside = DenoisingInputs.LinesAside,
            Margin = 8;
        if (
            random.Chance(modelledShare)
            || Field(random, traces + 2 * Aside, samples + 2 * Margin, roughest) is not { } line
            || line.Values.Length < (traces + 2 * Aside) * (samples + 2 * Margin)
        )
        {
            return SyntheticImage.Create(random, CubeLines, traces, samples);
        }
        Panel cube = new(CubeLines, traces, samples),
            changes = StackNoise.Shaped(random, cube, StackNoise.ColourOf(line), StackNoise.Mixed((float)random.Uniform(0.8, 2)));
        float[] twist = Undulation.Create(random, line, random.LogUniform(20, 200));
        double dip = random.Normal() * random.LogUniform(0.1, 1),
            twisting = random.LogUniform(0.03, 0.4);
        int strike = random.Between(-1, 1);
        float change = (float)random.LogUniform(0.05, 0.45) * Imperfections.Rms(line) / (Imperfections.Rms(changes) + 1e-20f);
        for (int i = 0; i < cube.Count; i++)
        {
            int aside = i / traces - Aside,
                source = i % traces + Aside + strike * aside;
            Resampling.Read(line[source], Margin + aside * (dip + twisting * twist[source]), 1, cube[i]);
            // The changes add up from the middle line outwards.
            for (int step = 0; step < Math.Abs(aside); step++)
            {
                TensorPrimitives.MultiplyAdd(changes[i - Math.Sign(aside) * step * traces], change, cube[i], cube[i]);
            }
        }
        return cube;
    }

    /// <summary>A patch of the data that is held out of training.</summary>
    public Panel HeldOut(SeededRandom random, int traces, int samples, double roughest) =>
        First(() => data.Validation(random, traces, samples), line => Coherence.Of(line) >= 1 - roughest)
        ?? Modelled(random, traces, samples);

    /// <summary>Recorded noise of a line's size, or null if none is found.</summary>
    public Panel? Noise(SeededRandom random, Panel like)
    {
        var noise = First(
            () => data.Field(random, like.Traces, like.Samples),
            line =>
                line.Shape.SequenceEqual(like.Shape)
                && Coherence.Of(line) < MostCoherentNoise
                && Coherence.OfNeighbours(line) < MostAlikeNoise
        );
        if (noise is not null)
        {
            // Raw traces differ far more in level than a stack's do.
            TensorPrimitives.Divide(noise.Values, Envelope.Rms([noise], null, random.Chance(0.5) ? 4 : 0, 48).Values, noise.Values);
        }
        return noise;
    }

    // One side of a straight fault is read lower down than the other. The result is shorter by the largest throw.
    private static Panel Faulted(SeededRandom random, Panel line)
    {
        var result = new Panel(1, line.Traces, line.Samples - LargestThrow);
        int drop = (int)random.LogUniform(1, LargestThrow);
        double place = random.Uniform(0.1, 0.9) * line.Traces,
            tilt = random.Normal() * random.LogUniform(0.01, 0.3),
            width = random.Sign() * random.LogUniform(0.5, 4);
        for (int trace = 0; trace < line.Traces; trace++)
        {
            for (int t = 0; t < result.Samples; t++)
            {
                double side = 0.5 + (trace - place - tilt * (t - result.Samples / 2)) / width;
                result[trace][t] = float.Lerp(line[trace][t], line[trace][t + drop], (float)Math.Clamp(side, 0, 1));
            }
        }
        return result;
    }

    private Panel Unfaulted(SeededRandom random, int traces, int samples, double roughest)
    {
        if (random.Chance(modelledShare) || Field(random, traces, samples, roughest) is not { } line)
        {
            return Modelled(random, traces, samples);
        }
        // Events that cross score as rough too, so they are made from two patches that do not.
        if (random.Chance(0.1) && Field(random, traces, samples, roughest) is { } other && other.Shape.SequenceEqual(line.Shape))
        {
            line.Combine(1, other, (float)random.LogUniform(0.2, 0.8) * Imperfections.Rms(line) / Imperfections.Rms(other));
        }
        return line;
    }

    private static Panel Modelled(SeededRandom random, int traces, int samples)
    {
        var line = random.Chance(0.75)
            ? SyntheticImage.Create(random, 1, traces, samples)
            : SyntheticGather.Create(random, traces, samples, random.Below(700));
        return random.Chance(0.5) ? line : line.Take([.. Enumerable.Range(0, traces).Reverse()]);
    }

    private static Panel? First(Func<Patch?> draw, Func<Panel, bool> suits)
    {
        for (int i = 0; i < Tries && draw() is { } patch; i++)
        {
            if (!patch.Recorded.Contains(false) && Imperfections.Rms(patch.Line) > 1e-7 && suits(patch.Line))
            {
                return patch.Line;
            }
        }
        return null;
    }

    private Panel? Field(SeededRandom random, int traces, int samples, double roughest) =>
        First(() => data.Field(random, traces, samples), line => Coherence.Of(line) >= 1 - roughest);
}
