using System.Runtime.InteropServices;

namespace SeisOnnx.ML;

/// <summary>Settings for native libraries. Outside Windows, <see cref="Environment.SetEnvironmentVariable(string, string)"/> does not reach them.</summary>
internal static partial class NativeEnvironment
{
    /// <summary>Sets a variable unless the user already has.</summary>
    public static void SetDefault(string name, string value)
    {
        if (!OperatingSystem.IsWindows())
        {
            _ = SetVariable(name, value, overwrite: 0);
        }
        else if (Environment.GetEnvironmentVariable(name) is null)
        {
            Environment.SetEnvironmentVariable(name, value);
        }
    }

    /// <summary>Sets a variable, outside Windows.</summary>
    public static void Set(string name, string value) => _ = SetVariable(name, value, overwrite: 1);

    /// <summary>Makes glibc keep freed tensors for reuse. By default it returns them to the kernel, which must zero them again at every step.</summary>
    public static void KeepFreedMemory()
    {
        const int TrimThreshold = -1,
            TopPad = -2,
            MmapThreshold = -3;
        if (
            RuntimeInformation.RuntimeIdentifier.StartsWith("linux-", StringComparison.Ordinal)
            && !RuntimeInformation.RuntimeIdentifier.Contains("musl", StringComparison.Ordinal)
        )
        {
            _ = Mallopt(MmapThreshold, 32 << 20) + Mallopt(TrimThreshold, 1 << 30) + Mallopt(TopPad, 64 << 20);
        }
    }

    [LibraryImport("libc", EntryPoint = "setenv", StringMarshalling = StringMarshalling.Utf8)]
    private static partial int SetVariable(string name, string value, int overwrite);

    [LibraryImport("libc", EntryPoint = "mallopt")]
    private static partial int Mallopt(int setting, int value);
}
