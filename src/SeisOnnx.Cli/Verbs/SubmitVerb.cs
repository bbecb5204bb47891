using System.CommandLine;
using SeisOnnx.Cli.Output;
using SeisOnnx.Cli.Slurm;
using SeisOnnx.Parts;

namespace SeisOnnx.Cli.Verbs;

internal sealed class SubmitVerb : Verb
{
    private readonly Argument<string[]> _command = new("VERB")
    {
        Description = "After --, the command to split, without --shard.",
        Arity = ArgumentArity.OneOrMore,
    };
    private readonly Option<int> _shards;
    private readonly Option<int?> _atOnce;
    private readonly Option<int?> _gpus;
    private readonly Option<int?> _cpus;
    private readonly Option<string>[] _passed;
    private readonly Option<string[]> _sbatch;
    private readonly Option<string[]> _mergeSbatch;
    private readonly Option<bool> _dryRun;
    private readonly Option<bool> _wait;

    public SubmitVerb()
        : base(
            "submit",
            "Runs a command as a Slurm job array, and then the merge. Run it again for what is unfinished.",
            "--shards 16 --partition gpu --gpus 1 --cpus-per-task 12 -- interpolate cube.sgy restored.sgy"
        )
    {
        Arguments.Add(_command);
        _shards = Declare<int>("--shards", "How many tasks share the work.", "N");
        _atOnce = Declare<int?>("--at-once", "The most tasks that run at a time.", "N");
        _passed =
        [
            Declare<string>("--partition", "As for sbatch.", "NAME"),
            Declare<string>("--account", "As for sbatch.", "NAME"),
            Declare<string>("--time", "The time limit of each task, as for sbatch.", "TIME"),
            Declare<string>("--mem", "The memory of each task, as for sbatch.", "SIZE"),
        ];
        _cpus = Declare<int?>("--cpus-per-task", "As for sbatch. A task uses that many threads.", "N");
        _gpus = Declare<int?>("--gpus", "The GPUs of each task. The merge asks for none.", "N");
        _sbatch = Declare<string[]>("--sbatch", "Any other option of sbatch, as in --sbatch=--qos=long. May be repeated.", "OPTION");
        _mergeSbatch = Declare<string[]>("--merge-sbatch", "The same for the merge alone, as in --merge-sbatch=--partition=cpu.", "OPTION");
        _dryRun = Declare<bool>("--dry-run", "Show the commands and scripts, and send nothing.");
        _wait = Declare<bool>("--wait", "Wait for the merge, and fail if it does.");
    }

    protected override Result Run(ParseResult parsed, Terminal terminal, Work work)
    {
        var (verb, command) = SplittableVerb.Parse(parsed.GetRequiredValue(_command));
        if (
            new[] { parsed.GetValue(_shards), parsed.GetValue(_atOnce), parsed.GetValue(_cpus), parsed.GetValue(_gpus) }.Any(count =>
                count is < 1 or > Shard.Most
            )
        )
        {
            throw new InputException($"submit needs --shards N, and every count must be from 1 to {Shard.Most}.");
        }
        if (command.GetValue(verb.ShardOption) is not null)
        {
            throw new InputException("submit gives each task its --shard. Drop it from the command.");
        }
        // Each task has the CPUs that it will use.
        int? cpus = parsed.GetValue(_cpus) ?? command.GetValue(verb.Threads) ?? parsed.GetValue(Threads);
        string[] passed = parsed.GetValue(_sbatch) ?? [];
        if (parsed.GetValue(_gpus) is not null && cpus is null && !passed.Any(AsksForCpus))
        {
            // A default could ask for more than the cluster allows beside a GPU, and so be refused.
            terminal.Warn([
                "--gpus is given without --cpus-per-task, so Slurm may grant each task one CPU, which would leave its GPU idle most of the time. Add --cpus-per-task 12, or the number that 'seisonnx devices' prints on such a node.",
            ]);
        }
        var submission = new Submission(verb.CommandOf(command), verb.Inspect(command), parsed.GetValue(_shards))
        {
            AtOnce = parsed.GetValue(_atOnce),
            MergeOptions = parsed.GetValue(_mergeSbatch) ?? [],
            Gpus = parsed.GetValue(_gpus),
            Threads = command.GetValue(verb.Threads),
            Options =
            [
                .. _passed
                    .Where(option => parsed.GetValue(option) is not null)
                    .Select(option => $"{option.Name}={parsed.GetValue(option)}"),
                .. cpus is null ? [] : (string[])[$"--cpus-per-task={cpus}"],
                .. passed,
            ],
        };
        return parsed.GetValue(_dryRun) ? submission.Show() : submission.Send(parsed.GetValue(_wait), terminal, work);
    }

    private static bool AsksForCpus(string option) =>
        ((string[])["--cpus-per-", "-c", "--exclusive"]).Any(name => option.StartsWith(name, StringComparison.Ordinal));
}
