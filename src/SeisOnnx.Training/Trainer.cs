using System.Diagnostics;
using System.Globalization;
using SeisOnnx.Files;
using SeisOnnx.ML.Models;
using SeisOnnx.Models;
using SeisOnnx.Training.Checkpoints;
using SeisOnnx.Training.Data;
using SeisOnnx.Training.Export;
using SeisOnnx.Training.Networks;
using SeisOnnx.Training.Optimisation;
using SeisOnnx.Training.Recipes;
using SeisOnnx.Training.Runtime;

namespace SeisOnnx.Training;

/// <summary>What to train, and where to put it.</summary>
/// <param name="Recipe">The path of the YAML recipe.</param>
/// <param name="Output">The folder for the checkpoint, the loss log and plot, and <c>model.onnx</c>.</param>
public sealed record TrainingOptions(string Recipe, string Output)
{
    /// <summary>Changes to the recipe, each as <c>KEY=VALUE</c>.</summary>
    public IReadOnlyList<string> Overrides { get; init; } = [];

    /// <summary>Goes on from the folder's checkpoint, if it has one.</summary>
    public bool Resume { get; init; }

    /// <summary>"auto", "cpu", "cuda" or "cuda:N".</summary>
    public string Device { get; init; } = "auto";

    /// <summary>Receives a few sentences about the run: its data, device and network.</summary>
    public Action<string>? Log { get; init; }
}

/// <summary>A model that was written.</summary>
/// <param name="Model">Its path.</param>
/// <param name="Steps">The steps that it was trained for.</param>
/// <param name="Seconds">The time that they took.</param>
/// <param name="ValidationSnrDb">The latest mean SNR on the hidden traces of the validation patches.</param>
/// <param name="Disagreement">The largest difference between Torch and ONNX Runtime, as a share of the output's RMS.</param>
public sealed record TrainingResult(string Model, int Steps, double Seconds, double? ValidationSnrDb, double Disagreement);

/// <summary>Trains generators and exports them to ONNX.</summary>
public static class Trainer
{
    private const int LogEvery = 50,
        MostValidationPatches = 128;

    /// <summary>Runs a recipe to its end and exports the model. A cancelled run leaves a checkpoint to resume from.</summary>
    /// <exception cref="InputException">The recipe, the data or the folder is at fault.</exception>
    /// <exception cref="ArithmeticException">The loss turned NaN or infinite. The last good checkpoint is kept.</exception>
    public static TrainingResult Train(TrainingOptions options, Work? work = null)
    {
        work ??= new Work();
        var recipe = Recipe.Load(options.Recipe, options.Overrides);
        var folder = new RunFolder(options.Output);
        var state = folder.Open(recipe, options.Resume) ?? Begin(recipe);
        var device = Device.Choose(options.Device, TorchRuntime.ProbeCuda);
        var data = new TrainingData(recipe.Data, work);
        var (multiple, _, flops) = state.Graph.Measure();
        var examples = new ExampleStream(recipe, state.Inputs, multiple, data.Training, stream: 0);
        var validation = new ExampleStream(recipe, state.Inputs, multiple, data.Validation, stream: 1).Take(
            Math.Clamp(recipe.Steps / 8, 8, MostValidationPatches),
            work
        );

        // A step is never abandoned halfway, so that an interrupted run has a state to save.
        using var learner = new Learner(
            recipe,
            state.Graph,
            state.Tensors,
            state.Tensors,
            device.Gpu,
            work with
            {
                Cancellation = default,
            }
        );
        options.Log?.Invoke(
            $"Training {state.Graph.Weights().Sum(weight => weight.Count):N0} weights ({flops / 1000:N0} kFLOP a sample) on {data.Description}."
        );
        options.Log?.Invoke(
            $"Device: {device}; {learner.Precision.ToString().ToLowerInvariant()}.{(state.Step > 0 ? $" Resuming after step {state.Step:N0}." : "")}"
        );
        if (state.History.Count == 0)
        {
            folder.Save(state = state with { History = [new LossRecord(0, double.NaN, 0, 0, learner.Score(validation))] });
        }
        state = Run(recipe, state with { Settings = recipe.Flatten() }, learner, examples, validation, folder, work);
        return Write(state, folder.ModelPath, folder.CheckpointPath);
    }

