using System.CommandLine;
using SeisOnnx.Cli.Output;
using SeisOnnx.Training.Runtime;

namespace SeisOnnx.Cli.Verbs;

/// <summary>The options that choose an installed PyTorch to train with.</summary>
internal sealed class LibtorchOptions(Verb verb)
{
    private readonly Option<string> _folder = verb.Declare<string>(
        "--libtorch",
        $"Train with an installed PyTorch: a conda prefix, a virtual environment or its torch/lib. The default is {LibtorchFolder.Variable}.",
        "DIR"
    );

    private readonly Option<bool> _force = verb.Declare<bool>("--force-libtorch", "Take a version of it that has not been seen to work.");

    public string? Named(ParseResult parsed) => parsed.GetValue(_folder) ?? LibtorchFolder.NamedByVariable;

    /// <summary>The same choice, for another process.</summary>
    public string[] Arguments(ParseResult parsed) =>
        [
            .. parsed.GetValue(_folder) is { } folder ? (string[])[_folder.Name, folder] : [],
            .. parsed.GetValue(_force) ? (string[])[_force.Name] : [],
        ];

    /// <summary>It loads nothing, so a command that does not train is not held up, or stopped by a stale variable.</summary>
    public void Apply(ParseResult parsed, Terminal terminal) =>
        TorchRuntime.Choose(
            parsed.GetValue(_folder) is { } folder ? LibtorchFolder.Find(folder) : null,
            parsed.GetValue(_force),
            terminal.Note
        );
}
