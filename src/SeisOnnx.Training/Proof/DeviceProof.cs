using SeisOnnx.ML.Devices;
using SeisOnnx.ML.Onnx;
using SeisOnnx.Training.Proof;

namespace SeisOnnx.Training;

/// <summary>A device's acceptance test. It needs no files, and takes well under a minute on real hardware.</summary>
public static class DeviceProof
{
    internal const string Probe = "probe",
        Models = "model",
        Verbs = "verb",
        Training = "training";

    /// <summary>Runs every shipped model, whole verbs and a short training on a device, checks each against the CPU, and times the last two.</summary>
    /// <param name="device">"cpu", "cuda[:N]" or "webgpu[:N]"; or "auto" for the one that it chooses. A process can use only one WebGPU adapter.</param>
    /// <param name="work">The CPU's threads, progress and cancellation.</param>
    /// <returns>The checks. The device has passed if none of them has failed.</returns>
    public static IReadOnlyList<ProofCheck> Run(string device, Work? work = null)
    {
        var named = Device.Parse(device) ?? DeviceChooser.Choose(null);
        return [.. PartsFor(named).SelectMany(part => Run(named, part, work ?? new Work()))];
    }

    internal static string[] PartsFor(Device device) => device.Provider == Provider.WebGpu ? [Models, Verbs] : [Models, Verbs, Training];

    internal static IReadOnlyList<ProofCheck> Run(Device device, string part, Work work)
    {
        work = work with { Progress = null };
        if (part == Training)
        {
            return [Guarded(Training, TrainingProof.Recipe, work, () => TrainingProof.Run(device, work))];
        }
        string? obstacle = DeviceChooser.ObstacleOf(device);
        var probe = new ProofCheck(Probe, "convolution") { Passed = obstacle is null, Reason = obstacle };
        if (obstacle is not null)
        {
            return part == Models ? [probe] : [];
        }
        // A driver in software is hundreds of times slower than the CPU.
        bool tiny = device.Provider == Provider.WebGpu && !WebGpuAdapters.All[device.Index].IsHardware;
        ProofCheck OfModel(string name) => Guarded(Models, name, work, () => ModelProof.Run(ModelFile.Load(name), device, tiny, work));
        ProofCheck OfVerb(VerbProof verb) => Guarded(Verbs, verb.Name, work, () => verb.Run(device, tiny, work));
        return part == Models ? [probe, .. ModelFile.Shipped.Select(OfModel)] : [.. VerbProof.All.Select(OfVerb)];
    }

    // Whatever goes wrong is a finding, and the other checks may say more about it.
    private static ProofCheck Guarded(string kind, string name, Work work, Func<ProofCheck> check)
    {
        work.Cancellation.ThrowIfCancellationRequested();
        try
        {
            return check();
        }
        catch (Exception error) when (!work.Cancellation.IsCancellationRequested)
        {
            return new(kind, name) { Passed = false, Reason = error.Message.ReplaceLineEndings(" ").Trim() };
        }
    }
}
