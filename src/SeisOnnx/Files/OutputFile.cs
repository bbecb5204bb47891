using Microsoft.Win32.SafeHandles;

namespace SeisOnnx.Files;

/// <summary>
/// A file that appears whole or not at all. It is written under a hidden name that no other writer has, and renamed by <see cref="Commit"/>.
/// A <see cref="Claim"/> beside it turns a second writer away, and leads the next run to what a killed one left.
/// </summary>
internal sealed class OutputFile : IDisposable
{
    private readonly string _target;
    private readonly string _partial;
    private readonly Claim _claim;
    private readonly SafeFileHandle _handle;

    /// <summary>Starts the file, refusing at once what would fail later and any path that leads to one of the inputs.</summary>
    public OutputFile(string path, params IEnumerable<string> inputs)
    {
        Path = path;
        Require(path, inputs);
        try
        {
            _target = FileIdentity.Resolve(path);
            // A hash keeps long names legal.
            string hash = TextHash.Of(System.IO.Path.GetFileName(_target))[..12];
            string stem = System.IO.Path.Combine(System.IO.Path.GetDirectoryName(_target)!, $".seisonnx-{hash}");
            _claim = Claim.TryTake(stem + Claim.Extension) ?? throw InUse(path);
            // Release 0.1.0 put no token in the name.
            Discard(_claim.Abandoned is { } token ? $"{stem}-{token}.partial" : $"{stem}.partial");
            _partial = $"{stem}-{_claim.Token}.partial";
            _handle = File.OpenHandle(_partial, FileMode.CreateNew, FileAccess.ReadWrite, FileShare.Delete);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            _claim?.Dispose();
            throw Unwritable(path, error);
        }
    }

    public string Path { get; }

    /// <summary>The checks that touch nothing, which processes that share an output can all make.</summary>
    public static void Require(string path, IEnumerable<string> inputs)
    {
        if (path.Length == 0 || Directory.Exists(path) || FileIdentity.Of(path) is { IsRegular: false })
        {
            throw new InputException($"'{path}' is not a regular file, so it cannot be the output. Name a file.");
        }
        try
        {
            if (FileIdentity.IsDescriptor(path))
            {
                throw new InputException($"{path} is a stream that is open already, so it cannot be replaced. Name a file.");
            }
            if (inputs.FirstOrDefault(input => FileIdentity.Same(input, path)) is { } same)
            {
                throw new InputException($"The output {path} is the same file as {same}, which would be lost. Choose another name.");
            }
            if (!Directory.Exists(System.IO.Path.GetDirectoryName(FileIdentity.Resolve(path))))
            {
                NameEncoding.Require(System.IO.Path.GetDirectoryName(FileIdentity.Resolve(path)) ?? "");
                throw new InputException($"{path} cannot be written: its folder does not exist. Create it first.");
            }
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            throw Unwritable(path, error);
        }
    }

    public static IOException Failed(string path, Exception error) =>
        new(
            $"{path} could not be written ({error.Message.Split(" : ")[0]}). Free some space or choose another folder; an older file of that name is unchanged.",
            error
        );

    /// <summary>The exception for a file that could not be started: a failure if the disk is full, and else a refusal.</summary>
    public static Exception Unwritable(string path, Exception error) =>
        IsDiskFull(error)
            ? Failed(path, error)
            : Refusal($"{path} cannot be written: {error.Message} Choose a folder that you may write to.", error);

    public static InputException InUse(string path) =>
        Refusal($"{path} is being written by another job. Wait for that to end, or choose a name that no other job uses.", null);

    /// <summary>Whether the disk or the place is at fault, and not what was to be written there.</summary>
    public static bool IsWriteFault(Exception error) => error is IOException || error.InnerException is WriteRefusedException;

    public static void WriteAll(string path, ReadOnlySpan<byte> bytes, params IEnumerable<string> inputs)
    {
        using var file = new OutputFile(path, inputs);
        file.Write(0, bytes);
        file.Commit();
    }

    public static void CreateFolder(string path)
    {
        try
        {
            Directory.CreateDirectory(path);
        }
        catch (IOException error) when (IsDiskFull(error))
        {
            throw Failed(path, error);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException or ArgumentException)
        {
            throw Refusal($"The folder '{path}' cannot be created: {error.Message} Choose another.", error);
        }
    }

    public void Write(long offset, ReadOnlySpan<byte> bytes)
    {
        try
        {
            RandomAccess.Write(_handle, bytes, offset);
        }
        catch (Exception error) when (error is IOException or ArgumentOutOfRangeException)
        {
            throw Failed(Path, error);
        }
    }

    /// <summary>Reads back a few bytes that were written.</summary>
    public void Read(long offset, Span<byte> bytes) => RandomAccess.Read(_handle, bytes, offset);

    public void Commit()
    {
        try
        {
            RandomAccess.FlushToDisk(_handle);
            if (!OperatingSystem.IsWindows() && File.Exists(_target))
            {
                File.SetUnixFileMode(_handle, File.GetUnixFileMode(_target));
            }
            File.Move(_partial, _target, overwrite: true);
        }
        catch (FileNotFoundException error)
        {
            throw new IOException(
                $"{Path} could not be written, as its temporary file was deleted, perhaps by another job with the same output. Run the command again.",
                error
            );
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            throw Failed(Path, error);
        }
        _handle.Dispose();
        _claim.Dispose();
    }

    public void Dispose()
    {
        if (!_handle.IsClosed)
        {
            // NFS keeps a file that is deleted while open under another name.
            _handle.Dispose();
            Discard(_partial);
        }
        _claim.Dispose();
    }

    private static void Discard(string partial)
    {
        try
        {
            File.Delete(partial);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            // It only takes room, and this error would hide the one that matters.
        }
    }

    private static bool IsDiskFull(Exception error)
    {
        const int NoSpace = 28;
        const int FullOnWindows = unchecked((int)0x80070070);
        int overQuota = OperatingSystem.IsLinux() ? 122 : 69;
        return error.HResult is NoSpace or FullOnWindows || error.HResult == overQuota;
    }

    private static InputException Refusal(string message, Exception? cause) => new(message, new WriteRefusedException(message, cause));

    private sealed class WriteRefusedException(string message, Exception? cause) : IOException(message, cause);
}
