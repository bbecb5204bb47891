using SeisOnnx.ML.Devices;
using SeisOnnx.NetworkInputs;
using SeisOnnx.Training.Checkpoints;
using SeisOnnx.Training.Data;
using SeisOnnx.Training.Optimisation;
using SeisOnnx.Training.Recipes;
using SeisOnnx.Training.Runtime;

namespace SeisOnnx.Training;

/// <summary>A recipe that is ready to train, with its state, its examples and its device. Making one refuses whatever is at fault in those.</summary>
internal sealed class TrainingRun : IDisposable
{
    private readonly Recipe _recipe;
    private readonly RunFolder _folder;
    private readonly Work _work;

    /// <param name="recipe">The recipe.</param>
    /// <param name="options">Where it is kept and run. The caller has the folder's <see cref="RunClaim"/>.</param>
    /// <param name="pairs">The recipe's pairs, if it has any.</param>
    /// <param name="work">Threads, progress and cancellation.</param>
    public TrainingRun(Recipe recipe, TrainingOptions options, PairFiles? pairs, Work work)
    {
        _recipe = recipe;
        _folder = new(options.Output);
        _work = work;
        var log = options.Log ?? (_ => { });
        var warn = options.Warn ?? (warning => log($"warning: {warning}"));
        InputScheme Fitted() => InputScheme.Of(new PairSample(pairs!, work).Inputs(recipe.Data.Pairs!));
        var begun = _folder.Open(recipe, options.Resume);
        State = begun ?? InitialWeights.Of(recipe, warn, pairs?.Target is null ? null : Fitted);
        // Earlier releases accepted such keys, and their runs must go on.
        RefuseIgnoredKeys(options.Recipe, begun is null ? fault => throw new InputException(fault) : warn);
        var device = Device.Choose(options.Device, TorchRuntime.ProbeCuda);
        var data = recipe.Data.Folder is { } path ? new DataFolder(path, log, warn) : null;
        Dataset = Datasets.For(recipe, options.Recipe, data, State.Inputs, State.Graph.Measure().Multiple, work, pairs);
        Validation = new Example[
            Math.Min(Dataset.ValidationCount ?? recipe.ValidationCount, recipe.Data.ValidationExamples ?? int.MaxValue)
        ];
        work.For(Validation.Length, i => Validation[i] = Dataset.Validation(i));

        // A step is never abandoned halfway, so that an interrupted run has a state to save.
        Learner = new Learner(recipe, State, device.CudaIndex, work with { Cancellation = default });
        log(
            $"Training {State.Graph.Weights().Sum(weight => weight.Count):N0} weights ({State.Graph.Measure().Flops / 1000:N0} kFLOP a sample) on {Dataset.Description}."
        );
        log(
            $"Device: {device}; {Learner.Precision.ToString().ToLowerInvariant()}.{(State.Step > 0 ? $" Resuming after step {State.Step:N0}." : "")}"
        );
    }

    public Checkpoint State { get; private set; }

    public IDataset Dataset { get; }

    public Example[] Validation { get; }

    /// <summary>Once the run is complete, its generator has the weights that were exported.</summary>
    public Learner Learner { get; }

    /// <summary>Trains to the end, and writes the model, its scores and its pictures.</summary>
    /// <param name="spent">For a new run, the seconds of its time that have gone already.</param>
    public TrainingResult Complete(double spent)
    {
        State = new TrainingLoop(_recipe, Learner, Dataset, Validation, _folder, _work).Run(
            State with
            {
                Settings = _recipe.Flatten(),
            },
            spent
        );
        Learner.Network.Load(State.ModelWeights());
        return Trainer.Write(State, _folder.ModelPath, _folder.CheckpointPath) with
        {
            Scores = Evaluation.Write(Learner, Validation, _folder),
        };
    }

    public void Dispose() => Learner.Dispose();

    private void RefuseIgnoredKeys(string name, Action<string> refuse)
    {
        var inputs = State.Inputs;
        if (IgnoredKeys.Of(_recipe.Data, Datasets.KindOf(_recipe.Data, inputs)) is [_, ..] keys)
        {
            string remedy = keys.Contains("data.volumes")
                ? "To train on your own pairs, use 'seisonnx learn'."
                : "docs/training.md says which keys each task reads.";
            refuse(
                $"{name}: {string.Join(" and ", keys)} would not be used by a network with the inputs '{inputs.Name}'. Remove {(keys.Length > 1 ? "them" : "it")}. {remedy}"
            );
        }
    }
}
