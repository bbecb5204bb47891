using System.Diagnostics;
using Microsoft.ML;
using Microsoft.ML.Data;
using Microsoft.ML.OnnxRuntime;
using SeisOnnx.Metrics;
using SeisOnnx.ML;
using SeisOnnx.ML.Devices;
using SeisOnnx.ML.Onnx;
using SeisOnnx.Tests.Harness;

namespace SeisOnnx.Tests.Devices;

[Trait("Tier", "slow")]
public sealed class WebGpuTests : FolderTest
{
    private static readonly Panel Holed = Events.Layers(16, 24).Keep(Events.Layers(16, 24).Without(3, 9, 10));

    public static TheoryData<string> Shipped => [.. ModelFile.Shipped];

    [SkippableTheory]
    [MemberData(nameof(Shipped))]
    public void Every_convolution_of_a_shipped_model_runs_there_with_one_copy_each_way_for_a_batch(string name)
    {
        SoftwareGpu.Require();
        var model = ModelFile.Load(name);
        long[] shape = [2, model.Info.Inputs.Channels, 8, 16];
        var random = new SeededRandom(1);
        float[] values = [.. Enumerable.Range(0, (int)shape.Aggregate((a, b) => a * b)).Select(_ => random.Normal())];

        using var profile = new SessionProfile();
        using var options = profile.Recording(Sessions.OptionsFor(SoftwareGpu.Device, threads: 1));
        using var gpu = new InferenceSession(TileLoop.Wrap(model.Proto), options);
        using var cpu = new InferenceSession(TileLoop.Wrap(model.Proto));
        AssertNearButNotEqual(TileLoop.Run(cpu, shape, values), TileLoop.Run(gpu, shape, values));

        var nodes = SessionProfile.End(gpu);
        var convolutions = nodes.Where(node => node.Operation.Contains("Conv", StringComparison.Ordinal)).ToArray();
        Assert.Equal(model.Proto.Graph.Node.Count(node => node.OpType == "Conv"), convolutions.Length);
        Assert.All(convolutions, node => Assert.Equal("WebGpuExecutionProvider", node.Provider));
        Assert.Equal(
            ["MemcpyFromHost", "MemcpyToHost"],
            nodes.Select(node => node.Operation).Where(operation => operation.StartsWith("Memcpy", StringComparison.Ordinal))
        );
    }

    [SkippableFact]
    public void The_tool_names_the_device_only_when_a_network_ran_on_it()
    {
        SoftwareGpu.Require();
        var onCpu = InterpolateInFloat32(Holed);
        var outcome = Run("interpolate", At("holed.npy"), At("gpu.npy"), "--device", "webgpu", "--json");
        Assert.Equal("webgpu:0", (string?)outcome.Json["device"]);
        Assert.Contains("Device: WebGPU adapter 0 (", outcome.Error, StringComparison.Ordinal);
        AssertNearButNotEqual(onCpu.Values, Load(At("gpu.npy")).Values);

        var classical = Run("interpolate", At("holed.npy"), At("out.npy"), "--device", "webgpu", "--method", "linear", "--json");
        var complete = Run("interpolate", At("gpu.npy"), At("out.npy"), "--device", "webgpu", "--json");
        Assert.All([classical, complete], idle => Assert.Equal("cpu", (string?)idle.Json["device"]));
        Refused("numbers its adapters only up to", "interpolate", At("holed.npy"), At("out.npy"), "--device", "webgpu:9");
    }

