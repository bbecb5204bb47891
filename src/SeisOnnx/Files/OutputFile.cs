using Microsoft.Win32.SafeHandles;

namespace SeisOnnx.Files;

/// <summary>A file that appears whole or not at all: it is written under a hidden name and renamed by <see cref="Commit"/>.</summary>
internal sealed class OutputFile : IDisposable
{
    private readonly string _target;
    private readonly string _partial;
    private readonly SafeFileHandle _handle;
    private bool _committed;

    /// <summary>Starts the file, refusing at once what would fail later and any path that leads to one of the inputs.</summary>
    public OutputFile(string path, params IEnumerable<string> inputs)
    {
        Path = path;
        Require(path, inputs);
        try
        {
            _target = FileIdentity.Resolve(path);
            // The name follows from the target's, so the next run clears what a killed one left. A hash keeps long names legal.
            string hash = TextHash.Of(System.IO.Path.GetFileName(_target))[..12];
            _partial = System.IO.Path.Combine(System.IO.Path.GetDirectoryName(_target)!, $".seisonnx-{hash}.partial");
            if (File.Exists(_partial))
            {
                // Fails while another run holds it.
                File.OpenHandle(_partial, FileMode.Open, FileAccess.Read, FileShare.None, FileOptions.DeleteOnClose).Dispose();
            }
            _handle = File.OpenHandle(_partial, FileMode.CreateNew, FileAccess.ReadWrite, FileShare.Delete);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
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
            if (inputs.FirstOrDefault(input => FileIdentity.Same(input, path)) is { } same)
            {
                throw new InputException($"The output {path} is the same file as {same}, which would be lost. Choose another name.");
            }
            if (!Directory.Exists(System.IO.Path.GetDirectoryName(FileIdentity.Resolve(path))))
            {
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
        catch (Exception error) when (error is IOException or UnauthorizedAccessException or ArgumentException)
        {
            throw new InputException($"The folder '{path}' cannot be created: {error.Message} Choose another.", error);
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
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            throw Failed(Path, error);
        }
        _committed = true;
        _handle.Dispose();
    }

    public void Dispose()
    {
        if (!_committed && !_handle.IsClosed)
        {
            File.Delete(_partial);
        }
        _handle.Dispose();
    }

    private static InputException Unwritable(string path, Exception error) =>
        new($"{path} cannot be written: {error.Message} Choose a folder that you may write to and a name that no other job uses.", error);
}
