namespace SeisOnnx.ML;

/// <summary>The models and pipelines that travel inside this assembly.</summary>
internal static class Embedded
{
    public static IEnumerable<string> Names(string folder) =>
        typeof(Embedded)
            .Assembly.GetManifestResourceNames()
            .Where(name => name.StartsWith(folder + "/", StringComparison.Ordinal))
            .Select(name => name[(folder.Length + 1)..])
            .Order(StringComparer.Ordinal);

    public static byte[]? Read(string folder, string name)
    {
        using var stream = typeof(Embedded).Assembly.GetManifestResourceStream($"{folder}/{name}");
        if (stream is null)
        {
            return null;
        }
        byte[] bytes = new byte[stream.Length];
        stream.ReadExactly(bytes);
        return bytes;
    }
}