    /// <summary>Exports a checkpoint's network, after proving that ONNX Runtime and Torch agree on it.</summary>
    /// <param name="checkpoint">A checkpoint file, or the folder of a run.</param>
    /// <param name="output">The ONNX file to write.</param>
    public static TrainingResult Export(string checkpoint, string output)
    {
        checkpoint = Directory.Exists(checkpoint) ? new RunFolder(checkpoint).CheckpointPath : checkpoint;
        return Write(Checkpoint.Load(checkpoint), output, checkpoint);
    }

    internal static Checkpoint Begin(Recipe recipe, ModelFile? from = null)
    {
        from ??= recipe.Network.From is { } name ? ModelFile.Load(name).For(ModelInfo.Interpolation) : null;
        var inputs = from?.Info.Inputs ?? Spelling.Choose(recipe.Network.Inputs, "inputs", InputScheme.All);
        var graph = from is null ? recipe.Network.Build(inputs) : NetworkGraph.FromJson(from.Info.Layers, from.Name);
        var weights = from is null
            ? TorchNetwork.InitialWeights(graph, recipe.Seed)
            : graph.Weights().ToDictionary(spec => spec.Name, spec => from.Weight(spec.Name, spec.Count));
        return new Checkpoint(0, recipe.Flatten(), graph, inputs, [], weights);
    }

    private static Checkpoint Run(
        Recipe recipe,
        Checkpoint saved,
        Learner learner,
        ExampleStream examples,
        Example[] validation,
        RunFolder folder,
        Work work
    )
    {
        List<LossRecord> history = [.. saved.History];
        List<double> losses = [];
        var (clock, earlier, meter) = (
            Stopwatch.StartNew(),
            history[^1].Seconds,
            work.Start("Training", recipe.Steps - saved.Step, "steps")
        );
        for (int step = saved.Step; step < recipe.Steps;)
        {
            double rate = recipe.Optimiser.RateAt(step, (double)step / recipe.Steps);
            losses.Add(learner.Step(place => examples.Draw(step, place), step, rate));
            bool stopping = work.Cancellation.IsCancellationRequested,
                saving = ++step % recipe.CheckpointEvery == 0 || step == recipe.Steps || stopping;
            double? score = saving && !stopping ? learner.Score(validation) : null;
            if (!double.IsFinite(losses[^1] + (score ?? 0)))
            {
                throw new ArithmeticException(
                    $"The loss turned NaN or infinite at step {step:N0}. The checkpoint of step {saved.Step:N0} is kept in {folder.CheckpointPath}. Lower optimiser.rate and train again."
                );
            }
            if (saving || step % LogEvery == 0)
            {
                history.Add(new LossRecord(step, losses.Average(), rate, earlier + clock.Elapsed.TotalSeconds, score));
                losses.Clear();
            }
            if (saving)
            {
                folder.Save(
                    saved = saved with
                    {
                        Step = step,
                        History = [.. history],
                        Tensors = learner.Network.ExportWeights().Concat(learner.Optimiser.ExportState()).ToDictionary(),
                    }
                );
            }
            meter.Advance(
                1,
                $"loss {(losses.Count > 0 ? losses.Average() : history[^1].Loss):G4}, validation {history.Last(record => record.ValidationSnrDb is not null).ValidationSnrDb:F2} dB"
            );
            if (stopping)
            {
                throw new OperationCanceledException(
                    $"Interrupted after step {step:N0}, which is saved in {folder.CheckpointPath}. Pass --resume to go on.",
                    work.Cancellation
                );
            }
        }
        return saved;
    }

    private static TrainingResult Write(Checkpoint state, string output, string source)
    {
        using var file = new OutputFile(output, source);
        int trainedSamples = int.TryParse(state.Settings.GetValueOrDefault("data.samples"), CultureInfo.InvariantCulture, out int samples)
            ? samples
            : 0;
        var (model, disagreement) = Exporter.Export(output, state.Graph, state.Tensors, state.Inputs, trainedSamples);
        file.Write(0, model.Bytes());
        file.Commit();
        var last = state.History.Count > 0 ? state.History[^1] : null;
        return new TrainingResult(
            output,
            state.Step,
            last?.Seconds ?? 0,
            state.History.LastOrDefault(record => record.ValidationSnrDb is not null)?.ValidationSnrDb,
            disagreement
        );
    }
}
