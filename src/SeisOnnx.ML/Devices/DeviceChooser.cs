using System.Collections.Concurrent;

namespace SeisOnnx.ML.Devices;

/// <summary>Chooses where ONNX Runtime runs the networks. A GPU is accepted only after it has computed a known answer.</summary>
internal static class DeviceChooser
{
    // A driver does not come or go while a process runs, and starting one takes up to seconds.
    private static readonly ConcurrentDictionary<string, Lazy<string?>> Obstacles = new();

    /// <summary>The named device, or the best one that works if none is named.</summary>
    /// <exception cref="InputException">The named device does not work.</exception>
    public static Device Choose(Device? named)
    {
        Device[] candidates = [new(Provider.Cuda), new(Provider.WebGpu)];
        var chosen = Device.Choose(named, candidates, device => (named is null ? ReasonToPassOver(device) : null) ?? ObstacleOf(device));
        return Described(chosen);
    }

    /// <summary>Refuses a named device that does not work, before any long work.</summary>
    public static void Require(Device? named)
    {
        if (named is not null)
        {
            Choose(named);
        }
    }

    /// <summary>What keeps a device from computing correctly, or null if nothing does.</summary>
    public static string? ObstacleOf(Device device) => Obstacles.GetOrAdd(device.Name, _ => new(() => Examine(device))).Value;

    /// <summary>The CPU and each GPU that a driver reports. A kind of which there is none stands once, so that its absence is explained.</summary>
    public static IEnumerable<Device> All() =>
        Enumerable
            .Range(0, Math.Max(1, CudaDriver.Names.Count))
            .Select(index => new Device(Provider.Cuda, index))
            .Concat(Enumerable.Range(0, Math.Max(1, WebGpuAdapters.All.Count)).Select(index => new Device(Provider.WebGpu, index)))
            .Prepend(Device.Cpu);

    /// <summary>The device with its hardware's name.</summary>
    public static Device Described(Device device) =>
        device with
        {
            Hardware = device.Provider switch
            {
                Provider.Cuda => CudaDriver.Names.ElementAtOrDefault(device.Index),
                Provider.WebGpu => WebGpuAdapters.All.ElementAtOrDefault(device.Index)?.Name,
                _ => null,
            },
        };

    private static string? ReasonToPassOver(Device device) => device.Provider == Provider.WebGpu ? WebGpuAdapters.ReasonToPassOver() : null;

    private static string? Examine(Device device)
    {
        string? known = device.Provider switch
        {
            Provider.Cuda => CudaDriver.ObstacleOf(device.Index),
            Provider.WebGpu => WebGpuAdapters.ObstacleOf(device.Index),
            _ => null,
        };
        return known ?? Sessions.Quietly(() => DeviceProbe.FaultOf(device));
    }
}
