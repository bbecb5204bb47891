using SeisOnnx.Files;

namespace SeisOnnx.Training.Checkpoints;

/// <summary>Keeps a second run out of a run's folder, where their checkpoints and models would mix.</summary>
internal sealed class RunClaim : IDisposable
{
    private readonly List<string> _created = [];
    private readonly Claim _claim;

    /// <param name="folder">The run's folder, which is made if need be.</param>
    /// <param name="onWaiting">If given, another run is waited for and not refused: a requeued job may find its last life still saving.</param>
    /// <param name="cancellation">Stops the waiting.</param>
    public RunClaim(string folder, Action? onWaiting, CancellationToken cancellation)
    {
        string path = Path.Combine(folder, ".seisonnx" + Claim.Extension);
        for (string? above = Path.GetFullPath(path); (above = Path.GetDirectoryName(above)) is not null && !Path.Exists(above); )
        {
            _created.Add(above);
        }
        OutputFile.CreateFolder(folder);
        try
        {
            _claim = onWaiting is null
                ? Claim.TryTake(path, patient: true, cancellation) ?? throw OutputFile.InUse(folder)
                : Claim.Await(path, onWaiting, cancellation);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            throw OutputFile.Unwritable(folder, error);
        }
    }

    /// <summary>A run that wrote nothing leaves no folder.</summary>
    public void Dispose()
    {
        _claim.Dispose();
        try
        {
            _created.ForEach(Directory.Delete);
        }
        catch (IOException)
        {
            // It is not empty.
        }
    }
}
