using System.Diagnostics.CodeAnalysis;
using System.Globalization;
using System.Runtime.CompilerServices;
using Microsoft.ML.OnnxRuntime;
using SeisOnnx.ML.Onnx;

namespace SeisOnnx.ML.Devices;

/// <summary>The one place that gives ONNX Runtime an execution provider.</summary>
internal static class Sessions
{
    public const string CpuProvider = "CPUExecutionProvider",
        CudaProvider = "CUDAExecutionProvider",
        WebGpuProvider = "WebGpuExecutionProvider";

    private static readonly Lock LogLevel = new();

    /// <summary>ONNX Runtime's name for the provider of a device.</summary>
    public static string ProviderOf(Device device) =>
        device.Provider switch
        {
            Provider.Cuda => CudaProvider,
            Provider.WebGpu => WebGpuProvider,
            _ => CpuProvider,
        };

    /// <param name="device">Where the session computes.</param>
    /// <param name="threads">Those of one run on the CPU, or zero for every core.</param>
    public static SessionOptions OptionsFor(Device device, int threads)
    {
        var options = new SessionOptions
        {
            IntraOpNumThreads = threads,
            // A memory pattern would be planned anew for every size of tile.
            EnableMemoryPattern = false,
            LogSeverityLevel = OrtLoggingLevel.ORT_LOGGING_LEVEL_FATAL,
        };
        try
        {
            options.AddSessionConfigEntry("session.force_spinning_stop", "1");
            if (device.Provider == Provider.Cuda)
            {
                AddCuda(options, device.Index);
            }
            else if (device.Provider == Provider.WebGpu)
            {
                AddWebGpu(options, device.Index);
            }
            return options;
        }
        catch
        {
            options.Dispose();
            throw;
        }
    }

    /// <summary>Loads ONNX Runtime on another thread, while a file is read. If that fails, whatever needs it next says why.</summary>
    public static Task LoadAhead() => Task.Run(OrtEnv.Instance).ContinueWith(loaded => loaded.Exception, TaskScheduler.Default);

    /// <summary>Does something whose exception says it all, without the native log saying it again.</summary>
    public static T Quietly<T>(Func<T> action)
    {
        lock (LogLevel)
        {
            var environment = OrtEnv.Instance();
            var level = environment.EnvLogLevel;
            environment.EnvLogLevel = OrtLoggingLevel.ORT_LOGGING_LEVEL_FATAL;
            try
            {
                return action();
            }
            finally
            {
                environment.EnvLogLevel = level;
            }
        }
    }

    /// <summary>ONNX Runtime reports usage over the network unless this is set before it loads.</summary>
    [ModuleInitializer]
    [SuppressMessage(
        "Usage",
        "CA2255",
        Justification = "A saved chain loads this assembly and then ONNX Runtime, without calling anything else of ours."
    )]
    internal static void DisableTelemetry() => NativeEnvironment.SetDefault("ORT_DISABLE_TELEMETRY", "1");

    private static void AddCuda(SessionOptions options, int index)
    {
        using var cuda = new OrtCUDAProviderOptions();
        cuda.UpdateOptions(
            new()
            {
                ["device_id"] = index.ToString(CultureInfo.InvariantCulture),
                // TF32 rounds each factor to 11 significant bits, where float32 has 24.
                ["use_tf32"] = "0",
                // The default times every algorithm again at each change of shape.
                ["cudnn_conv_algo_search"] = "HEURISTIC",
            }
        );
        options.AppendExecutionProvider_CUDA(cuda);
        // The GPU then holds one batch, and not a whole panel's input and results, so smaller batches need less of its memory.
        options.AddSessionConfigEntry("session.name_based_layer_assignment", $"cpu({TileLoop.OwnNodes},{TileLoop.Generated})");
    }

    private static void AddWebGpu(SessionOptions options, int index) =>
        options.AppendExecutionProvider(
            OrtEnv.Instance(),
            [WebGpuAdapters.Entry],
            new Dictionary<string, string>
            {
                ["adapterIndex"] = index.ToString(CultureInfo.InvariantCulture),
                ["powerPreference"] = "high-performance",
                // With the channels last, the provider's result for denoise-field is wrong.
                ["preferredLayout"] = "NCHW",
                // WebGPU has no Loop, so whatever a pass of the loop reads on the GPU is uploaded for each pass.
                ["forceCpuNodeNames"] = string.Join('\n', TileLoop.CuttingNodes),
            }
        );
}
