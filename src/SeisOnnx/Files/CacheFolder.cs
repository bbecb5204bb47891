namespace SeisOnnx.Files;

/// <summary>Where things are kept that only save time, and may be deleted whenever nothing is running.</summary>
internal static class CacheFolder
{
    public static string Path =>
        Environment.GetEnvironmentVariable("SEISONNX_CACHE") is { Length: > 0 } chosen
            ? chosen
            : System.IO.Path.Combine(
                Environment.GetEnvironmentVariable("XDG_CACHE_HOME") is { Length: > 0 } shared ? shared
                    : OperatingSystem.IsWindows() ? Environment.GetFolderPath(Environment.SpecialFolder.LocalApplicationData)
                    : System.IO.Path.Combine(Environment.GetFolderPath(Environment.SpecialFolder.UserProfile), ".cache"),
                "seisonnx"
            );
}
