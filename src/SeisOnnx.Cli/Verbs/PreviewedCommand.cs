using System.CommandLine;
using System.CommandLine.Parsing;
using System.Text.RegularExpressions;
using SeisOnnx.Cli.Jobs;
using SeisOnnx.Cli.Slurm;
using SeisOnnx.ML;

namespace SeisOnnx.Cli.Verbs;

/// <summary>
/// The command after <c>preview --</c>. Each variant is that command with other options, parsed as any command is, so it is just what its
/// printed form would run.
/// </summary>
internal sealed partial class PreviewedCommand
{
    private const string Overrides = "--set";

    // These concern the preview and not the whole job, so the printed commands do not have them.
    private static readonly string[] OwnOptions = ["--gathers", "--traces", "--save-analysis", "--threads", "--json", "--verbose"];

    private readonly JobVerb _verb;
    private readonly ParseResult _parsed;

    public PreviewedCommand(IReadOnlyList<string> words)
    {
        (_verb, _parsed) = Parse(WithOutput(words));
        if (Array.Find(["--shard", "--save-chain"], name => ValueOf(name) is not null) is { } option)
        {
            throw new InputException($"{option} does not go with preview. Drop it.");
        }
    }

    public int? Threads => _parsed.GetValue(_verb.Threads);

    /// <summary>An option's value: empty for a flag, and null if the command does not have it.</summary>
    public string? ValueOf(string name) =>
        Given(_parsed, name) is { } option ? string.Concat(option.Tokens.Select(token => token.Value)) : null;

    /// <param name="varied">Each as OPTION=A,B,C.</param>
    /// <param name="report">The page to write.</param>
    public PreviewJob ToJob(IReadOnlyList<string> varied, string report)
    {
        Setting[][] options = [.. varied.Select(ParseVaried)];
        PreviewJob.RequireCount(options.Aggregate(1.0, (count, values) => count * values.Length));
        if (options.CountBy(values => values[0].Name).FirstOrDefault(name => name.Value > 1).Key is { } twice)
        {
            throw new InputException($"--vary names '{twice}' twice. Give all its values at once, with commas between.");
        }
        IEnumerable<Setting[]> combinations =
        [
            [],
        ];
        foreach (var values in options)
        {
            combinations = combinations.SelectMany(earlier => values.Select(Setting[] (value) => [.. earlier, value]));
        }

        var tried = combinations.Select(Variant).ToArray();
        var first = tried[0].Job;
        if (tried.Any(other => !SharesFiles(first, other.Job)))
        {
            throw new InputException(
                "--vary is for the settings of a step. The files, how they are read and the device must stay the same."
            );
        }
        var selection = first.Pipeline.Settings;
        bool selects = (ValueOf("--gathers") ?? ValueOf("--traces")) is not null;
        static string? Joined(string[] items) => items.Length == 0 ? null : string.Join(',', items);
        return new([.. tried.Select(one => one.Variant)], first.Input, report)
        {
            Gathers = selects ? ValueOf("--gathers") : Joined(selection.Gathers),
            Traces = selects ? ValueOf("--traces") : Joined(selection.Traces),
            SaveAnalysis = ValueOf("--save-analysis"),
            Reading = first.Reading,
            Format = first.Format,
            Device = first.Device,
        };
    }

    private static (JobVerb Verb, ParseResult Parsed) Parse(IReadOnlyList<string> words)
    {
        var parsed = Tool.Parse(words);
        if (parsed.CommandResult.Command is JobVerb or RootCommand && Tool.Mistake(parsed) is { } mistake)
        {
            throw new InputException(mistake);
        }
        var known = parsed.RootCommandResult.Command.Subcommands.OfType<JobVerb>().Select(verb => verb.Name);
        return parsed is { CommandResult.Command: JobVerb named, Action: null }
            ? (named, parsed)
            : throw new InputException($"'{string.Join(' ', words)}' cannot be previewed. Name one of {string.Join(", ", known)}.");
    }

    private static OptionResult? Given(ParseResult parsed, string name) =>
        parsed.CommandResult.Children.OfType<OptionResult>().FirstOrDefault(option => !option.Implicit && option.Option.Name == name);

