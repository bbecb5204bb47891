using System.Diagnostics;
using Microsoft.ML.OnnxRuntime;
using SeisOnnx.Files;
using SeisOnnx.Metrics;
using SeisOnnx.ML.Devices;
using SeisOnnx.ML.Onnx;
using SeisOnnx.NetworkInputs;

namespace SeisOnnx.ML;

/// <summary>Whether a device computes correctly, and how fast it runs the shipped interpolator's network.</summary>
public sealed class DeviceCheck
{
    // Rounding alone leaves over 100 dB, and TF32 about 60.
    private const double LeastAgreementDb = 50;

    private const int SmallSide = 64,
        MostSamples = 1 << 20;

    private static readonly TimeSpan LongEnough = TimeSpan.FromSeconds(0.25);

    internal DeviceCheck(string name, string? hardware)
    {
        Name = name;
        Hardware = hardware;
    }

    /// <summary>"cpu", "cuda:N" or "webgpu:N".</summary>
    public string Name { get; }

    /// <summary>The hardware's own name, if its driver gives one.</summary>
    public string? Hardware { get; }

    /// <summary>Why it cannot be used, or null if it computes correctly.</summary>
    public string? Fault { get; internal init; }

    /// <summary>The SNR of a GPU's result against the CPU's.</summary>
    public double? AgreementDb { get; internal init; }

    /// <summary>The samples that the network takes each second, with the copies to and from the device, and without preparing its input.</summary>
    public double? SamplesPerSecond { get; internal init; }

    /// <summary>The CPU and each GPU that a driver reports. A kind of GPU of which there is none stands once, so that its check says why.</summary>
    public static IReadOnlyList<string> Names() => [.. DeviceChooser.All().Select(device => device.Name)];

    /// <summary>Checks one device, which takes a few seconds. A process can use only one WebGPU adapter.</summary>
    /// <param name="device">"cpu", "cuda[:N]" or "webgpu[:N]"; or "auto" for the one that it chooses.</param>
    /// <param name="work">The CPU's threads, and cancellation.</param>
    public static DeviceCheck Run(string device, Work? work = null)
    {
        var named = Device.Parse(device) is { } parsed ? DeviceChooser.Described(parsed) : DeviceChooser.Choose(null);
        DeviceCheck Failed(string fault) => new(named.Name, named.Hardware) { Fault = fault };
        try
        {
            return DeviceChooser.ObstacleOf(named) is { } obstacle ? Failed(obstacle) : Measure(named, work ?? new Work());
        }
        catch (OnnxRuntimeException error)
        {
            return Failed($"the shipped network fails on it ({error.Message.ReplaceLineEndings(" ").Trim()})");
        }
    }

    private static DeviceCheck Measure(Device device, Work work)
    {
        var model = ModelFile.Load(ModelTask.Interpolate.Name());
        // The CPU is timed as a job would use it, and a GPU is held against the CPU in float32.
        byte[] wrapped = TileLoop.Wrap(device.IsGpu ? model.Proto : IntegerGraph.Of(model));
        InferenceSession Open(Device where)
        {
            using var options = Sessions.OptionsFor(where, work.Threads);
            return new(wrapped, options);
        }
        var random = new SeededRandom(1);
        long[] small = [1, model.Info.Inputs.Channels, SmallSide, SmallSide];
        float[] noise = [.. Enumerable.Range(0, model.Info.Inputs.Channels * SmallSide * SmallSide).Select(_ => random.Normal())];

        using var session = Open(device);
        double? agreement = null;
        if (device.IsGpu)
        {
            using var cpu = Open(Device.Cpu);
            // A perfect score would be infinite, which JSON cannot hold.
            agreement = Math.Min(140, Recovery.Of(TileLoop.Run(cpu, small, noise), TileLoop.Run(session, small, noise)).SnrDb);
        }
        bool agrees = agreement is null or >= LeastAgreementDb;
        return new(device.Name, device.Hardware)
        {
            AgreementDb = agreement,
            Fault = agrees ? null : $"its result agrees with the CPU's to only {agreement:F0} dB, so its driver or hardware is faulty",
            SamplesPerSecond = agrees
                ? RateOf(
                    shape => device.IsGpu ? TileLoop.Run<float>(session, shape) : TileLoop.Run<byte>(session, shape),
                    model.Info.Inputs.Channels,
                    work
                )
                : null,
        };
    }

    // The tile grows until it is as large as a real batch, or takes long enough to time.
    private static double RateOf(Func<long[], float[]> run, int channels, Work work)
    {
        for (int side = SmallSide; ; side *= 2)
        {
            TimeSpan Time()
            {
                work.Cancellation.ThrowIfCancellationRequested();
                long start = Stopwatch.GetTimestamp();
                run([1, channels, side, side]);
                return Stopwatch.GetElapsedTime(start);
            }
            // The first run of a shape compiles or plans it.
            Time();
            var once = Time();
            if (once > LongEnough || side * side >= MostSamples)
            {
                return side * side / Math.Min(once.TotalSeconds, Time().TotalSeconds);
            }
        }
    }
}
