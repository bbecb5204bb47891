using SeisOnnx.Files;
using SeisOnnx.Parts;
using SeisOnnx.Training.Checkpoints;
using SeisOnnx.Training.Recipes;
using SeisOnnx.Training.Sweeps;
using SeisOnnx.Yaml;

namespace SeisOnnx.Training;

/// <summary>One trial of a sweep. Until it has run, it has neither scores nor an error.</summary>
/// <param name="Number">From 1.</param>
/// <param name="Settings">The values of the keys that vary.</param>
public sealed record SweepTrial(int Number, IReadOnlyDictionary<string, string> Settings)
{
    /// <summary>The final mean SNR of the validation examples.</summary>
    public double? ValidationSnrDb { get; init; }

    /// <summary>The time that its steps took.</summary>
    public double Seconds { get; init; }

    /// <summary>The final scores.</summary>
    public IReadOnlyList<ValidationScore> Scores { get; init; } = [];

    /// <summary>Why it failed, if it did.</summary>
    public string? Error { get; init; }
}

/// <summary>Trains one recipe over a grid or a seeded sample of settings.</summary>
public sealed class Sweep
{
    private readonly string _path;
    private readonly string _recipePath;
    private readonly YamlNode[] _recipes;

    private Sweep(string path, string recipePath, YamlNode[] recipes, SweepTrial[] trials) =>
        (_path, _recipePath, _recipes, Trials) = (path, recipePath, recipes, trials);

    /// <summary>The trials, in the order in which they run.</summary>
    public IReadOnlyList<SweepTrial> Trials { get; }

    internal IReadOnlyList<string> Files => [_path, _recipePath];

    /// <summary>Each trial's recipe, or why it is refused.</summary>
    internal IEnumerable<(Recipe? Recipe, string? Error)> Recipes => _recipes.Select(Bind);

    /// <summary>Reads a sweep and its recipe.</summary>
    /// <param name="path">The sweep's YAML file, or the name of a shipped one.</param>
    /// <param name="overrides">Changes, each as <c>KEY=VALUE</c>: to the sweep if it is <c>sample</c>, <c>seed</c> or <c>recipe</c>, and else to every trial's recipe.</param>
    /// <exception cref="InputException">A file is at fault, or no trial has a valid recipe.</exception>
    public static Sweep Load(string path, params IEnumerable<string> overrides)
    {
        var isOwn = overrides.ToLookup(setting => setting.Split('=')[0] is "sample" or "seed" or "recipe");
        (var own, path) = YamlSource.Read(path, "papers/");
        var settings = YamlBinder.Bind<SweepSettings>(own, SweepSettings.FormatVersion, isOwn[true]);
        string beside = Path.Combine(Path.GetDirectoryName(path) ?? "", settings.Recipe),
            recipePath = File.Exists(beside) || Path.HasExtension(settings.Recipe) ? beside : settings.Recipe;
        static YamlNode With(YamlNode recipe, IEnumerable<(YamlScalar Key, YamlNode Value)> changes) =>
            changes.Aggregate(recipe, (root, change) => YamlOverride.Apply(root, change.Key, change.Value));
        var common = isOwn[false].Aggregate(With(Recipe.Read(recipePath), settings.Set.Entries), YamlOverride.Apply);
        var points = settings.Points().ToArray();
        var sweep = new Sweep(
            path,
            recipePath,
            [.. points.Select(point => With(common, point))],
            [
                .. points.Select(
                    (point, i) => new SweepTrial(i + 1, point.ToDictionary(entry => entry.Key.Text!, entry => entry.Value.ToText()))
                ),
            ]
        );
        // A mistyped key spoils every trial, which is better said now than recorded for each.
        return sweep.Recipes.Any(bound => bound.Recipe is not null) ? sweep : throw new InputException(sweep.Recipes.First().Error!);
    }

    /// <summary>Runs the trials that the folder has no outcome of yet, and writes <c>trials.csv</c> and <c>sweep.html</c> there. A trial that fails is recorded.</summary>
    /// <param name="output">The folder.</param>
    /// <param name="device">"auto", "cpu", "cuda" or "cuda:N".</param>
    /// <param name="log">Receives a sentence for each trial.</param>
    /// <param name="work">Threads, progress and cancellation. A cancelled sweep goes on when it is run again.</param>
    /// <exception cref="InputException">The folder holds another sweep's trials, or the device is not available.</exception>
    public IReadOnlyList<SweepTrial> Run(string output, string device = "auto", Action<string>? log = null, Work? work = null) =>
        Run(output, device, new Division { Log = log }, warning => log?.Invoke($"warning: {warning}"), work ?? new Work()).Trials;

