namespace SeisOnnx.Files;

/// <summary>On Linux a name is any bytes, but .NET reads it as UTF-8. It replaces what is not, and then cannot find the file.</summary>
internal static class NameEncoding
{
    private const char Replacement = '\uFFFD';

    /// <summary>Refuses such a name in a command line, where an output would otherwise be written under another.</summary>
    public static void RequireArguments(IEnumerable<string> arguments)
    {
        foreach (string argument in arguments.Where(argument => argument.Contains(Replacement, StringComparison.Ordinal)))
        {
            Require(argument);
        }
    }

    /// <summary>Refuses a path that was spoilt in this way, so that it is not said to be absent.</summary>
    public static void Require(string path)
    {
        if (path.Length == 0 || path.Contains('\0', StringComparison.Ordinal))
        {
            return;
        }
        string full = Path.GetFullPath(path);
        int spoilt = full.LastIndexOf(Replacement);
        if (spoilt < 0)
        {
            return;
        }
        int end = full.IndexOf(Path.DirectorySeparatorChar, spoilt);
        string name = end < 0 ? full : full[..end];
        if (!Path.Exists(name))
        {
            throw new InputException(
                $"{name} cannot be used, as its name is not in the UTF-8 encoding. Rename it; for a Latin-1 name, 'convmv -f latin1 -t utf8' does that."
            );
        }
    }
}
