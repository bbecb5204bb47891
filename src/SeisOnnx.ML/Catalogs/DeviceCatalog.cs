using Microsoft.ML;
using SeisOnnx.ML.Devices;

namespace SeisOnnx.ML;

/// <summary>Chooses where an app's networks run.</summary>
public static class DeviceCatalog
{
    /// <summary>
    /// Makes every network that the context creates or loads from now on run on one device. A GPU is accepted only after it has computed a
    /// known answer. This replaces any ONNX session options that the context had.
    /// </summary>
    /// <param name="context">The context.</param>
    /// <param name="device">"cpu", "cuda[:N]" or "webgpu[:N]"; or "auto", which tries CUDA, then a hardware WebGPU adapter, then the CPU.</param>
    /// <param name="threads">The threads of one run of a network on the CPU. By default, ONNX Runtime uses every core.</param>
    /// <returns>The device that was chosen, and why.</returns>
    /// <exception cref="InputException">The named device does not work. The message gives the cause.</exception>
    public static InferenceDevice UseDevice(this MLContext context, string device = "auto", int? threads = null)
    {
        var chosen = DeviceChooser.Choose(Device.Parse(device));
        NetworkHost.Attach(context, chosen, threads ?? 0);
        return new(chosen);
    }
}

/// <summary>The device on which a context's networks run.</summary>
public sealed class InferenceDevice
{
    private readonly Device _device;

    internal InferenceDevice(Device device) => _device = device;

    /// <summary>"cpu", "cuda:N" or "webgpu:N".</summary>
    public string Name => _device.Name;

    /// <summary>The device and the reason for it, in words.</summary>
    public override string ToString() => _device.ToString();
}
