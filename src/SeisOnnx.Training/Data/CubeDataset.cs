using SeisOnnx.Interpolation;
using SeisOnnx.Masks;
using SeisOnnx.NetworkInputs;
using SeisOnnx.Signal;
using SeisOnnx.Training.Recipes;

namespace SeisOnnx.Training.Data;

/// <summary>A dataset of lines, in which some examples are slices of a cube instead, with what its other direction adds to their inputs.</summary>
internal sealed class CubeDataset(Recipe recipe, int[] multiple, TrainingData data, IDataset lines) : IDataset
{
    private const int Side = 32;

    // A block costs as much to prepare as a dozen lines, so it serves one place in the batches of this many steps.
    private const int StepsOfBlock = 8;

    private readonly LatestOf<Block?> _shared = new();

    public string Description => lines.Description;

    public Example Validation(int index) => lines.Validation(index);

    public Example Draw(int step, int place)
    {
        int[] shape = MaskedPatches.ShapeOf(recipe, multiple, new SeededRandom(recipe.Seed, 0, step));
        if (place > 0 || recipe.Data.Batch == 1 && step % 4 > 0 || shape[0] < Side || BlockOf(step / StepsOfBlock) is not { } block)
        {
            return lines.Draw(step, place);
        }
        int number = new SeededRandom(recipe.Seed, 2, step).Below(block.Slices.Length);
        int[] slice = block.Slices[number];
        bool[] kept = Array.ConvertAll(slice, trace => block.Live[trace]);
        var prepared = block.Inputs.Slice(number);
        return MaskedPatches.Teach(Patch.Whole(block.Truth.Take(slice)), kept, prepared, recipe.Objective.Loss, shape, corrects: true);
    }

    private Block? BlockOf(int number) => _shared.Get(number, () => Create(new SeededRandom(recipe.Seed, 3, number)));

    private Block? Create(SeededRandom random)
    {
        var truth = data.TrainingBlock(random, Side, Math.Min(96, recipe.Data.Samples));
        // Scattered holes are where the second direction tells most, so they come up more often than in lines.
        var mask = random.Chance(0.3) ? TraceMask.Random(random.Uniform(0.2, 0.7)) : random.Pick(recipe.Data.Masks);
        bool[] live = mask.WithSeed(random.Below(int.MaxValue)).Keeps(truth);
        Amplitudes.Normalize(truth, live);
        int[][] slices = CubeDirections.Needed(truth, live, trace => !live[trace]);
        return slices.Length == 0 ? null : new(truth, live, slices, new CubeInputs(truth.Keep(live), live, slices, Work.Serial));
    }

    private sealed record Block(Panel Truth, bool[] Live, int[][] Slices, CubeInputs Inputs);
}
