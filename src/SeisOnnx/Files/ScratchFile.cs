using Microsoft.Win32.SafeHandles;

namespace SeisOnnx.Files;

/// <summary>A private temporary file. On Linux it has no name, so not even a killed process leaves it behind.</summary>
internal sealed class ScratchFile : IDisposable
{
    public ScratchFile()
    {
        Path = System.IO.Path.GetTempFileName();
        Handle = File.OpenHandle(Path, FileMode.Open, FileAccess.ReadWrite, FileShare.ReadWrite | FileShare.Delete);
        if (OperatingSystem.IsLinux())
        {
            File.Delete(Path);
            Path = $"/proc/self/fd/{Handle.DangerousGetHandle()}";
        }
    }

    public SafeFileHandle Handle { get; }

    /// <summary>A path by which this process can open the file, for libraries that take nothing else.</summary>
    public string Path { get; }

    public static ScratchFile Holding(ReadOnlySpan<byte> bytes)
    {
        var file = new ScratchFile();
        RandomAccess.Write(file.Handle, bytes, 0);
        if (!OperatingSystem.IsLinux())
        {
            // Windows lets others open a file only when no writer holds it.
            file.Handle.Dispose();
        }
        return file;
    }

    public void Dispose()
    {
        Handle.Dispose();
        if (!OperatingSystem.IsLinux())
        {
            File.Delete(Path);
        }
    }
}
