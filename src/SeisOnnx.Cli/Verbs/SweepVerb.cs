using System.CommandLine;
using SeisOnnx.Cli.Output;
using SeisOnnx.Training;
using SeisOnnx.Training.Sweeps;

namespace SeisOnnx.Cli.Verbs;

internal sealed class SweepVerb : Verb
{
    private const int MostShown = 10;

    private readonly Argument<string> _sweep;
    private readonly Option<string> _output;
    private readonly Option<string[]> _overrides;
    private readonly Option<bool> _dryRun;
    private readonly Func<ParseResult, string> _device;

    public SweepVerb()
        : base("sweep", "Trains a recipe over a grid or a sample of settings, and ranks the trials. Run it again to go on.", "pipelines/papers/pix2pix-sweep-small.yaml --output runs/sweep")
    {
        _sweep = Positional("SWEEP.yaml", "The recipe, and the keys to vary.");
        _output = Declare<string>("--output", "The sweep's folder. The default is runs/ and the sweep's name.", "DIR");
        _overrides = DeclareOverrides("sample=24 or --set steps=100");
        _dryRun = Declare<bool>("--dry-run", "List the trials, and train none.");
        _device = this.DeclareDevice();
    }

    protected override Result Run(ParseResult parsed, Terminal terminal, Work work)
    {
        string path = parsed.GetRequiredValue(_sweep),
            folder = parsed.GetValue(_output) ?? Path.Combine("runs", Path.GetFileNameWithoutExtension(path));
        var sweep = Sweep.Load(path, parsed.GetValue(_overrides) ?? []);
        if (parsed.GetValue(_dryRun))
        {
            string[] keys = [.. sweep.Trials.SelectMany(trial => trial.Settings.Keys).Distinct()];
            return new Result()
                .Add("Trials", $"{sweep.Trials.Count:N0}", ("trials", Result.Node(sweep.Trials.Select(trial => new { trial.Number, trial.Settings }))))
                .AddTable([["Trial", .. keys], .. sweep.Trials.Select(trial => (string[])[$"{trial.Number}", .. keys.Select(key => trial.Settings.GetValueOrDefault(key, ""))])]);
        }
        var trials = sweep.Run(folder, _device(parsed), terminal.Note, work);
        int failed = trials.Count(trial => trial.Error is not null);
        string page = Path.Combine(folder, SweepReport.Page),
            table = Path.Combine(folder, SweepReport.Table);
        if (failed == trials.Count)
        {
            throw new InvalidOperationException($"Every trial failed, the first with: {trials[0].Error} See {table}.");
        }
        return new Result()
            .Add("Trials", $"{trials.Count - failed:N0} finished{(failed > 0 ? $", {failed:N0} failed" : "")}", ("trials", Result.Node(trials)), ("failed", failed))
            .Add("Table", table, ("table", table))
            .Add("Page", page, ("page", page))
            .AddTable(SweepReport.Ranking(trials).Take(1 + MostShown));
    }
}