    /// <summary>A shard gives its own trials and its part, and writes no report.</summary>
    internal (IReadOnlyList<SweepTrial> Trials, PartSummary? Part) Run(
        string output,
        string device,
        Division division,
        Action<string> warn,
        Work work
    )
    {
        ML.Devices.Device.Choose(division.Merged > 0 ? "cpu" : device, Runtime.TorchRuntime.ProbeCuda);
        if (division.Merged == 0)
        {
            // Otherwise this machine's fault would be recorded as every trial's.
            Runtime.TorchRuntime.Load();
        }
        OutputFile.CreateFolder(output);
        HashSet<string> warned = [];
        void WarnOnce(string warning)
        {
            if (warned.Add(warning))
            {
                warn(warning);
            }
        }
        var options = new TrainingOptions(_recipePath, output)
        {
            Resume = true,
            Device = device,
            Warn = WarnOnce,
        };
        string FolderOf(int trial) => Path.Combine(output, $"trial-{trial + 1:D4}");
        TrialRecord?[] records = [.. Trials.Select((trial, i) => TrialRecord.Load(FolderOf(i), trial, Bind(_recipes[i]).Recipe))];
        string hash = TextHash.Of(string.Join('\n', _recipes.Select(recipe => recipe.ToText())));
        using var ledger = new Ledger(
            new JobOutline(
                output,
                Trials.Count,
                "trials",
                new Dictionary<string, string> { ["the hash of the trials' recipes"] = hash },
                Files
            )
            {
                KeepsOwnFiles = true,
            },
            division,
            work
        );
        if (ledger.Todo.Count(i => records[i] is not null) is > 0 and var done)
        {
            division.Log?.Invoke($"{done:N0} of {ledger.Todo.Count:N0} trials have run already.");
        }
        foreach (int i in ledger.Todo)
        {
            if (records[i] is null)
            {
                var trial = (records[i] = Try(Trials[i], options with { Output = FolderOf(i) }, division.Log, work)).Trial;
                division.Log?.Invoke(
                    $"Trial {trial.Number:N0} of {Trials.Count:N0}: {(trial.Error is { } error ? $"failed. {error}" : $"{trial.ValidationSnrDb:F2} dB.")}"
                );
            }
            ledger.Keep(i, () => []);
        }
        if (ledger.Part is null)
        {
            // A refused recipe leaves no lasting outcome, and takes no time to refuse again.
            records =
            [
                .. records.Select(
                    (record, i) =>
                        record
                        ?? (
                            Bind(_recipes[i]).Recipe is null
                                ? Try(Trials[i], options with { Output = FolderOf(i) }, division.Log, work)
                                : throw new InputException($"{FolderOf(i)} has lost its outcome. Run its shard again.")
                        )
                ),
            ];
            SweepReport.Write(output, Path.GetFileName(_path), records!);
        }
        ledger.Finish();
        return ([.. (ledger.Part is null ? records : ledger.Todo.Select(i => records[i])).Select(record => record!.Trial)], ledger.Part);
    }

    private static (Recipe? Recipe, string? Error) Bind(YamlNode root)
    {
        try
        {
            return (YamlBinder.Bind<Recipe>(root, Recipe.FormatVersion, []), null);
        }
        catch (InputException error)
        {
            return (null, error.Message);
        }
    }

    private TrialRecord Try(SweepTrial trial, TrainingOptions options, Action<string>? log, Work work)
    {
        string folder = options.Output;
        var (recipe, fault) = Bind(_recipes[trial.Number - 1]);
        var run = new RunFolder(folder);
        using var claim = new RunClaim(folder, () => log?.Invoke($"Waiting for another job that is using {folder}."), work.Cancellation);
        if (TrialRecord.Load(folder, trial, recipe) is { } meanwhile)
        {
            return meanwhile;
        }
        var record = new TrialRecord(TrialRecord.FormatVersion, trial with { Error = fault }, recipe?.Flatten() ?? [], []);
        try
        {
            if (recipe is not null)
            {
                work.Cancellation.ThrowIfCancellationRequested();
                var result = Trainer.Train(recipe, options, work);
                record = record with
                {
                    Trial = trial with { ValidationSnrDb = result.ValidationSnrDb, Seconds = result.Seconds, Scores = result.Scores },
                    History = Checkpoint.Load(run.CheckpointPath).History,
                };
            }
        }
        catch (OperationCanceledException error)
        {
            throw new OperationCanceledException(
                $"Interrupted in trial {trial.Number:N0}. Run the same command again to go on.",
                error,
                work.Cancellation
            );
        }
        // A disk that is full or read-only is not the trial's fault, and must not cost it its checkpoint.
        catch (Exception error) when (!OutputFile.IsWriteFault(error))
        {
            record = record with { Trial = trial with { Error = error.Message } };
        }
        record.Save(folder);
        // A thousand trials' optimiser states would fill a disk. The model stays, and can be fine-tuned.
        File.Delete(run.CheckpointPath);
        return record;
    }
}
