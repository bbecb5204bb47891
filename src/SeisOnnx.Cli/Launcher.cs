using System.Runtime.InteropServices;
using SeisOnnx.Cli.Verbs;
using SeisOnnx.ML;
using SeisOnnx.Training.Runtime;

namespace SeisOnnx.Cli;

/// <summary>Starts this tool again.</summary>
internal static partial class Launcher
{
    /// <summary>The words that start this tool in another process.</summary>
    public static string[] Command =>
        Environment.ProcessPath is { } path && Path.GetFileNameWithoutExtension(path) != "dotnet"
            ? [path]
            : [Environment.ProcessPath ?? "dotnet", Path.Combine(AppContext.BaseDirectory, "seisonnx.dll")];

    /// <summary>
    /// If the command names a libtorch that has a newer C++ library than the system's, as conda's has, this process starts anew with that one.
    /// It keeps its number and its streams. If that fails it returns, and loading libtorch then gives the remedy.
    /// </summary>
    public static void RestartForLibtorch(string[] arguments)
    {
        bool mayNameOne = LibtorchFolder.NamedByVariable is not null;
        foreach (string argument in arguments)
        {
            mayNameOne |= argument.StartsWith("--libtorch", StringComparison.Ordinal);
        }
        if (mayNameOne && OperatingSystem.IsLinux())
        {
            Restart(arguments);
        }
    }

    private static void Restart(string[] arguments)
    {
        var parsed = Tool.Parse(arguments);
        if (
            parsed is not { Errors.Count: 0, CommandResult.Command: Verb verb }
            || verb.Libtorch?.Named(parsed) is not { } named
            || LibtorchFolder.TryFind(named) is not { NewerCppRuntime: { Length: > 0 } runtime } folder
        )
        {
            return;
        }
        // LD_PRELOAD brings in nothing else of the prefix, but its paths cannot have spaces.
        var (variable, first) = folder.Path.Contains(' ', StringComparison.Ordinal)
            ? ("LD_LIBRARY_PATH", folder.Path)
            : ("LD_PRELOAD", string.Join(':', runtime));
        string before = Environment.GetEnvironmentVariable(variable) ?? "";
        if (!before.StartsWith(first, StringComparison.Ordinal))
        {
            NativeEnvironment.Set(variable, before == "" ? first : $"{first}:{before}");
            RemoveDiagnosticChannels();
            _ = Execute(Command[0], [.. Command, .. arguments, null]);
        }
    }

    // .NET removes these as it exits. The restarted process would find their names taken, and so leave them behind.
    private static void RemoveDiagnosticChannels()
    {
        try
        {
            Array.ForEach(Directory.GetFiles(Path.GetTempPath(), $"dotnet-diagnostic-{Environment.ProcessId}-*-socket"), File.Delete);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            // A leftover does no harm.
        }
    }

    [LibraryImport("libc", EntryPoint = "execv", StringMarshalling = StringMarshalling.Utf8)]
    private static partial int Execute(string program, string?[] arguments);
}
