using System.Diagnostics;
using System.Text;
using SeisOnnx.ML.Onnx;
using SeisOnnx.Training.Checkpoints;
using SeisOnnx.Training.Data;
using SeisOnnx.Training.Export;
using SeisOnnx.Training.Recipes;
using SeisOnnx.Yaml;

namespace SeisOnnx.Training;

/// <summary>Examines some pairs, writes a recipe for them into a run's folder, and trains it; or goes on with the run that is there.</summary>
/// <param name="named">The files.</param>
/// <param name="folder">The run's folder.</param>
/// <param name="options">How long, and where.</param>
internal sealed class Lesson(PairSettings named, string folder, LearnOptions options)
{
    private const string RecipeName = "recipe.yaml";

    // Starts the recipe's line that holds a hash of the files.
    private const string ContentMark = "# Content of the files: ";

    private readonly List<string> _warnings = [];

    public Action<string>? Log { get; init; }

    public Action<string>? Warn { get; init; }

    private string RecipePath => Path.Combine(folder, RecipeName);

    public LearnResult Teach(Func<PairFiles> open, Work work)
    {
        var clock = Stopwatch.StartNew();
        using var claim = new RunClaim(folder, onWaiting: null, work.Cancellation);
        using var files = open();
        files.Input.Warnings.ToList().ForEach(Warning);
        Log?.Invoke($"Found {files.Input.Description}.");
        if (files.Target is { } target)
        {
            Log?.Invoke($"{target.Match.Count:N0} traces of {target.Path} are matched by {target.Match.By}.");
        }
        var begun = Unfinished(files);
        var recipe = begun ?? Choose(files, work);
        if (begun is null)
        {
            Clear();
        }
        var training = new TrainingOptions(RecipePath, folder)
        {
            Resume = begun is not null,
            Device = options.Device,
            Log = Log,
            Warn = Warning,
        };
        using var run = new TrainingRun(recipe, training, files, work);
        new RunFolder(folder).Write(
            RecipeName,
            $"# Written by 'seisonnx learn'. To train it again: seisonnx train {RecipeName} --output FOLDER\n{ContentMark}{files.Content}\n{YamlWriter.Write(recipe, briefly: true)}"
        );
        try
        {
            run.Complete(clock.Elapsed.TotalSeconds);
        }
        catch (OperationCanceledException error)
        {
            throw new OperationCanceledException(
                $"Interrupted. The run is kept in {folder}, and the same command goes on with it.",
                error,
                work.Cancellation
            );
        }
        var result = new LearnResult(Model(run.State), new LessonReport(recipe, run, files, work), _warnings);
        result.Report.Warnings.ToList().ForEach(Warning);
        result.Summary.Add("Recipe", RecipePath, ("recipe", RecipePath));
        return result;
    }

    private static Recipe Overridden(Recipe recipe, IEnumerable<string> overrides) =>
        YamlBinder.Bind<Recipe>(
            YamlReader.Read(Encoding.UTF8.GetBytes(YamlWriter.Write(recipe, briefly: true)), RecipeName),
            Recipe.FormatVersion,
            overrides
        );

    // A model runs in any ONNX runtime wherever its inputs allow that.
    private ModelFile Model(Checkpoint state) =>
        state.Inputs.Paired is { LinesAside: 0 }
            ? Exporter.ExportSelfContained("The learnt model", state.Graph, state.ModelWeights(), state.Inputs).Model
            : ModelFile.Load(new RunFolder(folder).ModelPath);

    private Recipe Choose(PairFiles files, Work work)
    {
        if (files.Target is null)
        {
            return Overridden(RecipeChoice.OfCompleteGathers(named, options), options.Overrides);
        }
        var sample = new PairSample(files, work);
        var recipe = Overridden(RecipeChoice.Of(named, files, sample, options, work), options.Overrides);
        if (options.Overrides.Any(setting => setting.StartsWith("data.pairs.symmetries", StringComparison.Ordinal)))
        {
            return recipe;
        }
        var pairs = recipe.Data.Pairs!;
        var symmetries = new SymmetryTrial(recipe, sample, files, RecipeChoice.StepsAllowed(options, work), work).Run();
        return recipe with { Data = recipe.Data with { Pairs = pairs with { Symmetries = symmetries } } };
    }

    // The recipe of a run that was stopped, with the time or the steps that are asked for now.
    private Recipe? Unfinished(PairFiles files)
    {
        string checkpoint = new RunFolder(folder).CheckpointPath;
        if (!File.Exists(checkpoint))
        {
            return null;
        }
        if (!File.Exists(RecipePath))
        {
            throw new InputException($"{folder} holds a run that 'learn' did not make, which would be lost. Give the model another name.");
        }
        var state = Checkpoint.Load(checkpoint);
        if (TrainingLoop.Done(Recipe.Load(RecipePath, []), state.Step, state.History[^1].Seconds) >= 1)
        {
            return null;
        }
        var stored = Recipe.Load(RecipePath, options.Overrides);
        var recipe = stored with
        {
            Steps = options.Steps ?? stored.Steps,
            Minutes = options.Steps is null ? options.Duration.TotalMinutes : null,
            Data = stored.Data with
            {
                Pairs = stored.Data.Pairs! with
                {
                    Input = named.Input,
                    Target = named.Target,
                    Guide = named.Guide,
                    Reading = named.Reading,
                },
            },
        };
        return
            File.ReadLines(RecipePath).Contains(ContentMark + files.Content) && RunFolder.Suits(recipe, state) && state.Step <= recipe.Steps
            ? recipe
            : throw new InputException(
                $"{folder} holds an unfinished run on other files or with other settings. Delete that folder to start anew, or give the model another name."
            );
    }

    // A finished run has served its purpose, and its model is about to be replaced.
    private void Clear()
    {
        File.Delete(new RunFolder(folder).CheckpointPath);
        Array.ForEach(Directory.GetFiles(folder, "events.out.tfevents.*"), File.Delete);
    }

    private void Warning(string warning)
    {
        _warnings.Add(warning);
        Warn?.Invoke(warning);
    }
}
