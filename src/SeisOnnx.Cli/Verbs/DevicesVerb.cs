using System.CommandLine;
using System.Diagnostics;
using System.Runtime.InteropServices;
using System.Text.Json.Nodes;
using SeisOnnx.Cli.Nodes;
using SeisOnnx.Cli.Output;
using SeisOnnx.ML;
using SeisOnnx.ML.Devices;
using SeisOnnx.ML.Diagnostics;
using SeisOnnx.Training;

namespace SeisOnnx.Cli.Verbs;

internal sealed class DevicesVerb : Verb
{
    private readonly Option<string> _device;
    private readonly Option<bool> _prove;
    private readonly Option<string> _part;

    public DevicesVerb()
        : base(
            "devices",
            "Lists the CPU and the GPUs, whether each computes correctly, and how fast it runs the default network.",
            "--prove --json > node.json"
        )
    {
        _device = Declare<string>("--device", "Check only this one.", "auto|cpu|cuda[:N]|webgpu[:N]");
        _prove = Declare<bool>(
            "--prove",
            "Check every shipped model, whole verbs and a short training against the CPU, and fail if any differs."
        );
        _part = Declare<string>(NodeProof.PartOption, "What one process of --prove does.");
        _part.Hidden = true;
        _part.AcceptOnlyFromAmong(DeviceProof.PartsFor(Device.Cpu));
        DeclareLibtorch();
    }

    protected override Result Run(ParseResult parsed, Terminal terminal, Work work)
    {
        string? only = parsed.GetValue(_device);
        if (parsed.GetValue(_prove))
        {
            var device = only is null ? null : Device.Parse(only) ?? DeviceChooser.Choose(null) with { Reason = null };
            return parsed.GetValue(_part) is { } part
                ? NodeProof.RunPart(device ?? Device.Cpu, part, work)
                : new NodeProof([Threads.Name, $"{work.Threads}", .. Libtorch!.Arguments(parsed)], terminal, work).Run(device);
        }
        if (Libtorch!.Arguments(parsed) is [var option, ..])
        {
            throw new InputException($"{option} would not be used, as only --prove trains. Add that, or drop it.");
        }
        List<DeviceCheck> checks = [];
        foreach (string name in only is null ? DeviceCheck.Names() : [only])
        {
            bool secondAdapter = only is null && Device.Parse(name) is { Provider: Provider.WebGpu, Index: > 0 };
            checks.Add(secondAdapter ? InOwnProcess(name) : DeviceCheck.Run(name, work));
        }
        double feed = FeedRate.OfOneCore(work.Cancellation);

        string system = $"{RuntimeInformation.OSDescription}, {RuntimeInformation.RuntimeIdentifier}, {work.Threads} threads";
        var result = new Result().Add("SeisOnnx", Release.Version, ("version", Release.Version)).Add("System", system, ("system", system));
        foreach (var check in checks)
        {
            result.Add(check.Name, InWords(check, feed));
        }
        result
            .Fields(("devices", new JsonArray([.. checks.Select(check => Fields(check, feed))])))
            .Add("One core", $"prepares {feed / 1e6:0.0#} M samples/s for the network", ("feedSamplesPerSecondPerCore", Math.Round(feed)));
        return only is null && DeviceChooser.Choose(null) is var auto
            ? result.Add("Auto chooses", auto.ToString(), ("auto", auto.Name))
            : result;
    }

    private static int? CoresFor(DeviceCheck check, double feed) =>
        check is { AgreementDb: not null, SamplesPerSecond: { } rate } ? (int)Math.Ceiling(rate / feed) : null;

    private static string InWords(DeviceCheck check, double feed)
    {
        string hardware = check.Hardware is null ? "" : $"{check.Hardware}: ";
        if (check.Fault is not null)
        {
            return $"{hardware}cannot be used, as {check.Fault}";
        }
        string rate = $"{check.SamplesPerSecond / 1e6:G3} M samples/s";
        return CoresFor(check, feed) is { } cores
            ? $"{hardware}correct, to {check.AgreementDb:F0} dB of the CPU; {rate}, which {cores} {(cores == 1 ? "core" : "cores")} can feed"
            : $"{hardware}correct; {rate}";
    }

    private static JsonObject Fields(DeviceCheck check, double feed) =>
        new()
        {
            ["name"] = check.Name,
            ["hardware"] = check.Hardware,
            ["correct"] = check.Fault is null,
            ["fault"] = check.Fault,
            ["agreementDb"] = Result.Number(check.AgreementDb),
            ["samplesPerSecond"] = Result.Number(check.SamplesPerSecond),
            ["coresToFeed"] = CoresFor(check, feed),
        };

    // ONNX Runtime keeps the first WebGPU adapter that a process uses.
    private static DeviceCheck InOwnProcess(string name)
    {
        string[] command = [.. Launcher.Command, "devices", "--device", name, "--json"];
        using var child = Process.Start(new ProcessStartInfo(command[0], command[1..]) { RedirectStandardOutput = true })!;
        string output = child.StandardOutput.ReadToEnd();
        child.WaitForExit();
        if (child.ExitCode != 0)
        {
            return new(name, null) { Fault = $"the process that tried it ended with status {child.ExitCode}" };
        }
        var found = JsonNode.Parse(output)!["devices"]![0]!;
        return new(name, (string?)found["hardware"])
        {
            Fault = (string?)found["fault"],
            AgreementDb = (double?)found["agreementDb"],
            SamplesPerSecond = (double?)found["samplesPerSecond"],
        };
    }
}