    [SkippableFact]
    public void Several_workers_and_two_networks_share_the_device_and_give_the_bytes_of_one()
    {
        SoftwareGpu.Require();
        var gathers = Events.Layers(48, 16);
        string input = Write(
            "in.sgy",
            new SegyBuilder(gathers.Keep(gathers.Without(3, 12, 20, 29, 35, 44)))
                .With(SegyBuilder.Shot, i => 1 + i / 8)
                .With(SegyBuilder.Channel, i => 1 + i % 8)
        );
        string stages = Write(
            "both.yaml",
            "stages: [normalize, generator: {float32: true}, refine, restore, normalize, generator: {model: enhance}, restore]"
        );
        byte[] Output(string device, int threads)
        {
            using var survey = Survey.Open(input, new() { GatherBy = "shot" });
            Pipeline.Load(stages).Run(survey, At("out.sgy"), device: device, work: new Work { Threads = threads });
            return File.ReadAllBytes(At("out.sgy"));
        }
        Assert.Equal(Output("webgpu", 1), Output("webgpu", 4));
        var onGpu = Load(At("out.sgy"));
        Output("cpu", 1);
        AssertNearButNotEqual(Load(At("out.sgy")).Values, onGpu.Values);
    }

    [SkippableFact]
    public void A_contexts_device_holds_for_the_chains_that_it_makes_and_loads_unless_one_names_another()
    {
        SoftwareGpu.Require();
        var (cpu, gpu) = (new MLContext(), new MLContext());
        Assert.Equal("cpu", cpu.UseDevice("cpu").Name);
        Assert.Equal("webgpu:0", gpu.UseDevice("webgpu").Name);
        var rows = cpu.Data.LoadFromEnumerable([new SeismicPanel { Samples = Holed.Values, Shape = Holed.Shape }]);
        ITransformer Fit(MLContext ml, string device = "auto") => ml.Transforms.InterpolateTraces(new() { Device = device }).Fit(rows);
        float[] Samples(ITransformer chain) => chain.Transform(rows).GetColumn<float[]>("Samples").Single();

        cpu.Model.Save(Fit(cpu), rows.Schema, At("chain.zip"));
        float[] onCpu = Samples(Fit(cpu)),
            onGpu = Samples(Fit(gpu));
        AssertNearButNotEqual(onCpu, onGpu);
        Assert.Equal(onGpu, Samples(gpu.Model.Load(At("chain.zip"), out _)));
        Assert.Equal(onGpu, Samples(Fit(new MLContext(), "webgpu")));
        Assert.Equal(onCpu, Samples(Fit(gpu, "cpu")));
    }

    [SkippableFact]
    public void The_check_runs_on_the_named_device()
    {
        SoftwareGpu.Require();
        var line = Events.Layers(12, 8);
        using var survey = Survey.Open(Write("in.npy", line.Keep(line.Without(5))));
        double Expected(string device) => QualityCheck.Run(survey, Pipeline.Load("interpolate", Float32), device).Overall.SnrDb;
        double onCpu = Expected("cpu"),
            onGpu = Expected("webgpu");
        Assert.NotEqual(onCpu, onGpu);
        Assert.Equal(onCpu, onGpu, 0.01);
    }

    [SkippableFact]
    public void A_software_adapter_is_never_chosen_and_is_refused_unless_it_is_allowed()
    {
        SoftwareGpu.Require();
        Processes.Require(!WebGpuAdapters.All[0].IsHardware, "a machine whose only adapter is SwiftShader");
        Assert.NotEqual(Provider.WebGpu, DeviceChooser.Choose(null).Provider);

        string[] command = [Processes.Built("seisonnx"), "interpolate", Write("in.npy", Holed), At("out.npy"), "--device", "webgpu"];
        var start = new ProcessStartInfo(Processes.Dotnet, command) { RedirectStandardOutput = true, RedirectStandardError = true };
        start.Environment.Remove("ORT_WEBGPU_EP_ALLOW_SOFTWARE_ADAPTER");
        var outcome = Processes.Finish(Process.Start(start)!);
        Assert.Equal(2, outcome.Status);
        Assert.Contains("is a software adapter", outcome.Error, StringComparison.Ordinal);
    }

    // Rounding differs between devices, so the CPU's very bytes would mean that the CPU had done the work.
    private static void AssertNearButNotEqual(float[] onCpu, float[] onGpu) => Assert.InRange(Recovery.Of(onCpu, onGpu).SnrDb, 80, 200);
}
