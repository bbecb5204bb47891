using Microsoft.ML.OnnxRuntime;

namespace SeisOnnx.ML.Devices;

/// <summary>Recognises a GPU that has run out of memory, which ONNX Runtime says only in words.</summary>
internal static class GpuMemory
{
    /// <summary>In words that follow "as".</summary>
    public const string TooLittle = "it has too little free memory, so other programs may be using it";

    // Those of ONNX Runtime's arena, CUDA, cuBLAS, cuDNN and Vulkan.
    private static readonly string[] Signs =
    [
        "Failed to allocate memory",
        "out of memory",
        "ALLOC_FAILED",
        "ALLOCATION_FAILED",
        "OUT_OF_DEVICE_MEMORY",
    ];

    public static bool RanOut(Exception? error) =>
        error is OnnxRuntimeException
            ? Signs.Any(sign => error.Message.Contains(sign, StringComparison.OrdinalIgnoreCase))
            : error is not null && RanOut(error.InnerException);

    public static InsufficientMemoryException Exhausted(Device device, Exception cause) =>
        new(
            $"{device.Name} has too little free memory for the network, even in the smallest batches. End other programs that use it, give each shard a GPU of its own, or pass --device cpu.",
            cause
        );
}
