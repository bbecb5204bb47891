using SeisOnnx.NetworkInputs;
using SeisOnnx.Training.Recipes;

namespace SeisOnnx.Training.Data;

/// <summary>Picks the dataset that suits a network's inputs and a recipe's data.</summary>
internal static class Datasets
{
    /// <param name="recipe">The recipe.</param>
    /// <param name="name">Its file, for messages.</param>
    /// <param name="folder">Its field data, if it has any.</param>
    /// <param name="inputs">The network's input scheme.</param>
    /// <param name="multiple">What its sizes must be multiples of.</param>
    /// <param name="work">Threads, progress and cancellation.</param>
    public static IDataset For(Recipe recipe, string name, DataFolder? folder, InputScheme inputs, int[] multiple, Work work)
    {
        IDataset Interpolation(string description, PatchSource training, PatchSource heldOut) =>
            new InterpolationDataset(
                description,
                new(recipe, inputs, multiple, training, stream: 0),
                new(recipe, inputs, multiple, heldOut, stream: 1)
            );
        switch (inputs.Task)
        {
            case ModelTask.Slices:
                return new SliceDataset(recipe, name, folder, multiple, work);
            case ModelTask.Demultiple:
                return new MultipleDataset(recipe, inputs, multiple, MultipleExamples.For(recipe, name, folder, inputs, work));
            case ModelTask.Enhance when inputs.ByLine && recipe.Data.Volumes.Length == 0:
                return new DenoisingDataset(recipe, inputs, multiple, new TrainingData(recipe.Data, folder, work));
            case ModelTask.Enhance when inputs != InputScheme.Denoising && inputs.FindCorner is null || recipe.Data.Volumes.Length > 0:
                folder?.Warn($"{folder.Path} is left out of the training, as {name} learns from its data.volumes or from modelled images.");
                return new ImageDataset(recipe, name, inputs, multiple, work);
            case ModelTask.Interpolate when recipe.Data is { Survey: not null, Folder: null }:
                var shots = new ModelledShots(recipe, name, work);
                return Interpolation(shots.Description, ModelledShots.Windows(shots.Training), ModelledShots.Windows(shots.HeldOut));
            case ModelTask.Interpolate or ModelTask.Enhance:
                var data = new TrainingData(recipe.Data, folder, work);
                if (inputs.Task == ModelTask.Enhance)
                {
                    return new BlindEnhancementDataset(recipe, inputs, multiple, data);
                }
                var lines = Interpolation(data.Description, data.Training, data.Validation);
                return inputs == InputScheme.CubeGuided ? new CubeDataset(recipe, multiple, data, lines) : lines;
            case ModelTask.Clean:
                return new CleaningDataset(
                    recipe,
                    inputs,
                    multiple,
                    new TrainingData(recipe.Data, folder, work),
                    new(recipe.Data.RawShots, work)
                );
            default:
                throw new InvalidOperationException($"The dataset of the task '{inputs.Task.Name()}' is not declared.");
        }
    }

    private sealed record InterpolationDataset(string Description, MaskedPatches Training, MaskedPatches HeldOut) : IDataset
    {
        public Example Draw(int step, int place) => Training.Draw(step, place);

        public Example Validation(int index) => HeldOut.Draw(index, 0);
    }
}