    // The whole job needs an output. Unless one is given, it is named for the input and the verb, in the working folder.
    private static IReadOnlyList<string> WithOutput(IReadOnlyList<string> words)
    {
        var parsed = Tool.Parse(words);
        var verb = parsed.CommandResult.Command;
        string OutputFor(string input)
        {
            string name = $"{Path.GetFileNameWithoutExtension(input)}-{verb.Name}{Path.GetExtension(input)}";
            return name.StartsWith('-') ? $"./{name}" : name;
        }
        if (verb is RunVerb)
        {
            string input = Given(parsed, "--input")?.Tokens is [var named] ? named.Value : "result";
            return Given(parsed, "--output") is null ? [.. words, "--output", OutputFor(input)] : words;
        }
        Token[] files = [.. parsed.CommandResult.Children.OfType<ArgumentResult>().SelectMany(argument => argument.Tokens)];
        string[] Completed(Token token) => ReferenceEquals(token, files[^1]) ? [token.Value, OutputFor(files[^1].Value)] : [token.Value];
        return verb is JobVerb && files.Length == verb.Arguments.Count - 1 ? [.. parsed.Tokens.SelectMany(Completed)] : words;
    }

    private static bool SharesFiles(ProcessingJob one, ProcessingJob other) =>
        (one.Input, one.Reading, one.Format, one.Device, one.Truth) == (other.Input, other.Reading, other.Format, other.Device, other.Truth)
        && one.Writes.SequenceEqual(other.Writes);

    [GeneratedRegex(@"(?<!\\),")]
    private static partial Regex Separator();

    private (PreviewVariant Variant, ProcessingJob Job) Variant(Setting[] settings)
    {
        var dropped = OwnOptions
            .Concat(settings.Select(setting => $"--{setting.Name}"))
            .Select(name => Given(_parsed, name))
            .OfType<OptionResult>()
            .SelectMany(option => option.Tokens.Append(option.IdentifierToken))
            .ToHashSet(ReferenceEqualityComparer.Instance);
        string[] words =
        [
            .. _parsed.Tokens.Where(token => !dropped.Contains(token)).Select(token => token.Value),
            .. settings.SelectMany(setting => setting.Words),
        ];
        var (verb, parsed) = Parse(words);
        var job = verb.JobOf(parsed);
        string? fault =
            job.Adapt is not null ? "--adapt does not go with preview. Adapt first with --save-model FILE.onnx, then pass --model."
            : verb is RunVerb && FileList.Marks(job.Input) ? $"preview reads one file, and {job.Input} names several. Name one of them."
            : null;
        string name = settings.Length == 0 ? verb.Name : string.Join(", ", settings.Select(setting => setting.Label));
        return fault is null
            ? (new(name, job.Pipeline) { Command = Shell.Join(["seisonnx", .. words]) }, job)
            : throw new InputException(fault);
    }

    private Setting[] ParseVaried(string text)
    {
        if (text.Split('=', 2) is not [{ Length: > 0 } key, var list])
        {
            throw new InputException($"--vary has '{text}'. Write an option and its values, as in --vary strength=0.5,0.75,1.");
        }
        string name = key.TrimStart('-');
        var option = _verb.Options.FirstOrDefault(known => known.Name == $"--{name}");
        if (option is null && !_verb.Options.Any(known => known.Name == Overrides))
        {
            throw new InputException(
                $"{_verb.Name} has no option '{name}' to vary. {Spelling.Suggest(name, _verb.Options.Select(known => known.Name[2..]))}"
            );
        }
        if (OwnOptions.Contains(option?.Name) || option == _verb.ShardOption)
        {
            throw new InputException($"--vary is for the settings of a step, and '{name}' is none.");
        }
        string[] Words(string value) =>
            value == "" ? []
            : option is null ? [Overrides, $"{name}={value}"]
            : option is not Option<bool> ? [option.Name, value]
            : Spelling.Choose(value, $"value of {name}", new Dictionary<string, string[]> { ["true"] = [option.Name], ["false"] = [] });
        var values = Separator().Split(list).Select(value => value.Replace(@"\,", ",", StringComparison.Ordinal));
        return [.. values.Distinct().Select(value => new Setting(name, value, Words(value)))];
    }

    private sealed record Setting(string Name, string Value, string[] Words)
    {
        public string Label => Value == "" ? $"{Name} unset" : $"{Name}={Value}";
    }
}
