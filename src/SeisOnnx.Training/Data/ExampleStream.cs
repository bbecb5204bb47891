using SeisOnnx.Masks;
using SeisOnnx.Models;
using SeisOnnx.Training.Recipes;

namespace SeisOnnx.Training.Data;

/// <summary>A piece of one line, and which of its traces were recorded.</summary>
internal sealed record Patch(Panel Line, bool[] Recorded);

/// <summary>Draws a patch of at most the given size.</summary>
internal delegate Patch PatchSource(SeededRandom random, int traces, int samples);

/// <summary>Chooses which of a patch's traces stay visible.</summary>
internal delegate bool[] Hider(Patch patch, TraceMask mask);

/// <summary>An endless series of batches. Each example follows from the seed, the step and its place, so the step is the whole random state.</summary>
internal sealed class ExampleStream(Recipe recipe, InputScheme inputs, int[] multiple, PatchSource source, int stream, Hider? hider = null)
{
    public Example Draw(int step, int place)
    {
        var data = recipe.Data;
        SeededRandom batch = new(recipe.Seed, stream, step),
            random = new(recipe.Seed, stream, step, place);
        int traces = RoundUp(batch.Pick(data.Traces), multiple[0]),
            samples = RoundUp(data.Samples, multiple[1]);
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
                return new Example(patch, kept, inputs, recipe.Objective.Loss, traces, samples);
            }
        }
        throw new InputException(
            $"The mask {mask} never leaves both live and hidden traces in a patch of {traces} traces. Use a milder mask, wider patches or data with more live traces."
        );
    }

    /// <summary>A fixed set, each example with its own size and mask.</summary>
    public Example[] Take(int count, Work work)
    {
        var examples = new Example[count];
        work.For(count, i => examples[i] = Draw(i, 0));
        return examples;
    }

    private static int RoundUp(int size, int multiple) => (size + multiple - 1) / multiple * multiple;
}
