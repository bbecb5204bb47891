using System.Runtime;
using SeisOnnx.Files;

namespace SeisOnnx.Cli;

/// <summary>
/// On a small file, most of a run goes to compiling the tool's own code. .NET can record which methods a run needed, and compile them ahead
/// on a second core in later runs. It would rewrite that record in place at every exit, so each process gets a private copy.
/// </summary>
internal sealed class StartupProfile : IDisposable
{
    private const string Copy = "profile";

    private readonly string _kept;
    private readonly string _own;
    private bool _recording;

    private StartupProfile(string kept, string own) => (_kept, _own) = (kept, own);

    /// <summary>Null if the run is not one that gains, or the cache cannot be used.</summary>
    public static StartupProfile? Start(string[] arguments)
    {
        string root = Path.Combine(CacheFolder.Path, "startup");
        if (
            arguments is not ["interpolate" or "enhance" or "clean" or "convert" or "info", _, ..]
            || Environment.ProcessorCount < 2
            || !Path.IsPathRooted(root)
        )
        {
            return null;
        }
        // Runs with other options need other methods, and a record suits only the build that made it.
        uint options = 0;
        foreach (string argument in arguments)
        {
            foreach (char letter in argument.StartsWith("--", StringComparison.Ordinal) ? argument.Split('=')[0] : "")
            {
                options = 31 * options + letter;
            }
        }
        var build =
            File.GetLastWriteTimeUtc(typeof(CacheFolder).Assembly.Location).Ticks ^ typeof(Tool).Module.ModuleVersionId.GetHashCode();
        var profile = new StartupProfile(
            Path.Combine(root, $"{arguments[0]}-{options:x8}-{build:x16}"),
            Path.Combine(root, Path.GetRandomFileName())
        );
        return Attempt(profile.Play) ? profile : null;
    }

    /// <summary>Keeps this run's record, if it is the first of its kind.</summary>
    public void Keep()
    {
        if (!_recording)
        {
            return;
        }
        ProfileOptimization.StartProfile(null);
        Attempt(() =>
        {
            foreach (string record in Directory.GetFiles(_own))
            {
                File.Move(record, _kept, overwrite: true);
            }
            RemoveOldRecords();
        });
    }

    public void Dispose() => Attempt(() => Directory.Delete(_own, recursive: true));

    // Without the record a run is only slower, so no fault of the cache may stop it.
    private static bool Attempt(Action action)
    {
        try
        {
            action();
            return true;
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            return false;
        }
    }

    private void Play()
    {
        Directory.CreateDirectory(_own);
        _recording = !File.Exists(_kept);
        bool ready = _recording || Attempt(() => File.Copy(_kept, Path.Combine(_own, Copy)));
        if (ready)
        {
            ProfileOptimization.SetProfileRoot(_own);
            ProfileOptimization.StartProfile(Copy);
        }
        if (!_recording)
        {
            // It has been read by now.
            Dispose();
        }
    }

    private void RemoveOldRecords()
    {
        const int MostRecords = 64;
        foreach (
            var old in new FileInfo(_kept)
                .Directory!.GetFileSystemInfos()
                .OrderByDescending(record => record.LastWriteTimeUtc)
                .Skip(MostRecords)
        )
        {
            old.Delete();
        }
    }
}
