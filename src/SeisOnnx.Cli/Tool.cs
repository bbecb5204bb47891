using System.CommandLine;
using System.CommandLine.Parsing;
using System.Runtime.InteropServices;
using SeisOnnx.Cli.Output;
using SeisOnnx.Cli.Verbs;
using SeisOnnx.Files;
using SeisOnnx.Training.Runtime;

namespace SeisOnnx.Cli;

/// <summary>Parses a command line, runs its verb, and turns every outcome into a message and an exit status.</summary>
internal static class Tool
{
    public const int Done = 0,
        Failed = 1,
        BadInput = 2,
        Interrupted = 130;

    public static ParseResult Parse(IReadOnlyList<string> arguments)
    {
        RootCommand root = new("Repairs seismic data with neural networks. Start with 'seisonnx demo'.");
        foreach (var verb in VerbList.Create())
        {
            NumberOptions.Attach(verb);
            root.Add(verb);
        }
        // A file's name may start with '@', which would otherwise name a file of arguments.
        return root.Parse(arguments, new ParserConfiguration { ResponseFileTokenReplacer = null });
    }

    public static int Run(string[] arguments, TextWriter output, TextWriter error, bool isTerminal, CancellationToken cancellation) =>
        Run(arguments, output, error, isTerminal, StandardStreams.None, cancellation);

    public static int Run(
        string[] arguments,
        TextWriter output,
        TextWriter error,
        bool isTerminal,
        StandardStreams streams,
        CancellationToken cancellation
    )
    {
        var parsed = Parse(arguments.Length == 0 ? ["--help"] : arguments);
        if (parsed.Action is not (null or System.CommandLine.Invocation.ParseErrorAction))
        {
            return parsed.Invoke(new InvocationConfiguration { Output = new ForgivingWriter(() => output), Error = error });
        }
        if (parsed.CommandResult.Command is not Verb verb || Mistake(parsed) is not null)
        {
            error.WriteLine(
                $"error: {Terminal.Printable(Mistake(parsed) ?? "Name a verb.")}\nSee 'seisonnx {(parsed.CommandResult.Command is Verb known ? known.Name + " " : "")}--help'."
            );
            return BadInput;
        }

        var terminal = new Terminal(output, error, parsed.GetValue(verb.Json), isTerminal);
        try
        {
            NameEncoding.RequireArguments(arguments);
            using var pipe = Pipe.Of(parsed, streams);
            terminal.Pipe = pipe;
            // Each parse has verbs of its own.
            var command = pipe?.Fill(parsed, cancellation) ?? parsed;
            var result = ((Verb)command.CommandResult.Command).Execute(command, terminal, cancellation);
            pipe?.Drain(cancellation);
            terminal.Print(result);
            if (result.Failure is not null)
            {
                terminal.Note($"error: {result.Failure}");
            }
            return result.Failure is null ? Done : Failed;
        }
        catch (Exception fault)
        {
            var cause = CauseOf(fault);
            terminal.Note(
                cause is not OperationCanceledException ? $"error: {(parsed.GetValue(verb.Verbose) ? fault : MessageOf(cause))}"
                : cause.Message == new OperationCanceledException().Message ? "Interrupted. Nothing was written."
                : cause.Message
            );
            return cause switch
            {
                InputException => BadInput,
                OperationCanceledException => Interrupted,
                _ => Failed,
            };
        }
    }

    /// <summary>ML.NET wraps what a stage throws.</summary>
    public static Exception CauseOf(Exception fault) =>
        Causes(fault).FirstOrDefault(inner => inner is InputException or OperationCanceledException or ArithmeticException) ?? fault;

    // A native library that does not load would otherwise be reported as a type that failed to initialise.
    private static string MessageOf(Exception cause)
    {
        bool isExplained = cause is InputException || cause.Message.StartsWith(TorchRuntime.NotLoaded, StringComparison.Ordinal);
        if (isExplained || Causes(cause).OfType<DllNotFoundException>().FirstOrDefault() is not { } failure)
        {
            return cause.Message;
        }
        return LoaderFault.Explain(failure.Message) is { } explained
            ? $"A library that this command needs did not load. {explained}"
            : $"A library that this command needs did not load on {RuntimeInformation.RuntimeIdentifier}. {failure.Message}";
    }

    private static IEnumerable<Exception> Causes(Exception fault) =>
        fault.InnerException is { } inner ? Causes(inner).Prepend(fault) : [fault];

    public static string? Mistake(ParseResult parsed)
    {
        var command = parsed.CommandResult.Command;
        // A mistyped option would otherwise be taken for a file's name.
        var files = parsed
            .Tokens.TakeWhile(token => token.Type != TokenType.DoubleDash)
            .Intersect<Token>(
                parsed.CommandResult.Children.OfType<ArgumentResult>().SelectMany(argument => argument.Tokens),
                ReferenceEqualityComparer.Instance
            );
        return parsed
                .UnmatchedTokens.Concat(files.Select(token => token.Value))
                .FirstOrDefault(word => word.StartsWith("--", StringComparison.Ordinal))
                is { } option
            && command is Verb
                ? $"Unknown option '{option}'. {Spelling.Suggest(option, command.Options.Select(known => known.Name))}"
            : command is RootCommand && parsed.UnmatchedTokens is [var word, ..]
                ? $"Unknown verb '{word}'. {Spelling.Suggest(word, command.Subcommands.Select(verb => verb.Name))}"
            : command is RunVerb && parsed.UnmatchedTokens is [var extra, ..] && File.Exists(extra)
                ? $"'{extra}' is one file too many. Put a pattern in quotes, as in --input 'lines/*.sgy', or name a folder."
            : parsed.Errors.Count > 0 ? parsed.Errors[0].Message
            : null;
    }
}
