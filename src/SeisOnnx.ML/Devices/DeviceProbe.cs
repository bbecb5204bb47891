using Google.Protobuf;
using Microsoft.ML.OnnxRuntime;
using Onnx;
using SeisOnnx.ML.Onnx;
using static Onnx.TensorProto.Types;

namespace SeisOnnx.ML.Devices;

/// <summary>Runs one convolution on a device and checks each value. CUDA loads cuDNN only for a convolution, so nothing less would do.</summary>
internal static class DeviceProbe
{
    private const int Channels = 4,
        Side = 8,
        Kernel = 3,
        ResultSide = Side - Kernel + 1;

    // Small whole numbers, whose sums are exact in any order.
    private static readonly float[] Image = [.. Enumerable.Range(0, Channels * Side * Side).Select(i => i * 7 % 11 - 5f)];
    private static readonly float[] Weights = [.. Enumerable.Range(0, Channels * Channels * Kernel * Kernel).Select(i => i * 3 % 7 - 3f)];

    /// <summary>What went wrong, in words that follow "as", or null.</summary>
    public static string? FaultOf(Device device)
    {
        try
        {
            using var profile = new SessionProfile();
            using var options = profile.Recording(Sessions.OptionsFor(device, threads: 1));
            using var session = new InferenceSession(Model(), options);
            using var input = OrtValue.CreateTensorValueFromMemory(Image, [1, Channels, Side, Side]);
            using var run = new RunOptions { LogSeverityLevel = OrtLoggingLevel.ORT_LOGGING_LEVEL_FATAL };
            using var outputs = session.Run(run, ["image"], [input], ["result"]);
            return SessionProfile.Misplacement(SessionProfile.End(session), device) ?? FaultOf(outputs[0].GetTensorDataAsSpan<float>());
        }
        catch (OnnxRuntimeException error)
        {
            string what = device.Provider switch
            {
                Provider.Cuda => "CUDA, for which it needs the libraries of CUDA 13 and cuDNN 9",
                Provider.WebGpu => "WebGPU",
                _ => "the CPU",
            };
            return $"ONNX Runtime could not compute with {what} ({error.Message.ReplaceLineEndings(" ").Trim()})";
        }
    }

    /// <summary>Compares a device's result with the sum that defines the convolution.</summary>
    public static string? FaultOf(ReadOnlySpan<float> result)
    {
        for (int i = 0; i < Channels * ResultSide * ResultSide; i++)
        {
            float expected = Expected(i / (ResultSide * ResultSide), i / ResultSide % ResultSide, i % ResultSide);
            // Winograd's and Fourier's methods round a little.
            if (!(Math.Abs(result[i] - expected) < 0.01))
            {
                return $"it gave {result[i]} for a test convolution whose result is {expected}, so its driver or hardware is faulty";
            }
        }
        return null;
    }

    private static float Expected(int output, int row, int column)
    {
        float sum = 0;
        for (int tap = 0; tap < Channels * Kernel * Kernel; tap++)
        {
            int channel = tap / (Kernel * Kernel),
                down = tap / Kernel % Kernel,
                across = tap % Kernel;
            sum += Weights[output * Channels * Kernel * Kernel + tap] * Image[(channel * Side + row + down) * Side + column + across];
        }
        return sum;
    }

    private static byte[] Model()
    {
        var graph = new GraphProto
        {
            Name = "probe",
            Input = { OnnxNodes.Value("image", DataType.Float, 1, Channels, Side, Side) },
            Output = { OnnxNodes.Value("result", DataType.Float, 1, Channels, ResultSide, ResultSide) },
        };
        graph.Add("Conv", "result", ["image", graph.Constant("weights", Weights, Channels, Channels, Kernel, Kernel)]);
        return OnnxNodes.Model(graph).ToByteArray();
    }
}
