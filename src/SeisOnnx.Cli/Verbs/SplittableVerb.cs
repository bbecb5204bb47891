using System.CommandLine;
using System.CommandLine.Parsing;
using SeisOnnx.Cli.Jobs;
using SeisOnnx.Cli.Output;
using SeisOnnx.Parts;

namespace SeisOnnx.Cli.Verbs;

/// <summary>A verb whose work can be split with <c>--shard</c>. To join the parts, <c>merge</c> runs it once more.</summary>
internal abstract class SplittableVerb : Verb
{
    protected SplittableVerb(string name, string description, string example, string items)
        : base(name, description, example) =>
        ShardOption = Declare<string>("--shard", $"Do only the I-th of N shares of the {items}. 'merge' joins them.", "I/N");

    public Option<string> ShardOption { get; }

    /// <summary>Parses a command line that <c>merge</c> or <c>submit</c> is to run.</summary>
    public static (SplittableVerb Verb, ParseResult Parsed) Parse(IReadOnlyList<string> command) =>
        Tool.Parse(command) is var parsed && Tool.Mistake(parsed) is { } mistake ? throw new InputException(mistake)
        : parsed is { CommandResult.Command: SplittableVerb verb, Action: null } ? (verb, parsed)
        : throw new InputException(
            $"'{string.Join(' ', command)}' cannot be split. Name one of {string.Join(", ", parsed.RootCommandResult.Command.Subcommands.OfType<SplittableVerb>().Select(known => known.Name))}."
        );

    /// <summary>The arguments that decide the result: all but the shard, the threads and the manner of printing.</summary>
    public string[] CommandOf(ParseResult parsed)
    {
        var dropped = new Option[] { ShardOption, Threads, Json, Verbose }
            .Select(parsed.GetResult)
            .OfType<OptionResult>()
            .SelectMany(option => option.Tokens.Append(option.IdentifierToken))
            .ToHashSet(ReferenceEqualityComparer.Instance);
        return [.. parsed.Tokens.Where(token => !dropped.Contains(token)).Select(token => token.Value)];
    }

    /// <summary>Makes the checks that cost nothing, and says which files the command touches.</summary>
    public abstract Footprint Inspect(ParseResult parsed);

    public abstract Result Run(ParseResult parsed, Division division, Terminal terminal, Work work);

    protected sealed override Result Run(ParseResult parsed, Terminal terminal, Work work) =>
        Run(
            parsed,
            new Division
            {
                Shard = parsed.GetValue(ShardOption) is { } shard ? Shard.Parse(shard) : null,
                Command = CommandOf(parsed),
                IsStreamed = terminal.Pipe is not null,
                Log = terminal.Note,
            },
            terminal,
            work
        );
}
