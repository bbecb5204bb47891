using System.Text.Json;
using Microsoft.ML.OnnxRuntime;

namespace SeisOnnx.ML.Devices;

/// <summary>One run of one node, as ONNX Runtime's profile records it.</summary>
internal sealed record NodeRun(string Operation, string Provider);

/// <summary>ONNX Runtime's own record of where each node of a session ran.</summary>
internal sealed class SessionProfile : IDisposable
{
    private readonly DirectoryInfo _folder = Directory.CreateTempSubdirectory("seisonnx-profile-");
    private int _sessions;

    /// <summary>Refuses a session whose convolutions, or else all of whose nodes, ran elsewhere than on the device.</summary>
    public static string? Misplacement(IReadOnlyList<NodeRun> nodes, Device device)
    {
        string wanted = Sessions.ProviderOf(device);
        var convolutions = nodes.Where(node => node.Operation.Contains("Conv", StringComparison.Ordinal)).ToArray();
        var stray =
            convolutions.Length > 0 ? convolutions.FirstOrDefault(node => node.Provider != wanted)
            : nodes.Any(node => node.Provider == wanted) ? null
            : nodes[0];
        return stray is null ? null : $"ONNX Runtime ran the operation {stray.Operation} on its {stray.Provider} instead";
    }

    /// <summary>Ends the recording of a session, and gives what it has run so far.</summary>
    public static IReadOnlyList<NodeRun> End(InferenceSession session)
    {
        using var events = JsonDocument.Parse(File.ReadAllBytes(session.EndProfiling()));
        List<NodeRun> nodes = [];
        foreach (var entry in events.RootElement.EnumerateArray())
        {
            if (entry.TryGetProperty("args", out var details) && details.TryGetProperty("provider", out var provider))
            {
                nodes.Add(new(details.GetProperty("op_name").GetString()!, provider.GetString()!));
            }
        }
        return nodes;
    }

    /// <summary>Makes the session of these options record, until <see cref="End"/>.</summary>
    public SessionOptions Recording(SessionOptions options)
    {
        options.ProfileOutputPathPrefix = Path.Combine(_folder.FullName, $"{Interlocked.Increment(ref _sessions)}");
        options.EnableProfiling = true;
        return options;
    }

    public void Dispose() => _folder.Delete(recursive: true);
}
