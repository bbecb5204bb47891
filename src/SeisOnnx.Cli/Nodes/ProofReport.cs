using System.Runtime.InteropServices;
using System.Text.Json.Nodes;
using Microsoft.ML.OnnxRuntime;
using SeisOnnx.ML.Devices;
using SeisOnnx.Training;

namespace SeisOnnx.Cli.Nodes;

internal sealed record ProvedDevice(Device Device, ProofCheck[] Checks)
{
    public bool Passed => !Checks.Any(check => check.Passed == false);
}

/// <summary>A node's proof, as tables and as the one JSON document that a user can send.</summary>
internal static class ProofReport
{
    /// <param name="devices">The CPU, and then the GPUs.</param>
    /// <param name="libtorch">The one that trained, in words.</param>
    /// <param name="threads">The CPU's.</param>
    /// <param name="took">The time of the whole proof.</param>
    public static Result Of(ProvedDevice[] devices, string? libtorch, int threads, TimeSpan took)
    {
        string[] failures =
        [
            .. from device in devices
            let failed = device.Checks.Where(check => check.Passed == false).ToArray()
            where failed.Length > 0
            select $"{device.Device.Name} fails {failed.Length} of {device.Checks.Length} checks. The first is {Label(failed[0])}: {failed[0].Reason!.TrimEnd('.')}.",
        ];
        string system = $"{RuntimeInformation.OSDescription}, {RuntimeInformation.RuntimeIdentifier}, {threads} threads",
            runtime = OrtEnv.Instance().GetVersionString();
        string? driver = CudaDriver.Version?.ToString();
        var result = new Result { Failure = failures.Length == 0 ? null : string.Join('\n', failures) }
            .Add("SeisOnnx", Release.Version, ("version", Release.Version))
            .Add("System", system, ("system", system))
            .Add("ONNX Runtime", runtime, ("onnxRuntime", runtime))
            .Add("CUDA driver", driver is null ? "none" : $"for CUDA {driver}", ("cudaDriver", driver))
            .Add("Training", libtorch ?? "no libtorch was loaded", ("libtorch", libtorch))
            .Add("Took", $"{took.TotalSeconds:F0} s", ("seconds", Math.Round(took.TotalSeconds, 1)))
            .Fields(
                ("passed", failures.Length == 0),
                ("devices", new JsonArray([.. devices.Select(device => Fields(device, devices[0]))]))
            );
        foreach (var device in devices)
        {
            string hardware = HardwareOf(device.Device) is { } name ? $" ({name})" : "";
            result
                .Add(device.Device.Name, (device.Passed ? "passed" : "FAILED") + hardware)
                .AddTable([
                    [device.Device.Name, "Size", "Result", "Agreement", "Rate", "Times the CPU's"],
                    .. device.Checks.Select(check => Row(check, devices[0])),
                ]);
        }
        return result;
    }

    public static string Label(ProofCheck check) => $"{check.Kind} '{check.Name}'";

    private static string[] Row(ProofCheck check, ProvedDevice cpu) =>
        [
            $"{check.Kind}: {check.Name}",
            check.Size ?? "",
            check.Passed switch
            {
                true => "passed",
                false => "FAILED",
                null => "not tried",
            },
            check.AgreementDb is { } agreement ? $"{agreement:F0} dB" : "",
            check.PerSecond is not { } rate ? ""
            : check.Kind == DeviceProof.Training ? $"{rate:G3} steps/s"
            : $"{rate / 1e6:G3} M samples/s",
            $"{TimesCpu(check, cpu):G3}",
        ];

    private static JsonObject Fields(ProvedDevice device, ProvedDevice cpu) =>
        new()
        {
            ["name"] = device.Device.Name,
            ["hardware"] = HardwareOf(device.Device),
            ["passed"] = device.Passed,
            ["checks"] = new JsonArray([.. device.Checks.Select(check => Fields(check, cpu))]),
        };

    private static JsonNode Fields(ProofCheck check, ProvedDevice cpu)
    {
        var fields = Result.Node(check)!;
        fields["timesCpu"] = Result.Number(TimesCpu(check, cpu));
        return fields;
    }

    private static double? TimesCpu(ProofCheck check, ProvedDevice cpu) =>
        check.PerSecond / cpu.Checks.FirstOrDefault(own => own.Kind == check.Kind && own.Name == check.Name)?.PerSecond;

    private static string? HardwareOf(Device device) =>
        device.IsGpu || !File.Exists("/proc/cpuinfo")
            ? device.Hardware
            : File.ReadLines("/proc/cpuinfo")
                .FirstOrDefault(line => line.StartsWith("model name", StringComparison.Ordinal))
                ?.Split(':', 2)[1]
                .Trim();
}
