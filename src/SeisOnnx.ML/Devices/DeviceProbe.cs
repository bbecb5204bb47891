using System.Text.RegularExpressions;
using Google.Protobuf;
using Microsoft.ML.OnnxRuntime;
using Onnx;
using SeisOnnx.ML.Onnx;
using static Onnx.TensorProto.Types;

namespace SeisOnnx.ML.Devices;

/// <summary>
/// Runs one convolution on a device and checks each value. CUDA loads cuDNN only for a convolution, so nothing less would do. cuDNN also runs
/// on cards for which ONNX Runtime's own kernels were not compiled, so with CUDA one of those is tried too.
/// </summary>
internal static partial class DeviceProbe
{
    private const int Channels = 4,
        Side = 8,
        Kernel = 3,
        ResultSide = Side - Kernel + 1;

    private const string NoKernels =
        "ONNX Runtime's CUDA kernels do not run on it: they are compiled for compute capabilities 7.5 to 9.0 and 12.0, so try webgpu";

    // Small whole numbers, whose sums are exact in any order.
    private static readonly float[] Image = [.. Enumerable.Range(0, Channels * Side * Side).Select(i => i * 7 % 11 - 5f)];
    private static readonly float[] Weights = [.. Enumerable.Range(0, Channels * Channels * Kernel * Kernel).Select(i => i * 3 % 7 - 3f)];

    /// <summary>What went wrong, in words that follow "as", or null.</summary>
    public static string? FaultOf(Device device)
    {
        try
        {
            return FaultOfConvolution(device) ?? (device.Provider == Provider.Cuda ? FaultOfKernels(device) : null);
        }
        catch (OnnxRuntimeException error)
        {
            return Explain(device.Provider, error);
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

    private static string Explain(Provider provider, OnnxRuntimeException error)
    {
        string message = error.Message.ReplaceLineEndings(" ").Trim();
        bool Says(string words) => message.Contains(words, StringComparison.Ordinal);
        string what = provider switch
        {
            Provider.Cuda => "CUDA, for which it needs the libraries of CUDA 13 and cuDNN 9",
            Provider.WebGpu => "WebGPU",
            _ => "the CPU",
        };
        return GpuMemory.RanOut(error) ? GpuMemory.TooLittle
            : Says("no kernel image") ? NoKernels
            : Says("libonnxruntime_providers_cuda.so: cannot open")
                ? $"{AppContext.BaseDirectory} lacks ONNX Runtime's CUDA provider, which the lean form has in an archive of its own"
            : $"ONNX Runtime could not compute with {what} ({(CudaFailure().Match(message) is { Success: true } cause ? cause.Value : message)})";
    }

    // It lies among several lines of C++ signatures.
    [GeneratedRegex("(CUDA|CUDNN|CUBLAS) failure [0-9]+: [^;]*[^; ]")]
    private static partial Regex CudaFailure();

    private static string? FaultOfConvolution(Device device)
    {
        using var image = OrtValue.CreateTensorValueFromMemory(Image, [1, Channels, Side, Side]);
        var (result, misplacement) = Run<float>(device, Convolution(), image);
        return misplacement ?? FaultOf(result);
    }

    private static string? FaultOfKernels(Device device)
    {
        long[] numbers = [3, -5, 1001, 77];
        var graph = new GraphProto
        {
            Name = "kernels",
            Input = { OnnxNodes.Value("image", DataType.Int64, numbers.Length) },
            Output = { OnnxNodes.Value("result", DataType.Int64, numbers.Length) },
        };
        graph.Add("Mul", "result", ["image", "image"]);
        using var input = OrtValue.CreateTensorValueFromMemory(numbers, [numbers.Length]);
        var (squares, misplacement) = Run<long>(device, graph, input);
        return misplacement ?? (squares.SequenceEqual(numbers.Select(number => number * number)) ? null : NoKernels);
    }

    private static (T[] Result, string? Misplacement) Run<T>(Device device, GraphProto graph, OrtValue input)
        where T : unmanaged
    {
        using var profile = new SessionProfile();
        using var options = profile.Recording(Sessions.OptionsFor(device, threads: 1));
        using var session = new InferenceSession(OnnxNodes.Model(graph).ToByteArray(), options);
        using var run = new RunOptions { LogSeverityLevel = OrtLoggingLevel.ORT_LOGGING_LEVEL_FATAL };
        using var outputs = session.Run(run, ["image"], [input], ["result"]);
        return (outputs[0].GetTensorDataAsSpan<T>().ToArray(), SessionProfile.Misplacement(SessionProfile.End(session), device));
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

    private static GraphProto Convolution()
    {
        var graph = new GraphProto
        {
            Name = "probe",
            Input = { OnnxNodes.Value("image", DataType.Float, 1, Channels, Side, Side) },
            Output = { OnnxNodes.Value("result", DataType.Float, 1, Channels, ResultSide, ResultSide) },
        };
        graph.Add("Conv", "result", ["image", graph.Constant("weights", Weights, Channels, Channels, Kernel, Kernel)]);
        return graph;
    }
}
