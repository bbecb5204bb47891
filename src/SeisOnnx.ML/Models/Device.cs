using System.Diagnostics.CodeAnalysis;
using System.Globalization;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using Microsoft.ML.OnnxRuntime;

namespace SeisOnnx.ML.Models;

/// <summary>Where a network runs, and why there.</summary>
/// <param name="Gpu">The CUDA device's number, or null for the CPU.</param>
/// <param name="Reason">Words to follow the device's name.</param>
internal sealed record Device(int? Gpu, string Reason)
{
    /// <summary>Resolves "auto", "cpu", "cuda" or "cuda:N". The probe says what keeps a CUDA device from working, or null if nothing does.</summary>
    public static Device Choose(string request, Func<int, string?>? probe = null)
    {
        if (Wanted(request) is not { } index)
        {
            return new(null, "as asked");
        }
        return (probe ?? ProbeOnnxRuntime)(index) switch
        {
            null => new(index, request == "auto" ? "as CUDA is available" : "as asked"),
            var obstacle when request == "auto" => new(null, $"as {obstacle}"),
            var obstacle => throw new InputException(
                $"The device {request} cannot be used, as {obstacle}. Pass --device cpu or auto, or see docs/deploying.md for what CUDA needs."
            ),
        };
    }

    /// <summary>The CUDA device that a request would try, or null for "cpu".</summary>
    public static int? Wanted(string request) =>
        request.Split(':') switch
        {
            ["cpu"] => null,
            ["auto" or "cuda"] => 0,
            ["cuda", var text] when int.TryParse(text, NumberStyles.None, CultureInfo.InvariantCulture, out int index) => index,
            _ => throw new InputException($"Unknown device '{request}'. Use auto, cpu, cuda or cuda:N."),
        };

    public override string ToString() => $"{(Gpu is null ? "CPU" : $"CUDA device {Gpu}")}, {Reason}";

    /// <summary>ONNX Runtime reports usage over the network unless this is set before it loads.</summary>
    [ModuleInitializer]
    [SuppressMessage(
        "Usage",
        "CA2255",
        Justification = "A saved chain loads this assembly and then ONNX Runtime, without calling anything else of ours."
    )]
    internal static void DisableTelemetry() => NativeEnvironment.SetDefault("ORT_DISABLE_TELEMETRY", "1");

    private static string? ProbeOnnxRuntime(int index)
    {
        // Asking ONNX Runtime on a machine without the driver is slow, and prints a native error.
        if (!NativeLibrary.TryLoad(OperatingSystem.IsWindows() ? "nvcuda.dll" : "libcuda.so.1", out _))
        {
            return "no CUDA driver is installed";
        }
        if (!OrtEnv.Instance().GetAvailableProviders().Contains("CUDAExecutionProvider"))
        {
            return "this build carries ONNX Runtime's CPU package";
        }
        try
        {
            using var options = SessionOptions.MakeSessionOptionWithCudaProvider(index);
            return null;
        }
        catch (OnnxRuntimeException error)
        {
            return $"ONNX Runtime could not start CUDA, for which it needs the libraries of CUDA 13 and cuDNN ({error.Message.ReplaceLineEndings(" ").Trim()})";
        }
    }
}
