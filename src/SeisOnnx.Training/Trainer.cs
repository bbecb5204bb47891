using System.Globalization;
using SeisOnnx.Files;
using SeisOnnx.ML.Compatibility;
using SeisOnnx.Training.Checkpoints;
using SeisOnnx.Training.Data;
using SeisOnnx.Training.Export;
using SeisOnnx.Training.Recipes;

namespace SeisOnnx.Training;

/// <summary>What to train, and where to put it.</summary>
/// <param name="Recipe">The path of the YAML recipe, or the name of a shipped one, such as "interpolate".</param>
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

    /// <summary>Receives warnings, which otherwise go to <see cref="Log"/>.</summary>
    internal Action<string>? Warn { get; init; }
}

/// <summary>A model that was written.</summary>
/// <param name="Model">Its path.</param>
/// <param name="Steps">The steps that it was trained for.</param>
/// <param name="Seconds">The time that they took.</param>
/// <param name="ValidationSnrDb">The latest mean SNR of the validation examples.</param>
/// <param name="Disagreement">The largest difference between Torch and ONNX Runtime, as a share of the output's RMS.</param>
public sealed record TrainingResult(string Model, int Steps, double Seconds, double? ValidationSnrDb, double Disagreement)
{
    /// <summary>The network's final scores on the validation examples, and those of the classical methods. An export alone has none.</summary>
    public IReadOnlyList<ValidationScore> Scores { get; init; } = [];

    /// <summary>For an export that may run in 8-bit integers, the SNR of the network's output in those against that in float32.</summary>
    internal double? Int8AgreementDb { get; init; }
}

/// <summary>A mean score on one kind of validation example.</summary>
/// <param name="Case">The kind, such as a mask, or empty if there is only one.</param>
/// <param name="Method">"network", or the name of a classical method.</param>
/// <param name="Measure">Such as "snrDb" or "ssim".</param>
/// <param name="Value">The mean.</param>
public sealed record ValidationScore(string Case, string Method, string Measure, double Value);

/// <summary>Trains generators and exports them to ONNX.</summary>
public static class Trainer
{
    /// <summary>Runs a recipe to its end and exports the model. A cancelled run leaves a checkpoint to resume from.</summary>
    /// <exception cref="InputException">The recipe, the data or the folder is at fault.</exception>
    /// <exception cref="ArithmeticException">The loss turned NaN or infinite. The last good checkpoint is kept.</exception>
    public static TrainingResult Train(TrainingOptions options, Work? work = null)
    {
        work ??= new Work();
        var recipe = Recipe.Load(options.Recipe, options.Overrides);
        void Waiting() => options.Log?.Invoke($"Waiting for another run that is using {options.Output}.");
        using var claim = new RunClaim(options.Output, options.Resume ? Waiting : null, work.Cancellation);
        return Train(options.Resume ? AsBegun(recipe, options) : recipe, options, work);
    }

    // A shipped recipe may have changed since release 0.1.0 began the run.
    private static Recipe AsBegun(Recipe today, TrainingOptions options)
    {
        string name = Path.GetFileNameWithoutExtension(options.Recipe);
        var folder = new RunFolder(options.Output);
        bool IsShipped() => !Recipe.Load(options.Recipe, []).Flatten().Except(Recipe.Load(name, []).Flatten()).Any();
        if (!Release01.Retrained.Contains(name) || !File.Exists(folder.CheckpointPath) || !IsShipped())
        {
            return today;
        }
        var checkpoint = Checkpoint.Load(folder.CheckpointPath);
        if (
            RunFolder.Suits(today, checkpoint)
            || Recipe.Load($"{name}-v1", options.Overrides) is var then && !RunFolder.Suits(then, checkpoint)
        )
        {
            return today;
        }
        options.Log?.Invoke($"This run was begun with release 0.1's recipe, so it goes on with that one, {name}-v1.");
        return then;
    }

    /// <summary>The caller has the <see cref="RunClaim"/>.</summary>
    internal static TrainingResult Train(Recipe recipe, TrainingOptions options, Work work)
    {
        using var pairs = recipe.Data.Pairs is { } named ? PairFiles.Open(named, work) : null;
        using var run = new TrainingRun(recipe, options, pairs, work);
        return run.Complete(spent: 0);
    }

    /// <summary>Exports a checkpoint's network, after proving that ONNX Runtime and Torch agree on it.</summary>
    /// <param name="checkpoint">A checkpoint file, or the folder of a run.</param>
    /// <param name="output">The ONNX file to write.</param>
    public static TrainingResult Export(string checkpoint, string output) => Export(checkpoint, output, selfContained: false);

    /// <summary>
    /// Exports a checkpoint as a graph that any ONNX runtime can use alone. It takes a section of 1 x 1 x traces x samples in the data's own
    /// units, with zeros for missing traces, and returns the finished one.
    /// </summary>
    /// <param name="checkpoint">A checkpoint file, or the folder of a run.</param>
    /// <param name="output">The ONNX file to write.</param>
    /// <exception cref="InputException">The network is 3D, or its input scheme is not a plain one.</exception>
    public static TrainingResult ExportSelfContained(string checkpoint, string output) => Export(checkpoint, output, selfContained: true);

    internal static TrainingResult Export(string checkpoint, string output, bool selfContained, bool int8 = false)
    {
        checkpoint = Directory.Exists(checkpoint) ? new RunFolder(checkpoint).CheckpointPath : checkpoint;
        return Write(Checkpoint.Load(checkpoint), output, checkpoint, selfContained, int8);
    }

    internal static TrainingResult Write(Checkpoint state, string output, string source, bool selfContained = false, bool int8 = false)
    {
        using var file = new OutputFile(output, source);
        int trainedSamples = int.TryParse(state.Settings.GetValueOrDefault("data.samples"), CultureInfo.InvariantCulture, out int samples)
            ? samples
            : 0;
        var (model, disagreement) = selfContained
            ? Exporter.ExportSelfContained(output, state.Graph, state.ModelWeights(), state.Inputs)
            : Exporter.Export(output, state.Graph, state.ModelWeights(), state.Inputs, trainedSamples);
        double? agreement = null;
        if (int8)
        {
            (model, agreement) = Int8Calibration.Apply(model);
        }
        file.Write(0, model.Bytes());
        file.Commit();
        var last = state.History.Count > 0 ? state.History[^1] : null;
        return new TrainingResult(output, state.Step, last?.Seconds ?? 0, state.Exported?.ValidationSnrDb, disagreement)
        {
            Int8AgreementDb = agreement,
        };
    }
}
