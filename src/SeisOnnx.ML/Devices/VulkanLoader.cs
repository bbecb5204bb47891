using System.Runtime.InteropServices;

namespace SeisOnnx.ML.Devices;

/// <summary>Lists Vulkan's physical devices, which are WebGPU's adapters on Linux. The layouts are those of the Vulkan 1.1 specification.</summary>
internal static unsafe class VulkanLoader
{
    private const int IntegratedGpu = 1,
        DiscreteGpu = 2,
        VirtualGpu = 3;

    /// <summary>Discrete GPUs, then integrated ones, then the rest, as WebGPU numbers them. It is null if the loader is not installed.</summary>
    public static WebGpuAdapter[]? Adapters()
    {
        if (!NativeLibrary.TryLoad("libvulkan.so.1", out nint loader))
        {
            return null;
        }
        var create = (delegate* unmanaged<InstanceInfo*, nint, nint*, int>)NativeLibrary.GetExport(loader, "vkCreateInstance");
        var destroy = (delegate* unmanaged<nint, nint, void>)NativeLibrary.GetExport(loader, "vkDestroyInstance");
        var info = new InstanceInfo { StructureType = 1 };
        nint instance = 0;
        if (create(&info, 0, &instance) != 0)
        {
            return [];
        }
        var devices = DevicesOf(loader, instance);
        destroy(instance, 0);
        return
        [
            .. devices
                .OrderBy(device =>
                    device.Type switch
                    {
                        DiscreteGpu => 0,
                        IntegratedGpu => 1,
                        _ => 2,
                    }
                )
                .Select(device => new WebGpuAdapter(device.Name, IsHardware: device.Type is DiscreteGpu or IntegratedGpu or VirtualGpu)),
        ];
    }

    private static List<(string Name, int Type)> DevicesOf(nint loader, nint instance)
    {
        // VkPhysicalDeviceProperties has 824 bytes. Its type and name follow four 32-bit numbers.
        const int MostDevices = 64,
            PropertyWords = 128,
            TypeAt = 16,
            NameAt = 20;
        var enumerate = (delegate* unmanaged<nint, uint*, nint*, int>)NativeLibrary.GetExport(loader, "vkEnumeratePhysicalDevices");
        var describe = (delegate* unmanaged<nint, long*, void>)NativeLibrary.GetExport(loader, "vkGetPhysicalDeviceProperties");
        nint* handles = stackalloc nint[MostDevices];
        long* properties = stackalloc long[PropertyWords];
        uint count = MostDevices;
        List<(string, int)> devices = [];
        if (enumerate(instance, &count, handles) < 0)
        {
            return devices;
        }
        for (int i = 0; i < count; i++)
        {
            describe(handles[i], properties);
            devices.Add((Marshal.PtrToStringUTF8((nint)properties + NameAt)!, Marshal.ReadInt32((nint)properties, TypeAt)));
        }
        return devices;
    }

    /// <summary>VkInstanceCreateInfo, with no application, layers or extensions.</summary>
    [StructLayout(LayoutKind.Sequential, Size = 64)]
    private struct InstanceInfo
    {
        public int StructureType;
    }
}
