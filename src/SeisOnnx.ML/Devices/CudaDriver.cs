using System.Runtime.InteropServices;
using Microsoft.ML.OnnxRuntime;

namespace SeisOnnx.ML.Devices;

/// <summary>What NVIDIA's driver says, asked directly: without one, ONNX Runtime is slow to say so, and prints a native error.</summary>
internal static unsafe class CudaDriver
{
    private static readonly Lazy<nint> Library = new(() =>
        NativeLibrary.TryLoad(OperatingSystem.IsWindows() ? "nvcuda.dll" : "libcuda.so.1", out nint handle) ? handle : 0
    );

    private static readonly Lazy<string[]> Found = new(ReadNames);

    /// <summary>The name of each device that this process may use. It is empty if the driver is absent or does not start.</summary>
    public static IReadOnlyList<string> Names => Found.Value;

    /// <summary>The newest CUDA that the driver can run, or null if it does not say.</summary>
    public static Version? Version
    {
        get
        {
            var read = (delegate* unmanaged<int*, int>)Export("cuDriverGetVersion");
            int number = 0;
            return read is not null && read(&number) == 0 && number > 0 ? new(number / 1000, number % 1000 / 10) : null;
        }
    }

    /// <summary>What is known to keep a device from working before it is tried, or null.</summary>
    public static string? ObstacleOf(int index)
    {
        if (Library.Value == 0)
        {
            return "no CUDA driver is installed";
        }
        if (!OrtEnv.Instance().GetAvailableProviders().Contains(Sessions.CudaProvider))
        {
            return "this build carries ONNX Runtime's CPU package";
        }
        if (Version is { Major: < 13 } old)
        {
            return $"the driver is for CUDA {old}, and ONNX Runtime needs CUDA 13, which needs driver 580 or later";
        }
        return Names.Count > 0 && index >= Names.Count ? $"the CUDA driver numbers its devices only up to {Names.Count - 1}" : null;
    }

    private static string[] ReadNames()
    {
        const int LongestName = 256;
        var start = (delegate* unmanaged<uint, int>)Export("cuInit");
        var countDevices = (delegate* unmanaged<int*, int>)Export("cuDeviceGetCount");
        var getDevice = (delegate* unmanaged<int*, int, int>)Export("cuDeviceGet");
        var getName = (delegate* unmanaged<byte*, int, int, int>)Export("cuDeviceGetName");
        int count = 0;
        if (start is null || countDevices is null || getDevice is null || getName is null || start(0) != 0 || countDevices(&count) != 0)
        {
            return [];
        }
        string[] names = new string[count];
        byte* name = stackalloc byte[LongestName];
        for (int i = 0; i < count; i++)
        {
            int device = 0;
            bool named = getDevice(&device, i) == 0 && getName(name, LongestName, device) == 0;
            names[i] = named ? Marshal.PtrToStringUTF8((nint)name)! : "unnamed";
        }
        return names;
    }

    private static nint Export(string name) =>
        Library.Value != 0 && NativeLibrary.TryGetExport(Library.Value, name, out nint address) ? address : 0;
}
