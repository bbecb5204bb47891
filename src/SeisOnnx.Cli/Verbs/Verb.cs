using System.CommandLine;
using SeisOnnx.Cli.Output;

namespace SeisOnnx.Cli.Verbs;

/// <summary>A verb declares its arguments in its constructor, calls the library, and returns what to print.</summary>
internal abstract class Verb : Command
{
    protected Verb(string name, string description, string example)
        : base(name, $"{description}\nExample: seisonnx {name} {example}".TrimEnd())
    {
        Options.Add(Json);
        Options.Add(Verbose);
        Options.Add(Threads);
    }

    public Option<bool> Json { get; } = new("--json") { Description = "Print the result as one JSON document." };

    public Option<bool> Verbose { get; } = new("--verbose") { Description = "Show the stack trace of an error." };

    public Option<int?> Threads { get; } =
        new("--threads")
        {
            Description = "The most threads to use. The default is the CPUs that Slurm grants, or every core.",
            HelpName = "N",
        };

    /// <summary>The options of a verb that may train.</summary>
    public LibtorchOptions? Libtorch { get; private set; }

    public void DeclareLibtorch() => Libtorch = new(this);

    public Option<T> Declare<T>(string name, string description, string? valueName = null)
    {
        var option = new Option<T>(name) { Description = description, HelpName = valueName };
        // A verb's own options come before those that all share.
        Options.Insert(Options.Count - 3, option);
        return option;
    }

    public Result Execute(ParseResult parsed, Terminal terminal, CancellationToken cancellation)
    {
        Libtorch?.Apply(parsed, terminal);
        var work = new Work { Progress = terminal, Cancellation = cancellation };
        return parsed.GetValue(Threads) switch
        {
            null => Run(parsed, terminal, work),
            >= 1 and <= 1024 and int threads => Run(parsed, terminal, work with { Threads = threads }),
            var threads => throw new InputException($"--threads is {threads}. Give a number from 1 to 1024."),
        };
    }

    protected abstract Result Run(ParseResult parsed, Terminal terminal, Work work);

    protected Argument<string> Positional(string name, string description)
    {
        var argument = new Argument<string>(name) { Description = description };
        Arguments.Add(argument);
        return argument;
    }

    protected Option<string[]> DeclareOverrides(string example) =>
        Declare<string[]>("--set", $"Change a value in the YAML, as in --set {example}. May be repeated.", "KEY=VALUE");
}
