using System.Runtime.CompilerServices;
using SeisOnnx.ML;
using SeisOnnx.ML.Devices;

namespace SeisOnnx.Tests.Harness;

/// <summary>SwiftShader, the Vulkan driver in software that comes with Chromium. It proves results and placement, never speed.</summary>
internal static class SoftwareGpu
{
    public const string Driver = "/usr/lib/chromium/vk_swiftshader_icd.json";

    public static Device Device { get; } = new(Provider.WebGpu);

    /// <summary>Skips the test unless WebGPU works, on SwiftShader or on a real GPU.</summary>
    public static void Require() =>
        Processes.Require(WebGpuAdapters.ObstacleOf(0) is null, "a WebGPU adapter, such as Debian's chromium with libvulkan1");

    // Drivers are looked for once in a process, by whichever test comes first.
    [ModuleInitializer]
    internal static void Offer()
    {
        if (File.Exists(Driver))
        {
            foreach (var (name, value) in new[] { ("VK_ICD_FILENAMES", Driver), ("ORT_WEBGPU_EP_ALLOW_SOFTWARE_ADAPTER", "1") })
            {
                NativeEnvironment.SetDefault(name, value);
                Environment.SetEnvironmentVariable(name, Environment.GetEnvironmentVariable(name) ?? value);
            }
        }
    }
}
