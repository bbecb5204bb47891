using System.Runtime.InteropServices;
using Microsoft.ML.OnnxRuntime;

namespace SeisOnnx.ML.Devices;

/// <summary>A GPU, or a driver that imitates one on the CPU.</summary>
internal sealed record WebGpuAdapter(string Name, bool IsHardware);

/// <summary>ONNX Runtime's WebGPU plug-in, and the adapters that it can use.</summary>
internal static class WebGpuAdapters
{
    private const string AllowSoftware = "ORT_WEBGPU_EP_ALLOW_SOFTWARE_ADAPTER",
        NoAdapter = "no GPU has a driver for WebGPU";

    private static readonly Lazy<(OrtEpDevice[] Devices, string? Fault)> PlugIn = new(() => Sessions.Quietly(Register));

    // ONNX Runtime takes any display chip for a GPU, such as a server's console, and would then compute on a software driver.
    // So on Linux, Vulkan is asked what its drivers really are.
    private static readonly Lazy<WebGpuAdapter[]?> Found = new(() =>
        OperatingSystem.IsLinux() ? VulkanLoader.Adapters() : AsOnnxRuntimeSays()
    );

    /// <summary>The adapters, hardware first.</summary>
    public static IReadOnlyList<WebGpuAdapter> All => Found.Value ?? [];

    /// <summary>What a session is given to use the plug-in. Any of its devices will do, as an option chooses the adapter.</summary>
    public static OrtEpDevice Entry => PlugIn.Value.Devices[0];

    /// <summary>Why "auto" does not try WebGPU, or null if it does.</summary>
    public static string? ReasonToPassOver()
    {
        // Without a device file there is no GPU, and starting a software driver to learn that takes a tenth of a second.
        string[] deviceFiles = ["/dev/dri", "/dev/nvidiactl", "/dev/dxg"];
        if (OperatingSystem.IsLinux() && !deviceFiles.Any(Path.Exists))
        {
            return NoAdapter;
        }
        return All is [{ IsHardware: false }, ..] ? "WebGPU has only a software adapter, which is slower than the CPU" : null;
    }

    /// <summary>Whether there is such an adapter, and it is hardware or software is allowed.</summary>
    public static bool IsOffered(int index) =>
        index < All.Count && (All[index].IsHardware || Environment.GetEnvironmentVariable(AllowSoftware) == "1");

    /// <summary>What is known to keep an adapter from working before it is tried, or null.</summary>
    public static string? ObstacleOf(int index)
    {
        if (Found.Value is null)
        {
            return "WebGPU needs the Vulkan loader, libvulkan.so.1, which is not installed";
        }
        if (PlugIn.Value.Fault is { } fault)
        {
            return fault;
        }
        if (index >= All.Count)
        {
            return All.Count == 0 ? NoAdapter : $"WebGPU numbers its adapters only up to {All.Count - 1}";
        }
        if (!IsOffered(index))
        {
            return $"{All[index].Name} is a software adapter, which is only for tests (set {AllowSoftware}=1 for those)";
        }
        return PlugIn.Value.Devices.Length == 0 ? "ONNX Runtime finds no GPU for WebGPU" : null;
    }

    private static WebGpuAdapter[] AsOnnxRuntimeSays() =>
        [
            .. PlugIn
                .Value.Devices.Select(device => device.HardwareDevice)
                .Select(hardware => new WebGpuAdapter(hardware.Vendor, hardware.Type == OrtHardwareDeviceType.GPU)),
        ];

    private static (OrtEpDevice[], string?) Register()
    {
        var environment = OrtEnv.Instance();
        OrtEpDevice[] Devices() => [.. environment.GetEpDevices().Where(device => device.EpName == Sessions.WebGpuProvider)];
        // An app may have registered it already.
        if (Devices() is { Length: > 0 } registered)
        {
            return (registered, null);
        }
        if (LibraryPath() is not { } path)
        {
            return ([], "this program does not reference the package Microsoft.ML.OnnxRuntime.EP.WebGpu");
        }
        try
        {
            environment.RegisterExecutionProviderLibrary("seisonnx-webgpu", path);
            return (Devices(), null);
        }
        catch (OnnxRuntimeException error)
        {
            return ([], $"ONNX Runtime could not load its WebGPU provider ({error.Message.ReplaceLineEndings(" ").Trim()})");
        }
    }

    // The package's own finder is not used, so that an app that wants no WebGPU need not carry it.
    private static string? LibraryPath()
    {
        var (system, file) =
            OperatingSystem.IsWindows() ? ("win", "onnxruntime_providers_webgpu.dll")
            : OperatingSystem.IsMacOS() ? ("osx", "libonnxruntime_providers_webgpu.dylib")
            : ("linux", "libonnxruntime_providers_webgpu.so");
        string runtime = $"{system}-{RuntimeInformation.ProcessArchitecture.ToString().ToLowerInvariant()}";
        string[] places = [Path.Combine("runtimes", runtime, "native", file), file];
        return places.Select(place => Path.Combine(AppContext.BaseDirectory, place)).FirstOrDefault(File.Exists);
    }
}
