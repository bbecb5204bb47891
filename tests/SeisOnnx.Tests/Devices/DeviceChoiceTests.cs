using Microsoft.ML;
using Microsoft.ML.OnnxRuntime;
using Microsoft.ML.Transforms.Onnx;
using SeisOnnx.ML;
using SeisOnnx.ML.Devices;
using SeisOnnx.Tests.Harness;

namespace SeisOnnx.Tests.Devices;

public sealed class DeviceChoiceTests : FolderTest
{
    private static readonly Device[] Gpus = [new(Provider.Cuda), new(Provider.WebGpu)];

    [Fact]
    public void Auto_takes_the_first_that_works_and_says_why_it_passed_over_the_others()
    {
        static string Chosen(params Provider[] broken) =>
            Device.Choose(null, Gpus, device => broken.Contains(device.Provider) ? $"{device.Name} is broken" : null).ToString();
        Assert.Equal("CUDA device 0, as it is available", Chosen());
        Assert.Equal("WebGPU adapter 0, as cuda:0 is broken", Chosen(Provider.Cuda));
        Assert.Equal("CPU, as cuda:0 is broken, and webgpu:0 is broken", Chosen(Provider.Cuda, Provider.WebGpu));
    }

    [Theory]
    [InlineData("cuda:99", "The device cuda:99 cannot be used")]
    [InlineData("webgpu:99", "The device webgpu:99 cannot be used")]
    [InlineData("cuda:-1", "Unknown device")]
    [InlineData("webgpu:", "Unknown device")]
    [InlineData("cpu:0", "Unknown device")]
    public void A_named_device_that_is_not_there_is_refused(string device, string message) =>
        Refused(message, "interpolate", Write("in.npy", Events.Planes()), At("out.npy"), "--device", device);

    [Fact]
    public void Training_takes_CUDA_or_the_CPU()
    {
        Assert.Equal("CPU, as the driver is old", Device.Choose("auto", _ => "the driver is old").ToString());
        Assert.Equal(2, Device.Choose("cuda:2", _ => null).CudaIndex);
        Assert.Null(Device.Choose("cpu", _ => throw new InvalidOperationException()).CudaIndex);
        Refused("training runs only on the CPU or with CUDA", "sweep", "pix2pix-sweep-small", "--output", At("run"), "--device", "webgpu");
    }

    [Fact]
    public void The_probe_passes_the_CPU_and_fails_a_device_that_computes_nothing()
    {
        Assert.Null(DeviceProbe.FaultOf(Device.Cpu));
        Assert.All([0, float.NaN], value =>
            Assert.Contains("faulty", DeviceProbe.FaultOf([.. Enumerable.Repeat(value, 144)]), StringComparison.Ordinal)
        );
    }

    [Fact]
    public void A_session_that_convolves_on_the_CPU_does_not_pass_for_a_GPUs()
    {
        var ml = new MLContext();
        using var profile = new SessionProfile();
        NetworkHost.Attach(ml, Device.Cpu, threads: 1, profile);
        using var chain = (IDisposable)ml.Transforms.InterpolateTraces().Fit(ml.Data.LoadFromEnumerable<SeismicPanel>([]));
        var session = Assert.Single(MLNetInternals.SessionsOf((ITransformer)chain));
        SeisOnnx.ML.Onnx.TileLoop.Run<float>(session, SeisOnnx.ML.Onnx.ModelFile.Load("interpolate").SmallInput);
        var nodes = SessionProfile.End(session);

        Assert.Null(SessionProfile.Misplacement(nodes, Device.Cpu));
        Assert.All(Gpus, gpu => Assert.Contains("CPUExecutionProvider", SessionProfile.Misplacement(nodes, gpu), StringComparison.Ordinal));
    }

    [Fact]
    public void An_apps_own_session_options_are_kept()
    {
        var ml = new MLContext();
        Assert.False(MLNetInternals.HasSessionOptions(ml.Transforms));
        int sessions = 0;
        ml.SetOnnxSessionOption(
            new OnnxSessionOptions { CreateSessionOptions = () => new SessionOptions { IntraOpNumThreads = ++sessions } }
        );
        Assert.True(MLNetInternals.HasSessionOptions(ml.Transforms));
        ml.Transforms.InterpolateTraces();
        Assert.Equal(1, sessions);
    }

    [Fact]
    public void The_verb_gives_a_devices_rate_or_its_fault()
    {
        var cpu = Run("devices", "--device", "cpu", "--json").Json;
        Assert.True((bool)cpu["devices"]![0]!["correct"]!);
        Assert.All([cpu["devices"]![0]!["samplesPerSecond"], cpu["feedSamplesPerSecondPerCore"]], rate => Assert.True((double)rate! > 0));

        var absent = DeviceCheck.Run("cuda:99");
        Assert.NotNull(absent.Fault);
        Assert.Null(absent.SamplesPerSecond);
    }
}
