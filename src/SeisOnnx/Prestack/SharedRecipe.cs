using System.Text.Json;
using SeisOnnx.Files;
using SeisOnnx.Parts;

namespace SeisOnnx.Prestack;

/// <summary>
/// Lets the shards of a job hold one audition between them. Processors round differently, so two auditions could choose differently,
/// and their parts would not fit together. The recipe lies among the parts, and is deleted with them.
/// </summary>
internal static class SharedRecipe
{
    /// <param name="output">The job's.</param>
    /// <param name="identity">All that the audition depends on.</param>
    /// <param name="division">Only a shard keeps what it finds.</param>
    /// <param name="work">Cancellation.</param>
    /// <param name="hold">The audition.</param>
    public static PrestackAnalysis Get(
        string output,
        IEnumerable<KeyValuePair<string, string>> identity,
        Division division,
        Work work,
        Func<PrestackAnalysis> hold
    )
    {
        string folder = new PartsFolder(output).Path;
        string job = TextHash.Of($"{Release.Version}\n{string.Join('\n', identity)}")[..16];
        string path = Path.Combine(folder, $"audition-{job}{SharedIndex.Extension}");
        if (division.Shard is null)
        {
            return Read(path) ?? hold();
        }
        OutputFile.CreateFolder(folder);
        using var claim = Claim.Await(path + Claim.Extension, () => { }, work.Cancellation);
        if (Read(path) is { } found)
        {
            return found;
        }
        var recipe = hold();
        OutputFile.WriteAll(path, JsonSerializer.SerializeToUtf8Bytes(recipe, PartHeader.Json));
        return recipe;
    }

    /// <summary>What parts know a recipe by.</summary>
    public static KeyValuePair<string, string> Identity(PrestackAnalysis recipe) =>
        new("the approach across gathers", TextHash.Of(JsonSerializer.Serialize(recipe))[..16]);

    private static PrestackAnalysis? Read(string path)
    {
        try
        {
            return File.Exists(path) ? JsonSerializer.Deserialize<PrestackAnalysis>(File.ReadAllBytes(path), PartHeader.Json) : null;
        }
        catch (JsonException)
        {
            return null;
        }
    }
}
