namespace SeisOnnx.Cli;

internal static class Launcher
{
    /// <summary>The words that start this tool in another process.</summary>
    public static string[] Command =>
        Environment.ProcessPath is { } path && Path.GetFileNameWithoutExtension(path) != "dotnet"
            ? [path]
            : [Environment.ProcessPath ?? "dotnet", Path.Combine(AppContext.BaseDirectory, "seisonnx.dll")];
}
