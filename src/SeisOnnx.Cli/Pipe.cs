using System.CommandLine;
using System.CommandLine.Parsing;
using System.Text.Json;
using SeisOnnx.Cli.Jobs;
using SeisOnnx.Cli.Verbs;
using SeisOnnx.Files;

namespace SeisOnnx.Cli;

/// <summary>
/// Lets <c>-</c> stand for standard input or output. The verbs read and write traces in any order, so each stream goes through a
/// temporary file, and the output is sent only when it is whole.
/// </summary>
internal sealed class Pipe : IDisposable
{
    private const string InputName = "standard input";
    private const string OutputName = "standard output";

    private static readonly string[] Readers = ["IN", "TRUTH", "ESTIMATE", "--input", "--truth", "--masked", "--condition"];
    private static readonly string[] Writers = ["OUT", "--multiples", "--noise"];

    private readonly StandardStreams _streams;
    private readonly Token? _input;
    private readonly Token? _output;
    private readonly string _folder;

    private Pipe(StandardStreams streams, Token? input, Token? output)
    {
        _streams = streams;
        _input = input;
        _output = output;
        try
        {
            _folder = Directory.CreateTempSubdirectory("seisonnx-").FullName + Path.DirectorySeparatorChar;
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            throw new IOException($"A pipe needs a temporary file, and {Path.GetTempPath()} cannot be written. Set TMPDIR.", error);
        }
    }

    /// <summary>Whether standard output carries data, so that results must go elsewhere.</summary>
    public bool TakesOutput => _output is not null;

    private string InputPath => _folder + InputName;

    private string OutputPath => _folder + OutputName + Path.GetExtension(_output!.Value);

    /// <summary>The pipe that a command line asks for, or null if it names only files.</summary>
    public static Pipe? Of(ParseResult parsed, StandardStreams streams)
    {
        List<Token> inputs = [];
        List<Token> outputs = [];
        var verb = parsed.CommandResult.Command;
        foreach (var (name, token) in Values(parsed))
        {
            bool writes = verb is not MergeVerb && (Writers.Contains(name) || (verb is RunVerb && name == "--output"));
            if (Readers.Contains(name) && IsInput(token.Value))
            {
                inputs.Add(token);
            }
            else if (writes && (IsDash(token.Value) || token.Value is "/dev/stdout" or "/dev/fd/1" or "/proc/self/fd/1"))
            {
                outputs.Add(token);
            }
            else if (IsDash(token.Value))
            {
                throw new InputException(
                    $"'{token.Value}' stands for a pipe, which {verb.Name} cannot use for {name}. Name a file; one called {token.Value} is ./{token.Value}"
                );
            }
        }
        if (inputs.Count + outputs.Count == 0)
        {
            return null;
        }
        Require(parsed, streams, inputs.Count, outputs.Count);
        return new Pipe(streams, inputs.SingleOrDefault(), outputs.SingleOrDefault());
    }

    /// <summary>Reads standard input to its end, and returns the command line with files in place of the streams.</summary>
    public ParseResult Fill(ParseResult parsed, CancellationToken cancellation)
    {
        if (_input is not null)
        {
            try
            {
                using var file = File.Create(InputPath);
                Copy(_streams.Input!(), file, cancellation);
            }
            catch (IOException error)
            {
                throw new IOException(
                    $"Standard input could not be kept in {Path.GetTempPath()} ({error.Message.Split(" : ")[0]}). Set TMPDIR to a folder with room for it.",
                    error
                );
            }
            if (new FileInfo(InputPath).Length == 0)
            {
                throw new InputException("Standard input is empty. Check the program before this one in the pipe.");
            }
        }
        string Word(Token token)
        {
            if (ReferenceEquals(token, _input))
            {
                return InputPath;
            }
            return ReferenceEquals(token, _output) ? OutputPath : token.Value;
        }
        return Tool.Parse([.. parsed.Tokens.Select(Word)]);
    }

    /// <summary>Sends the finished output.</summary>
    public void Drain(CancellationToken cancellation)
    {
        if (_output is null || !File.Exists(OutputPath))
        {
            return;
        }
        using var file = File.OpenRead(OutputPath);
        try
        {
            Copy(file, _streams.Output!(), cancellation);
        }
        catch (OperationCanceledException error)
        {
            throw new OperationCanceledException("Interrupted. What went to standard output is incomplete.", error, cancellation);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException or ArgumentOutOfRangeException)
        {
            throw new IOException($"Standard output could not be written ({error.Message}). What went there is incomplete.", error);
        }
    }

    /// <summary>A message or JSON without the temporary folder, which leaves "standard input" and "standard output".</summary>
    public string Reword(string text) =>
        text.Replace(_folder, "", StringComparison.Ordinal).Replace(JsonEncodedText.Encode(_folder).Value, "", StringComparison.Ordinal);

    public void Dispose() => Directory.Delete(_folder, recursive: true);

    // A file that the shell has opened there is read where it lies.
    private static bool IsInput(string word) =>
        word == "-" || (word is "/dev/stdin" or "/dev/fd/0" or "/proc/self/fd/0" && FileIdentity.Of(word) is not { IsRegular: true });

    // An extension chooses the output's format, as it does for a file.
    private static bool IsDash(string word) =>
        word == "-" || (word == "-" + Path.GetExtension(word) && OutputLayout.ContainerOf(word) is not null);

    private static IEnumerable<(string Name, Token Token)> Values(ParseResult parsed) =>
        from result in parsed.CommandResult.Children
        from token in result.Tokens
        select (result is OptionResult option ? option.Option.Name : ((ArgumentResult)result).Argument.Name, token);

    private static void Require(ParseResult parsed, StandardStreams streams, int inputs, int outputs)
    {
        if (inputs > 1 || outputs > 1)
        {
            throw new InputException($"Only one file can be {(inputs > 1 ? InputName : OutputName)}. Name the other.");
        }
        if (parsed.CommandResult.Command is SplittableVerb verb && parsed.GetValue(verb.ShardOption) is not null)
        {
            throw new InputException("--shard needs files that every shard can reach, and cannot use a pipe. Name the files.");
        }
        if (inputs > 0 && streams.Input is null)
        {
            throw new InputException("Standard input is a terminal. Pipe the data in, or name a file.");
        }
        if (outputs == 0)
        {
            return;
        }
        if (streams.Output is null)
        {
            throw new InputException("Standard output is a terminal. Pipe the data on, or name a file.");
        }
        foreach (var (name, token) in Values(parsed).Where(value => Readers.Contains(value.Name)))
        {
            if (name == "--input" && FileList.Marks(token.Value))
            {
                throw new InputException($"{token.Value} is many files, which cannot go to standard output. Name a folder with --output.");
            }
            if (streams.OutputPath is { } path && FileIdentity.Of(path) is { IsRegular: true } file && file == FileIdentity.Of(token.Value))
            {
                throw new InputException($"Standard output is the same file as {token.Value}, which would be spoilt. Choose another.");
            }
        }
    }

    // On another thread, as nothing can cancel a read or a write that waits on a pipe.
    private static void Copy(Stream from, Stream to, CancellationToken cancellation)
    {
        void CopyAll()
        {
            from.CopyTo(to, 1 << 20);
            to.Flush();
        }
        var copying = Task.Run(CopyAll, CancellationToken.None);
        Task.WaitAny([copying], cancellation);
        copying.GetAwaiter().GetResult();
    }
}
