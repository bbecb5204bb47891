using System.Reflection;

namespace SeisOnnx.Files;

/// <summary>The files that travel inside an assembly, by their paths in the repository.</summary>
internal sealed class Embedded(Assembly assembly)
{
    private readonly Dictionary<string, string> _names = assembly.GetManifestResourceNames().ToDictionary(name => name.Replace('\\', '/'));

    /// <summary>The pipelines, recipes, surveys, sweeps and schemas.</summary>
    public static Embedded Settings { get; } = new(typeof(Embedded).Assembly);

    public IEnumerable<string> Paths => _names.Keys.Order(StringComparer.Ordinal);

    public byte[]? Read(string path)
    {
        if (!_names.TryGetValue(path, out string? name))
        {
            return null;
        }
        using var stream = assembly.GetManifestResourceStream(name)!;
        byte[] bytes = new byte[stream.Length];
        stream.ReadExactly(bytes);
        return bytes;
    }
}
