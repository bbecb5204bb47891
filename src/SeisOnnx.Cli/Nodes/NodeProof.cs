using System.Diagnostics;
using System.Text.Json.Nodes;
using SeisOnnx.Cli.Output;
using SeisOnnx.ML.Devices;
using SeisOnnx.Training;
using SeisOnnx.Training.Runtime;

namespace SeisOnnx.Cli.Nodes;

/// <summary>
/// Proves every device of a node. Each part of a device's proof has a process to itself: a driver that crashes or hangs then costs only that part,
/// ONNX Runtime and libtorch each load the cuDNN that they were built for, and every WebGPU adapter is the first of its process.
/// </summary>
/// <param name="options">For every such process.</param>
/// <param name="terminal">Is told what is being tried.</param>
/// <param name="work">Cancellation.</param>
internal sealed class NodeProof(string[] options, Terminal terminal, Work work)
{
    public const string PartOption = "--part";

    private static readonly TimeSpan LongestPart = TimeSpan.FromMinutes(3);

    // On a node with many GPUs, what is left of five minutes then goes to correctness.
    private static readonly TimeSpan LastTiming = TimeSpan.FromMinutes(3);

    private readonly Stopwatch _clock = Stopwatch.StartNew();
    private string? _libtorch;

    /// <summary>What such a process does.</summary>
    public static Result RunPart(Device device, string part, Work work)
    {
        var checks = DeviceProof.Run(device, part, work);
        return new Result().Fields(("checks", Result.Node(checks)), ("libtorch", TorchRuntime.IsLoaded ? TorchRuntime.Description : null));
    }

    /// <param name="only">The one device to prove beside the CPU, which fails if it is absent; or null for all that are present.</param>
    public Result Run(Device? only)
    {
        var devices = only is null ? DeviceChooser.All().Where(IsPresent) : [Device.Cpu, only];
        ProvedDevice[] proved = [.. devices.DistinctBy(device => device.Name).Select(DeviceChooser.Described).Select(Prove)];
        if (only is null && proved.Length == 1)
        {
            terminal.Warn([
                "No GPU was found, so only the CPU was tried. If this node has one, 'seisonnx devices' says why it is not seen.",
            ]);
        }
        terminal.Warn(
            proved.SelectMany(device =>
                device
                    .Checks.Where(check => check.Passed is null)
                    .Select(check => $"On {device.Device.Name}, {ProofReport.Label(check)} was not tried, as {check.Reason}.")
            )
        );
        return ProofReport.Of(proved, _libtorch, work.Threads, _clock.Elapsed);
    }

    private static bool IsPresent(Device device) =>
        device.Provider switch
        {
            Provider.Cuda => device.Index < CudaDriver.Names.Count,
            Provider.WebGpu => WebGpuAdapters.IsOffered(device.Index),
            _ => true,
        };

    private static ProofCheck Read(JsonNode? check) =>
        new((string)check!["kind"]!, (string)check["name"]!)
        {
            Size = (string?)check["size"],
            Passed = (bool?)check["passed"],
            Reason = (string?)check["reason"],
            AgreementDb = (double?)check["agreementDb"],
            PerSecond = (double?)check["perSecond"],
        };

    private ProvedDevice Prove(Device device)
    {
        terminal.Note($"Proving {device}.");
        return new(device, [.. DeviceProof.PartsFor(device).SelectMany(part => InOwnProcess(device, part))]);
    }

    private ProofCheck[] InOwnProcess(Device device, string part)
    {
        ProofCheck[] Whole(bool? passed, string reason) => [new(part, "all") { Passed = passed, Reason = reason }];
        if (part == DeviceProof.Verbs && _clock.Elapsed > LastTiming)
        {
            return Whole(null, $"time ran short, so prove it alone with --device {device.Name}");
        }
        string[] arguments = ["devices", "--prove", "--json", "--device", device.Name, PartOption, part, .. options];
        var (status, output, error) = Start([.. Launcher.Command, .. arguments]);
        if (status != 0)
        {
            string said = string.Join(' ', error.Split('\n', StringSplitOptions.RemoveEmptyEntries).TakeLast(3));
            string end = status is null ? $"was stopped after {LongestPart.TotalMinutes} minutes" : $"ended with status {status}";
            return Whole(false, $"the process that tried it {end}{(said == "" ? "" : $" ({said})")}");
        }
        // A driver may have printed something of its own before the document or after it.
        var found = JsonNode.Parse(
            output[output.IndexOf("{\n", StringComparison.Ordinal)..(output.LastIndexOf("\n}", StringComparison.Ordinal) + 2)]
        )!;
        _libtorch ??= (string?)found["libtorch"];
        return [.. found["checks"]!.AsArray().Select(Read)];
    }

    private (int? Status, string Output, string Error) Start(string[] command)
    {
        // One that is killed or crashes cannot remove its own temporary files.
        var folder = Directory.CreateTempSubdirectory("seisonnx-");
        try
        {
            var start = new ProcessStartInfo(command[0], command[1..]) { RedirectStandardOutput = true, RedirectStandardError = true };
            start.Environment[OperatingSystem.IsWindows() ? "TMP" : "TMPDIR"] = folder.FullName;
            using var child = Process.Start(start)!;
            Task<string> output = child.StandardOutput.ReadToEndAsync(),
                error = child.StandardError.ReadToEndAsync();
            bool ended;
            using (work.Cancellation.Register(child.Kill))
            {
                ended = child.WaitForExit(LongestPart);
            }
            child.Kill();
            work.Cancellation.ThrowIfCancellationRequested();
            // A process that hangs in a driver may outlive even that, and keep its streams open.
            return ended ? (child.ExitCode, output.Result, error.Result) : (null, "", "");
        }
        finally
        {
            folder.Delete(recursive: true);
        }
    }
}
