using SeisOnnx.ML.Devices;
using SeisOnnx.Training.Checkpoints;
using SeisOnnx.Training.Runtime;

namespace SeisOnnx.Training.Proof;

/// <summary>
/// Trains the default interpolator a little further on modelled patches, and exports it, which holds Torch against ONNX Runtime.
/// On a GPU, the change of the weights is also held against that of the same run on the CPU.
/// </summary>
internal static class TrainingProof
{
    public const string Recipe = "interpolate";

    private const string Float32 = "precision=float32";

    // The first steps go to loading and planning, and are not timed.
    private const int Steps = 16,
        WarmingSteps = 4;

    // Adam and Muon scale every gradient to one size, so they magnify the rounding of the small ones.
    private const double LeastAgreementDb = 20;

    private static readonly string[] Settings =
    [
        $"steps={Steps}",
        $"network.from={Recipe}",
        "optimiser.warmup=0",
        "data.traces=64",
        "data.validationExamples=1",
    ];

    public static ProofCheck Run(Device device, Work work)
    {
        ProofCheck NotTried(string reason) => new(DeviceProof.Training, Recipe) { Reason = reason };
        if (!TorchRuntime.IsAtHand)
        {
            return NotTried("this build has no libtorch, and --libtorch names none");
        }
        TorchRuntime.Load();
        if (device.IsGpu && !TorchRuntime.HasCuda)
        {
            return NotTried($"{TorchRuntime.Description} is built without CUDA, so name another with --libtorch");
        }
        if ((device.CudaIndex is { } index ? TorchRuntime.ProbeCuda(index) : TorchProbe.FaultOf(TorchSharp.torch.CPU)) is { } fault)
        {
            return new(DeviceProof.Training, Recipe) { Passed = false, Reason = fault };
        }
        // The CPU is timed as it would train, which may be in bfloat16.
        return device.IsGpu
            ? Compare(Train(Device.Cpu, work, Float32), Train(device, work, Float32))
            : new(DeviceProof.Training, Recipe)
            {
                Size = Size,
                Passed = true,
                PerSecond = Train(device, work).StepsPerSecond,
            };
    }

    public static ProofCheck Compare(Outcome onCpu, Outcome tried) =>
        ProofCheck.Comparing(DeviceProof.Training, Recipe, Size, (onCpu.Change, tried.Change), LeastAgreementDb, tried.StepsPerSecond);

    public static Outcome Train(Device device, Work work, params string[] overrides)
    {
        var folder = Directory.CreateTempSubdirectory("seisonnx-proof-");
        try
        {
            Trainer.Train(new(Recipe, folder.FullName) { Device = device.Name, Overrides = [.. Settings, .. overrides] }, work);
            var start = InitialWeights.Of(Recipes.Recipe.Load(Recipe, Settings));
            var end = Checkpoint.Load(new RunFolder(folder.FullName).CheckpointPath);
            var change = end
                .Graph.Weights()
                .SelectMany(spec => end.Tensors[spec.Name].Zip(start.Tensors[spec.Name], (now, then) => now - then));
            // The last step's time has that of the validation.
            LossRecord first = end.History.First(record => record.Step >= WarmingSteps),
                last = end.History[^2];
            return new([.. change], (last.Step - first.Step) / (last.Seconds - first.Seconds));
        }
        finally
        {
            folder.Delete(recursive: true);
        }
    }

    private static string Size => $"{Steps} steps";

    internal sealed record Outcome(float[] Change, double StepsPerSecond);
}
