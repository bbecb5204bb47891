using Microsoft.ML.OnnxRuntime;
using SeisOnnx.Geometry;
using SeisOnnx.ML.Devices;
using SeisOnnx.ML.Onnx;

namespace SeisOnnx.Training.Proof;

/// <summary>Runs one network on noise, as a job's session would, and holds it against the CPU's plainest kernels.</summary>
internal static class ModelProof
{
    // Rounding to float32 leaves about 100 dB or more, and TF32 about 60.
    private const double LeastAgreementDb = 70;

    public static ProofCheck Run(ModelFile model, Device device, bool tiny, Work work) =>
        Run(model, device, tiny, work, TileLoop.Wrap(model.Proto));

    /// <param name="model">What is expected.</param>
    /// <param name="device">Where it runs.</param>
    /// <param name="tiny">Whether the device is too slow for tiles of a usual size.</param>
    /// <param name="work">The CPU's threads.</param>
    /// <param name="wrapped">What the device runs.</param>
    public static ProofCheck Run(ModelFile model, Device device, bool tiny, Work work, byte[] wrapped)
    {
        long[] shape = tiny ? ShapeOf(model, traces: 8, samples: 16) : ShapeOf(model, traces: 64, samples: 112);
        var random = new SeededRandom(1);
        float[] noise = [.. Enumerable.Range(0, (int)shape.Aggregate((a, b) => a * b)).Select(_ => random.Normal())];
        string size = $"{shape[0]} tiles of {string.Join(" x ", shape[2..])}";

        // Unoptimised, the graph takes other kernels than a job's on the CPU, so the CPU is tested too.
        using var plain = Sessions.OptionsFor(Device.Cpu, work.Threads);
        plain.GraphOptimizationLevel = GraphOptimizationLevel.ORT_DISABLE_ALL;
        using var reference = new InferenceSession(TileLoop.Wrap(model.Proto), plain);
        using var profile = new SessionProfile();
        using var options = profile.Recording(Sessions.OptionsFor(device, work.Threads));
        using var session = new InferenceSession(wrapped, options);
        var results = (TileLoop.Run(reference, shape, noise), TileLoop.Run(session, shape, noise));
        return SessionProfile.Misplacement(SessionProfile.End(session), device) is { } misplacement
            ? new(DeviceProof.Models, model.Name)
            {
                Size = size,
                Passed = false,
                Reason = misplacement,
            }
            : ProofCheck.Comparing(DeviceProof.Models, model.Name, size, results, LeastAgreementDb);
    }

    // Two tiles that are not square, so that axes which are mixed up show.
    private static long[] ShapeOf(ModelFile model, int traces, int samples)
    {
        int[] wanted =
        [
            .. Enumerable.Repeat(Extent.RoundUp(traces, model.Info.TraceMultiple), model.Info.Dimensions - 1),
            Extent.RoundUp(samples, model.Info.SampleMultiple),
        ];
        var sizes = model.FixedSizes.Zip(wanted, (given, size) => given > 0 ? given : size);
        return [model.FixedBatch > 0 ? model.FixedBatch : 2, model.Info.Inputs.Channels, .. sizes];
    }
}
