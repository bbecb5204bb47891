using System.Text.Json;
using System.Text.Json.Nodes;
using SeisOnnx.Files;

namespace SeisOnnx.Parts;

/// <summary>A file that proves an output to be up to date: what it was made with, and the stamps that its inputs and outputs had.</summary>
internal sealed class Receipt(string path)
{
    private const int FormatVersion = 1;

    private readonly string _folder = Path.GetDirectoryName(Path.GetFullPath(path))!;

    public Dictionary<string, string> Stamp(IEnumerable<string> files) => FileStamps.Of(files, _folder);

    /// <summary>Waits until no other process is making this output. Keep the claim until <see cref="Save"/>, or that might stamp another's file.</summary>
    public Claim Hold(Action<string>? log, CancellationToken cancellation) =>
        Claim.Await(path + Claim.Extension, () => log?.Invoke("Waiting for another job that is making the same file."), cancellation);

    /// <summary>What was reported of the output, if the settings and the files are as they were. Otherwise null, and the work is done again.</summary>
    public JsonObject? Outcome(IReadOnlyDictionary<string, string> settings, IEnumerable<string> files)
    {
        if (Read(settings) is not { } then)
        {
            return null;
        }
        var now = Stamp(files);
        return PartHeader.Difference(then.Files, now) is null && then.Files.Count == now.Count ? then.Outcome : null;
    }

    /// <summary>Whether the output was made with these settings, whatever has become of the files.</summary>
    public bool HasSettings(IReadOnlyDictionary<string, string> settings) => Read(settings) is not null;

    /// <param name="settings">What the output depends on, apart from files.</param>
    /// <param name="reads">The inputs' stamps from before they were read.</param>
    /// <param name="writes">The files that were written.</param>
    /// <param name="outcome">What was reported.</param>
    public void Save(
        IReadOnlyDictionary<string, string> settings,
        Dictionary<string, string> reads,
        IEnumerable<string> writes,
        JsonObject outcome
    )
    {
        OutputFile.CreateFolder(_folder);
        OutputFile.WriteAll(
            path,
            JsonSerializer.SerializeToUtf8Bytes(
                new Content(FormatVersion, settings, reads.Concat(Stamp(writes)).ToDictionary(), outcome),
                PartHeader.Json
            )
        );
    }

    private Content? Read(IReadOnlyDictionary<string, string> settings)
    {
        try
        {
            return
                File.Exists(path)
                && JsonSerializer.Deserialize<Content>(File.ReadAllBytes(path), PartHeader.Json) is { Version: <= FormatVersion } then
                && PartHeader.Difference(then.Settings, settings) is null
                ? then
                : null;
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException or JsonException)
        {
            return null;
        }
    }

    private sealed record Content(
        int Version,
        IReadOnlyDictionary<string, string> Settings,
        IReadOnlyDictionary<string, string> Files,
        JsonObject Outcome
    );
}
