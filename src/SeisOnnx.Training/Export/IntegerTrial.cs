using Google.Protobuf;
using Microsoft.ML.OnnxRuntime;
using Onnx;
using SeisOnnx.Metrics;
using SeisOnnx.ML.Onnx;
using SeisOnnx.NetworkInputs;
using SeisOnnx.Training.Data;

namespace SeisOnnx.Training.Export;

/// <summary>Holds a network in 8-bit integers against its results in float32, on some patches.</summary>
internal sealed class IntegerTrial(ModelFile model, Example[] patches)
{
    // In decibels: a denoiser that returns a patch this well has left it as it was. Beyond it, all that counts is rounding.
    private const double UntouchedDb = 30;

    private readonly float[][] _exact = [.. Run(model.Proto, patches, patch => patch.Input).Select(outputs => outputs[0])];

    /// <summary>What each patch's SNR loses under a set of ranges, and the SNR of the outputs against those in float32.</summary>
    /// <param name="calibrated">The same network, with those ranges.</param>
    public (double[] LossesDb, double AgreementDb) Of(ModelFile calibrated)
    {
        float[] steps = IntegerGraph.InputSteps(calibrated)!;
        float[][] rounded =
        [
            .. Run(IntegerGraph.Of(calibrated), patches, patch => Rounded(patch.Input, steps)).Select(outputs => outputs[0]),
        ];
        double best = model.Info.Task == ModelTask.Enhance ? UntouchedDb : double.PositiveInfinity;
        double Snr(Example patch, float[] output) => Math.Min(best, patch.SnrDb(patch.Estimate(output)));
        return (
            [.. patches.Select((patch, i) => Snr(patch, _exact[i]) - Snr(patch, rounded[i]))],
            Math.Min(140, Recovery.Sum(_exact.Zip(rounded, (a, b) => Recovery.Of(a, b))).SnrDb)
        );
    }

    /// <summary>A network's outputs for each patch.</summary>
    public static IEnumerable<float[][]> Run<T>(ModelProto network, Example[] patches, Func<Example, T[]> values)
        where T : unmanaged
    {
        using var quiet = new SessionOptions { LogSeverityLevel = OrtLoggingLevel.ORT_LOGGING_LEVEL_ERROR };
        using var session = new InferenceSession(network.ToByteArray(), quiet);
        using var options = new RunOptions();
        foreach (var patch in patches)
        {
            using var input = OrtValue.CreateTensorValueFromMemory(
                values(patch),
                [1, patch.Input.Length / patch.Shape[0] / patch.Shape[1], .. patch.Shape]
            );
            using var outputs = session.Run(options, session.InputNames, [input], session.OutputNames);
            yield return [.. outputs.Select(output => output.GetTensorDataAsSpan<float>().ToArray())];
        }
    }

    private static byte[] Rounded(float[] input, float[] steps)
    {
        byte[] result = new byte[input.Length];
        int size = input.Length / steps.Length;
        foreach (var (channel, step) in steps.Index())
        {
            ByteRounding.Round(input.AsSpan(channel * size, size), step, result.AsSpan(channel * size));
        }
        return result;
    }
}
