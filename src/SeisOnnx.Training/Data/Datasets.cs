using SeisOnnx.NetworkInputs;
using SeisOnnx.Training.Recipes;

namespace SeisOnnx.Training.Data;

internal enum DatasetKind
{
    Interpolation,
    ModelledShots,
    CompleteGathers,
    Slices,
    Multiples,
    Denoising,
    BlindEnhancement,
    Images,
    Cleaning,
    Pairs,
}

/// <summary>Picks the dataset that suits a network's inputs and a recipe's data.</summary>
internal static class Datasets
{
    public static DatasetKind KindOf(DataSettings data, InputScheme inputs) =>
        inputs.Task switch
        {
            ModelTask.Slices => DatasetKind.Slices,
            ModelTask.Demultiple => DatasetKind.Multiples,
            ModelTask.Enhance when data.Volumes.Length > 0 => DatasetKind.Images,
            ModelTask.Enhance when inputs.ByLine => DatasetKind.Denoising,
            ModelTask.Enhance => inputs == InputScheme.Denoising || inputs.FindCorner is not null
                ? DatasetKind.BlindEnhancement
                : DatasetKind.Images,
            ModelTask.Interpolate when data.Pairs is { Target: null } => DatasetKind.CompleteGathers,
            ModelTask.Interpolate => data is { Survey: not null, Folder: null } ? DatasetKind.ModelledShots : DatasetKind.Interpolation,
            ModelTask.Clean => DatasetKind.Cleaning,
            ModelTask.Apply => DatasetKind.Pairs,
            var task => throw new InvalidOperationException($"The dataset of the task '{task.Name()}' is not declared."),
        };

    /// <param name="recipe">The recipe.</param>
    /// <param name="name">Its file, for messages.</param>
    /// <param name="folder">Its field data, if it has any.</param>
    /// <param name="inputs">The network's input scheme.</param>
    /// <param name="multiple">What its sizes must be multiples of.</param>
    /// <param name="work">Threads, progress and cancellation.</param>
    /// <param name="pairs">The recipe's pairs, if it has any.</param>
    public static IDataset For(
        Recipe recipe,
        string name,
        DataFolder? folder,
        InputScheme inputs,
        int[] multiple,
        Work work,
        PairFiles? pairs = null
    )
    {
        TrainingData Mix() => new(recipe.Data, folder, work);
        IDataset Interpolation(string description, PatchSource training, PatchSource heldOut, Hider? hider = null) =>
            new InterpolationDataset(
                description,
                new(recipe, inputs, multiple, training, stream: 0, hider),
                new(recipe, inputs, multiple, heldOut, stream: 1, hider)
            );
        switch (KindOf(recipe.Data, inputs))
        {
            case DatasetKind.Slices:
                return new SliceDataset(recipe, name, folder, multiple, work);
            case DatasetKind.Multiples:
                return new MultipleDataset(recipe, inputs, multiple, MultipleExamples.For(recipe, name, folder, inputs, work));
            case DatasetKind.Denoising:
                return new DenoisingDataset(recipe, inputs, multiple, Mix(), new(recipe.Data.RawShots, work));
            case DatasetKind.BlindEnhancement:
                return new BlindEnhancementDataset(recipe, inputs, multiple, Mix());
            case DatasetKind.Images:
                folder?.Warn($"{folder.Path} is left out of the training, as {name} learns from its data.volumes or from modelled images.");
                return new ImageDataset(recipe, name, inputs, multiple, work);
            case DatasetKind.ModelledShots:
                var shots = new ModelledShots(recipe, name, work);
                return Interpolation(shots.Description, ModelledShots.Windows(shots.Training), ModelledShots.Windows(shots.HeldOut));
            case DatasetKind.CompleteGathers:
                var complete = new CompleteGathers(pairs!.Input);
                return Interpolation(complete.Description, complete.Training.Cut, complete.HeldOut.Cut, complete.Hide);
            case DatasetKind.Cleaning:
                return new CleaningDataset(recipe, inputs, multiple, Mix(), new(recipe.Data.RawShots, work));
            case DatasetKind.Pairs:
                return pairs?.Target is null
                    ? throw new InputException(
                        $"{name}: the inputs '{inputs.Name}' need 'data.pairs' with an input and a target. 'seisonnx learn' writes such a recipe."
                    )
                    : new PairDataset(recipe, inputs.Paired!, multiple, pairs);
            default:
                var data = Mix();
                var lines = Interpolation(data.Description, data.Training, data.Validation);
                return inputs == InputScheme.CubeGuided ? new CubeDataset(recipe, multiple, data, lines) : lines;
        }
    }

    private sealed record InterpolationDataset(string Description, MaskedPatches Training, MaskedPatches HeldOut) : IDataset
    {
        public Example Draw(int step, int place) => Training.Draw(step, place);

        public Example Validation(int index) => HeldOut.Draw(index, 0);
    }
}
