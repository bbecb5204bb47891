using SeisOnnx.Geometry;
using SeisOnnx.Interpolation;
using SeisOnnx.Masks;
using SeisOnnx.NetworkInputs;
using SeisOnnx.Signal;
using SeisOnnx.Training.Recipes;

namespace SeisOnnx.Training.Data;

/// <summary>A piece of one line, and which of its traces were recorded.</summary>
internal sealed record Patch(Panel Line, bool[] Recorded)
{
    public static Patch Whole(Panel line) => new(line, [.. Enumerable.Repeat(true, line.Count)]);
}

/// <summary>Draws a patch of at most the given size.</summary>
internal delegate Patch PatchSource(SeededRandom random, int traces, int samples);

/// <summary>Chooses which of a patch's traces stay visible.</summary>
internal delegate bool[] Hider(Patch patch, TraceMask mask);

/// <summary>An endless series of patches with some traces hidden, for interpolation.</summary>
internal sealed class MaskedPatches(Recipe recipe, InputScheme inputs, int[] multiple, PatchSource source, int stream, Hider? hider = null)
{
    /// <summary>The traces and samples that all examples of a batch share.</summary>
    public static int[] ShapeOf(Recipe recipe, int[] multiple, SeededRandom batch) =>
        [Extent.RoundUp(batch.Pick(recipe.Data.Traces), multiple[0]), Extent.RoundUp(recipe.Data.Samples, multiple[1])];

    public Example Draw(int step, int place)
    {
        var data = recipe.Data;
        SeededRandom batch = new(recipe.Seed, stream, step),
            random = new(recipe.Seed, stream, step, place);
        int[] shape = ShapeOf(recipe, multiple, batch);
        (int traces, int samples) = (shape[0], shape[1]);
        var mask = (data.OneMaskPerBatch ? batch : random).Pick(data.Masks);
        for (int attempt = 0; attempt < 1000; attempt++)
        {
            // Real lines are padded up to the size multiple, so some patches are too.
            bool padded = data.Augment && random.Chance(0.3);
            var patch = source(
                random,
                traces - (padded ? random.Below(multiple[0]) : 0),
                samples - (padded ? random.Below(multiple[1]) : 0)
            );
            var seeded = mask.WithSeed(random.Below(int.MaxValue));
            bool[] kept = hider?.Invoke(patch, seeded) ?? seeded.Keeps(patch.Line);
            if (data.Augment && random.Chance(0.5))
            {
                Array.Reverse(kept);
            }
            // Real losses are seldom of one kind, so some patches lose scattered traces as well.
            double scattered = data.Augment && random.Chance(0.1) ? random.Uniform(0, 0.3) : 0;
            kept = [.. kept.Select((keep, trace) => keep && patch.Recorded[trace] && !(scattered > 0 && random.Chance(scattered)))];
            int seen = kept.Count(keep => keep);
            if (
                seen >= 2
                && Enumerable
                    .Range(0, kept.Length)
                    .Any(trace => patch.Recorded[trace] && !kept[trace] && patch.Line[trace].ContainsAnyExcept(0))
            )
            {
                return Hide(patch, kept, shape);
            }
        }
        throw new InputException(
            $"The mask {mask} never leaves both live and hidden traces in a patch of {traces} traces. Use a milder mask, wider patches or data with more live traces."
        );
    }

    private Example Hide(Patch patch, bool[] kept, int[] shape)
    {
        Amplitudes.Normalize(patch.Line, kept);
        var seen = patch.Line.Keep(kept);
        return Teach(patch, kept, inputs.Prepare(new Recording(seen, kept), Work.Serial), recipe.Objective.Loss, shape, inputs.Corrects);
    }

    /// <summary>The example of restoring what is not kept of a patch, from inputs that were made of the rest.</summary>
    public static Example Teach(Patch patch, bool[] kept, ModelInput prepared, Loss loss, int[] shape, bool corrects)
    {
        var seen = patch.Line.Keep(kept);
        bool[] hidden = [.. kept.Select((visible, trace) => !visible && patch.Recorded[trace])];
        // A network that gives the line itself works in [-1, 1].
        float largest = corrects ? 20 : 2;
        return new Example(prepared, [patch.Line], loss == Loss.LogMse ? hidden : patch.Recorded, loss, shape, largest)
        {
            Seen = seen,
            Scored = hidden,
            Known = [Example.Unknown(seen, kept)],
            Rivals = () =>
                [("linear", [LinearInterpolation.Fill(seen, kept)]), ("wiener", [WienerInterpolation.Fill(seen, kept, 3, Work.Serial)])],
        };
    }
}
