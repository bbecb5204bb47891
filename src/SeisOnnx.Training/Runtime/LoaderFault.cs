using System.Text.RegularExpressions;

namespace SeisOnnx.Training.Runtime;

/// <summary>Finds, in the many lines of a failure to load a native library, the one that gives the cause.</summary>
internal static partial class LoaderFault
{
    /// <summary>The cause and its remedy, or null if the library itself is simply absent.</summary>
    public static string? Explain(string message)
    {
        if (MissingVersion().Match(message) is { Success: true } missing)
        {
            string library = missing.Groups["library"].Value;
            string version = missing.Groups["version"].Value;
            return version.StartsWith("GLIBC_", StringComparison.Ordinal)
                ? $"This system's C library, {library}, is too old: it lacks {version}. Use a newer distribution, or a container of one."
                : $"This system's C++ library, {library}, is too old: it lacks {version}. Put that of GCC 11 or later on LD_LIBRARY_PATH, for example by loading a GCC module.";
        }
        return message.Contains("Library not loaded", StringComparison.Ordinal) && message.Contains("libomp", StringComparison.Ordinal)
            ? "It needs the OpenMP library. Run 'brew install libomp'."
            : null;
    }

    [GeneratedRegex("(?<library>[^\\s:]+): version [`'](?<version>[A-Z]+_[0-9.]+)' not found")]
    private static partial Regex MissingVersion();
}
