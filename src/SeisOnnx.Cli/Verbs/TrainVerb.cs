using System.CommandLine;
using SeisOnnx.Cli.Output;
using SeisOnnx.Training;

namespace SeisOnnx.Cli.Verbs;

internal sealed class TrainVerb : Verb
{
    private readonly Argument<string> _recipe;
    private readonly Option<string> _output;
    private readonly Option<string> _data;
    private readonly Option<int?> _steps;
    private readonly Option<string[]> _overrides;
    private readonly Option<bool> _resume;
    private readonly Func<ParseResult, string> _device;

    public TrainVerb()
        : base(
            "train",
            "Trains a network from a recipe, and exports it as model.onnx.",
            "interpolate --data surveys --output runs/mine --steps 2000"
        )
    {
        _recipe = Positional("RECIPE.yaml", "A recipe file, or a shipped recipe's name.");
        _output = Declare<string>("--output", "The run's folder. The default is runs/ and the recipe's name.", "DIR");
        _data = Declare<string>("--data", "A folder of field data. Without one, only synthetic data is used.", "DIR");
        _steps = Declare<int?>("--steps", "The steps in all, if not the recipe's.", "N");
        _overrides = DeclareOverrides("optimiser.rate=0.001");
        _resume = Declare<bool>("--resume", "Go on from the folder's checkpoint, if it has one.");
        _device = this.DeclareDevice();
        DeclareLibtorch();
    }

    public static Result Describe(TrainingResult done) =>
        done.Scores.Count == 0
            ? Summary(done)
            : Summary(done).AddTable(Evaluation.Table(done.Scores)).Fields(("scores", Result.Node(done.Scores)));

    private static Result Summary(TrainingResult done) =>
        new Result()
            .Add("Model", done.Model, ("model", done.Model))
            .Add("Trained", $"{done.Steps:N0} steps in {done.Seconds:N0} s", ("steps", done.Steps), ("seconds", done.Seconds))
            .Add("Validation", $"SNR {done.ValidationSnrDb:F2} dB", ("validationSnrDb", Result.Number(done.ValidationSnrDb)))
            .Add(
                "Export check",
                $"ONNX Runtime and Torch differ by {done.Disagreement:0.0e0} of the output's RMS",
                ("disagreement", done.Disagreement)
            );

    protected override Result Run(ParseResult parsed, Terminal terminal, Work work)
    {
        string recipe = parsed.GetRequiredValue(_recipe);
        string?[] shortcuts =
        [
            parsed.GetValue(_steps) is { } steps ? $"steps={steps}" : null,
            parsed.GetValue(_data) is { } folder ? $"data.folder={folder}" : null,
        ];
        return Describe(
            Trainer.Train(
                new TrainingOptions(recipe, parsed.GetValue(_output) ?? Path.Combine("runs", Path.GetFileNameWithoutExtension(recipe)))
                {
                    Overrides = [.. parsed.GetValue(_overrides) ?? [], .. shortcuts.OfType<string>()],
                    Resume = parsed.GetValue(_resume),
                    Device = _device(parsed),
                    Log = terminal.Note,
                    Warn = warning => terminal.Warn([warning]),
                },
                work
            )
        );
    }
}
