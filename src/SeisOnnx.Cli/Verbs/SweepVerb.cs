using System.CommandLine;
using SeisOnnx.Cli.Jobs;
using SeisOnnx.Cli.Output;
using SeisOnnx.Parts;
using SeisOnnx.Training;
using SeisOnnx.Training.Sweeps;

namespace SeisOnnx.Cli.Verbs;

internal sealed class SweepVerb : SplittableVerb
{
    private const int MostShown = 10;

    private readonly Argument<string> _sweep;
    private readonly Option<string> _output;
    private readonly Option<string[]> _overrides;
    private readonly Option<bool> _dryRun;
    private readonly Func<ParseResult, string> _device;

    public SweepVerb()
        : base(
            "sweep",
            "Trains a recipe over a grid or a sample of settings, and ranks the trials. Run it again to go on.",
            "pix2pix-findings --output runs/sweep",
            "trials"
        )
    {
        _sweep = Positional("SWEEP.yaml", "The recipe and the keys to vary, or a shipped sweep's name.");
        _output = Declare<string>("--output", "The sweep's folder. The default is runs/ and the sweep's name.", "DIR");
        _overrides = DeclareOverrides("sample=24 or --set steps=100");
        _dryRun = Declare<bool>("--dry-run", "List the trials, and train none.");
        _device = this.DeclareDevice();
        DeclareLibtorch();
    }

    public override Footprint Inspect(ParseResult parsed)
    {
        var (sweep, folder) = Load(parsed);
        return new(folder, sweep.Files, [Path.Combine(folder, SweepReport.Table), Path.Combine(folder, SweepReport.Page)]);
    }

    public override Result Run(ParseResult parsed, Division division, Terminal terminal, Work work)
    {
        var (sweep, folder) = Load(parsed);
        if (parsed.GetValue(_dryRun))
        {
            string[] keys = [.. sweep.Trials.SelectMany(trial => trial.Settings.Keys).Distinct()];
            return new Result()
                .Add(
                    "Trials",
                    $"{sweep.Trials.Count:N0}",
                    ("trials", Result.Node(sweep.Trials.Select(trial => new { trial.Number, trial.Settings })))
                )
                .AddTable([
                    ["Trial", .. keys],
                    .. sweep.Trials.Select(trial =>
                        (string[])[$"{trial.Number}", .. keys.Select(key => trial.Settings.GetValueOrDefault(key, ""))]
                    ),
                ]);
        }
        var (trials, part) = sweep.Run(folder, _device(parsed), division, warning => terminal.Warn([warning]), work);
        if (part is not null)
        {
            return new Result().AddPart(part, folder).Fields(("trials", Result.Node(trials)));
        }
        int failed = trials.Count(trial => trial.Error is not null);
        string page = Path.Combine(folder, SweepReport.Page),
            table = Path.Combine(folder, SweepReport.Table);
        if (failed == trials.Count)
        {
            throw new InvalidOperationException($"Every trial failed, the first with: {trials[0].Error} See {table}.");
        }
        return new Result()
            .Add(
                "Trials",
                $"{trials.Count - failed:N0} finished{(failed > 0 ? $", {failed:N0} failed" : "")}",
                ("trials", Result.Node(trials)),
                ("failed", failed)
            )
            .Add("Table", table, ("table", table))
            .Add("Page", page, ("page", page))
            .AddTable(SweepReport.Ranking(trials).Take(1 + MostShown));
    }

    private (Sweep Sweep, string Folder) Load(ParseResult parsed)
    {
        string path = parsed.GetRequiredValue(_sweep);
        return (
            Sweep.Load(path, parsed.GetValue(_overrides) ?? []),
            parsed.GetValue(_output) ?? Path.Combine("runs", Path.GetFileNameWithoutExtension(path))
        );
    }
}
