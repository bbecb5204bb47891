using System.Runtime.CompilerServices;
using Microsoft.ML;
using Microsoft.ML.OnnxRuntime;
using Microsoft.ML.Transforms.Onnx;

namespace SeisOnnx.ML.Devices;

/// <summary>
/// A catalog whose context makes sessions on a device. ML.NET takes session options only from a context, and then ignores the device and
/// the threads of each estimator. So a network that is to run elsewhere than the app's context says is given a context of its own.
/// </summary>
/// <param name="Catalog">The catalog that makes the ONNX estimator.</param>
/// <param name="Device">Where its sessions compute.</param>
/// <param name="Threads">Those of one run, for a context that has no session options.</param>
internal sealed record NetworkHost(TransformsCatalog Catalog, Device Device, int? Threads = null)
{
    private static readonly ConditionalWeakTable<TransformsCatalog, NetworkHost> Attached = [];

    /// <summary>Whether a network that has its ranges runs in 8-bit integers, if this is the CPU. A chain that does so is slow on any other device.</summary>
    public bool Int8 { get; init; }

    /// <summary>Makes every network that a context creates or loads run on a device.</summary>
    public static NetworkHost Attach(MLContext context, Device device, int threads, SessionProfile? profile = null)
    {
        SessionOptions Create() => profile?.Recording(Sessions.OptionsFor(device, threads)) ?? Sessions.OptionsFor(device, threads);
        context.SetOnnxSessionOption(new OnnxSessionOptions { CreateSessionOptions = Create });
        var host = new NetworkHost(context.Transforms, device);
        Attached.AddOrUpdate(context.Transforms, host);
        return host;
    }

    /// <summary>Where a catalog's method runs its network: on a named device, else where the context says, else on the best that works.</summary>
    public static NetworkHost For(TransformsCatalog catalog, Device? named, int? threads)
    {
        if (Attached.TryGetValue(catalog, out var attached))
        {
            var wanted = named is null ? attached.Device : DeviceChooser.Choose(named);
            return wanted.Name == attached.Device.Name && threads is null ? attached : Attach(new MLContext(), wanted, threads ?? 0);
        }
        var device = named is null && MLNetInternals.HasSessionOptions(catalog) ? Device.Cpu : DeviceChooser.Choose(named);
        return device.IsGpu ? Attach(new MLContext(), device, threads ?? 0) : new(catalog, device, threads);
    }
}
