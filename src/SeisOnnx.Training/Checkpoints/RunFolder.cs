using System.Globalization;
using System.Text;
using SeisOnnx.Files;
using SeisOnnx.Reports.Drawing;
using SeisOnnx.Training.Recipes;

namespace SeisOnnx.Training.Checkpoints;

/// <summary>The folder of one training run: its checkpoint, loss log and plot, model and final scores.</summary>
internal sealed class RunFolder(string folder)
{
    // These may change when a run is resumed: it can be made longer, and its data can move.
    private static readonly string[] Free =
    [
        "steps",
        "checkpointEvery",
        "data.folder",
        "network.from",
        "minutes",
        "data.pairs.input",
        "data.pairs.target",
        "data.pairs.guide",
    ];

    public string CheckpointPath => Path.Combine(folder, "checkpoint.ckpt");

    public string Folder => folder;

    public string ModelPath => Path.Combine(folder, "model.onnx");

    /// <summary>The checkpoint to go on from, or null for a new run.</summary>
    public Checkpoint? Open(Recipe recipe, bool resume)
    {
        if (!File.Exists(CheckpointPath))
        {
            return null;
        }
        if (!resume)
        {
            throw new InputException($"{folder} already holds a training run. Pass --resume to go on with it, or choose another --output.");
        }
        var checkpoint = Checkpoint.Load(CheckpointPath);
        if (Change(checkpoint, recipe) is var (key, before, now))
        {
            throw new InputException(
                $"{CheckpointPath} was trained with {key} = {before}, and the recipe now has {now}. Restore it, or start a new run in another --output."
            );
        }
        return checkpoint.Step <= recipe.Steps
            ? checkpoint
            : throw new InputException(
                $"{CheckpointPath} is at step {checkpoint.Step:N0}, past the {recipe.Steps:N0} asked for. Raise --steps, or use 'seisonnx export'."
            );
    }

    /// <summary>Whether a recipe could go on from a checkpoint.</summary>
    public static bool Suits(Recipe recipe, Checkpoint checkpoint) => Change(checkpoint, recipe) is null;

    public void Save(Checkpoint checkpoint)
    {
        OutputFile.CreateFolder(folder);
        checkpoint.Save(CheckpointPath);
        var lines = checkpoint.History.Select(r =>
            string.Create(
                CultureInfo.InvariantCulture,
                $"{r.Step},{r.Loss:G6},{r.Rate:G6},{r.Seconds:F1},{r.ValidationSnrDb:F3},{r.AdversarialLoss:G6},{r.DiscriminatorLoss:G6}\n"
            )
        );
        Write("loss.csv", "step,loss,rate,seconds,validationSnrDb,adversarialLoss,discriminatorLoss\n" + string.Concat(lines));
        Write("loss.svg", Figure.Row([.. LossCurves.Charts(checkpoint.History)]).ToDocument());
    }

    public void Write(string name, string text) => OutputFile.WriteAll(Path.Combine(folder, name), Encoding.UTF8.GetBytes(text));

    private static (string Key, string Before, string Now)? Change(Checkpoint checkpoint, Recipe recipe)
    {
        foreach (var (key, value) in recipe.Flatten().Where(setting => !Free.Contains(setting.Key)))
        {
            if (checkpoint.Settings.TryGetValue(key, out string? before) && before != value)
            {
                return (key, before, value);
            }
        }
        return null;
    }
}
