using Microsoft.Win32.SafeHandles;

namespace SeisOnnx.Files;

/// <summary>Bytes of a user's file, read at any offset from any thread.</summary>
internal sealed class InputFile(string path, SafeFileHandle handle) : IDisposable
{
    // Null for a scratch file, which nobody else can reach.
    private DateTime? _written;

    public string Path { get; } = path;

    public long Length { get; } = RandomAccess.GetLength(handle);

    public static InputFile Open(string path)
    {
        NameEncoding.Require(path);
        if (Directory.Exists(path))
        {
            ForeignFormats.RefuseFolder(path);
            throw new InputException(
                $"{path} is a folder. Name a file in it. If it holds a file for each shot, join those first: seisonnx convert {path} shots.sgy"
            );
        }
        if (FileIdentity.Of(path) is { IsRegular: false })
        {
            throw new InputException(
                $"{path} is a pipe or a device, which cannot be read twice. Save it to a file first, or give the tool - to read its standard input."
            );
        }
        try
        {
            var handle = File.OpenHandle(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite | FileShare.Delete);
            return new InputFile(path, handle) { _written = File.GetLastWriteTimeUtc(handle) };
        }
        catch (Exception error) when (error is FileNotFoundException or DirectoryNotFoundException or ArgumentException)
        {
            throw new InputException($"{path} does not exist. Check the name and the folder.", error);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            throw new InputException($"{path} cannot be read: {error.Message} Check its permissions.", error);
        }
    }

    /// <summary>A whole small file, such as a model or a recipe.</summary>
    public static byte[] ReadAll(string path, int limit, string kind)
    {
        using var file = Open(path);
        return file.Length == 0 ? throw new InputException($"{path} is empty. Copy the {kind} again.")
            : file.Length > limit
                ? throw new InputException($"{path} has {file.Length:N0} bytes, and a {kind} may have {limit:N0}. Check the name.")
            : file.Peek(0, (int)file.Length);
    }

    /// <summary>Fails if the file has been written to since it was opened, so that no result ever comes from two states of it.</summary>
    public void Read(long offset, Span<byte> bytes)
    {
        while (!bytes.IsEmpty)
        {
            int count = RandomAccess.Read(handle, bytes, offset);
            if (count == 0)
            {
                throw new InputException($"{Path} became shorter while it was read. Run again when nothing is writing to it.");
            }
            bytes = bytes[count..];
            offset += count;
        }
        if (_written is { } written && File.GetLastWriteTimeUtc(handle) != written)
        {
            throw new InputException($"{Path} changed while it was read. Run again when nothing is writing to it.");
        }
    }

    /// <summary>Up to <paramref name="count"/> bytes: fewer where the file ends.</summary>
    public byte[] Peek(long offset, int count)
    {
        byte[] bytes = new byte[Math.Clamp(Length - offset, 0, count)];
        Read(offset, bytes);
        return bytes;
    }

    public void Dispose() => handle.Dispose();
}
