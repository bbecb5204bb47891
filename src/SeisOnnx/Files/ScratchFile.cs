using System.Runtime.InteropServices;
using Microsoft.Win32.SafeHandles;

namespace SeisOnnx.Files;

/// <summary>A private temporary file. On Linux it has no name, so not even a killed process leaves it behind.</summary>
internal sealed partial class ScratchFile : IDisposable
{
    public ScratchFile()
    {
        Path = System.IO.Path.GetTempFileName();
        Handle = File.OpenHandle(Path, FileMode.Open, FileAccess.ReadWrite, FileShare.ReadWrite | FileShare.Delete);
        if (OperatingSystem.IsLinux())
        {
            File.Delete(Path);
            Path = PathOf(Handle);
        }
    }

    private ScratchFile(SafeFileHandle handle) => (Handle, Path) = (handle, PathOf(handle));

    public SafeFileHandle Handle { get; }

    /// <summary>A path by which this process can open the file, for libraries that take nothing else.</summary>
    public string Path { get; }

    /// <summary>A small file. On Linux it lives in memory, because a cluster's temporary folder may be read-only, or may forbid loading code.</summary>
    public static ScratchFile Holding(ReadOnlySpan<byte> bytes)
    {
        const uint CloseOnExec = 1;
        var file =
            OperatingSystem.IsLinux() && CreateInMemory("seisonnx", CloseOnExec) is >= 0 and var descriptor
                ? new ScratchFile(new SafeFileHandle(descriptor, ownsHandle: true))
                : new ScratchFile();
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

    private static string PathOf(SafeFileHandle handle) => $"/proc/self/fd/{handle.DangerousGetHandle()}";

    [LibraryImport("libc", EntryPoint = "memfd_create", StringMarshalling = StringMarshalling.Utf8)]
    private static partial int CreateInMemory(string name, uint flags);
}
