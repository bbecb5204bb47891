using System.Text.Json;
using SeisOnnx.Files;
using SeisOnnx.ML.Steps;
using SeisOnnx.Parts;

namespace SeisOnnx.ML.Pipelines;

/// <summary>
/// Lets the shards of a job make each analysis once between them. Processors round differently, so two analyses could choose differently,
/// and their parts would not fit together. An analysis lies among the parts, and is deleted with them.
/// </summary>
/// <param name="output">The job's.</param>
/// <param name="division">Only a shard keeps what it finds.</param>
internal sealed class AnalysisStore(string output, Division division)
{
    private const int FormatVersion = 1;

    private readonly string _folder = new PartsFolder(output).Path;

    /// <param name="kind">The type of analysis.</param>
    /// <param name="settings">All that it depends on, the input's content included.</param>
    /// <param name="find">Makes it.</param>
    /// <param name="cancellation">Ends the wait for another shard that is making it.</param>
    public Analysis Get(Type kind, IReadOnlyDictionary<string, string> settings, Func<Analysis> find, CancellationToken cancellation)
    {
        if (division.Shard is null)
        {
            return Stored(kind, settings) ?? find();
        }
        OutputFile.CreateFolder(_folder);
        string path = Path.Combine(_folder, $"analysis-{TextHash.Of(string.Join('\n', settings))[..16]}{SharedIndex.Extension}");
        using var claim = Claim.Await(path + Claim.Extension, () => { }, cancellation);
        if (Stored(kind, settings) is { } stored)
        {
            return stored;
        }
        var found = find();
        OutputFile.WriteAll(
            path,
            JsonSerializer.SerializeToUtf8Bytes(new Content(FormatVersion, settings, found.ToJson()), PartHeader.Json)
        );
        return found;
    }

    // It is known by its settings, as a part is, and not by its name. So a later release, which may have more settings, still finds it.
    private Analysis? Stored(Type kind, IReadOnlyDictionary<string, string> settings)
    {
        string[] paths = Directory.Exists(_folder) ? Directory.GetFiles(_folder, $"analysis-*{SharedIndex.Extension}") : [];
        return paths.Order().Select(path => Read(path, kind, settings)).FirstOrDefault(analysis => analysis is not null);
    }

    private static Analysis? Read(string path, Type kind, IReadOnlyDictionary<string, string> settings)
    {
        try
        {
            var content = JsonSerializer.Deserialize<Content>(File.ReadAllBytes(path), PartHeader.Json);
            bool suits = content is { Version: <= FormatVersion } && PartHeader.Difference(content.Settings, settings) is null;
            return suits ? Analysis.FromJson(content!.Analysis, kind) : null;
        }
        catch (Exception error) when (error is JsonException or FileNotFoundException)
        {
            return null;
        }
    }

    private sealed record Content(int Version, IReadOnlyDictionary<string, string> Settings, string Analysis);
}
