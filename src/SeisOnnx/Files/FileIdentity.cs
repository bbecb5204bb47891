using System.Runtime.InteropServices;

namespace SeisOnnx.Files;

/// <summary>What a path really leads to. .NET exposes neither inodes nor file types, so this asks Linux.</summary>
internal readonly partial record struct FileIdentity(ulong Device, ulong Inode, bool IsRegular)
{
    /// <summary>Null if there is no such file, or the system cannot tell.</summary>
    public static FileIdentity? Of(string path)
    {
        const int CurrentFolder = -100,
            TypeAndInode = 0x101;
        byte[] status = new byte[256];
        try
        {
            return !OperatingSystem.IsLinux() || Statx(CurrentFolder, path, 0, TypeAndInode, status) != 0
                ? null
                : new(
                    BitConverter.ToUInt64(status, 136),
                    BitConverter.ToUInt64(status, 32),
                    (BitConverter.ToUInt16(status, 28) >> 12) == 8
                );
        }
        catch (EntryPointNotFoundException)
        {
            return null;
        }
    }

    public static bool Same(string first, string second) =>
        Of(first) is { } a && Of(second) is { } b
            ? a == b
            : string.Equals(
                Resolve(first),
                Resolve(second),
                OperatingSystem.IsLinux() ? StringComparison.Ordinal : StringComparison.OrdinalIgnoreCase
            );

    /// <summary>The full path with every symbolic link followed.</summary>
    public static string Resolve(string path)
    {
        var file = new FileInfo(Path.GetFullPath(path));
        if (file.LinkTarget is not null)
        {
            file = new FileInfo(file.ResolveLinkTarget(returnFinalTarget: true)!.FullName);
        }
        return file.DirectoryName is { } folder && file.Name.Length > 0 ? Path.Combine(Resolve(folder), file.Name) : file.FullName;
    }

    /// <summary>Whether a path leads through an open descriptor, as /dev/stdout does. The file behind it belongs to whoever opened it.</summary>
    public static bool IsDescriptor(string path)
    {
        const int MostLinks = 40;
        var file = new FileInfo(Path.GetFullPath(path));
        for (int links = 0; links < MostLinks && file.DirectoryName is { } folder; links++)
        {
            folder = Resolve(folder);
            if (folder.Split('/') is ["", "dev", "fd"] or ["", "proc", .., "fd"])
            {
                return true;
            }
            if (file.LinkTarget is not { } target)
            {
                break;
            }
            file = new FileInfo(Path.GetFullPath(target, folder));
        }
        return false;
    }

    [LibraryImport("libc", EntryPoint = "statx", StringMarshalling = StringMarshalling.Utf8)]
    private static partial int Statx(int folder, string path, int flags, uint mask, [Out] byte[] status);
}
