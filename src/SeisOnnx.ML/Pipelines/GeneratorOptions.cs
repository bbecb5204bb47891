using Microsoft.ML;
using SeisOnnx.ML.Devices;

namespace SeisOnnx.ML;

/// <summary>Which network runs, and where.</summary>
/// <param name="Model">A shipped model's name or an ONNX file. The default is "interpolate".</param>
public sealed record GeneratorOptions(string? Model = null)
{
    /// <summary>"cpu", "cuda[:N]" or "webgpu[:N]"; or "auto", which is the context's device if it has one, and else the best that works.</summary>
    public string Device { get; init; } = "auto";

    /// <summary>The threads of one run of the network. By default, ONNX Runtime uses every core.</summary>
    public int? Threads { get; init; }

    /// <summary>
    /// On the CPU, runs a network that was exported with <c>--int8</c> in 8-bit integers, as the tool does. That is faster, but if the chain is
    /// saved, it stays on the CPU wherever it is loaded.
    /// </summary>
    public bool Quantize { get; init; }

    /// <summary>Lets a model's name stand for its options.</summary>
    public static implicit operator GeneratorOptions(string model) => new(model);

    internal NetworkHost HostFor(TransformsCatalog catalog) =>
        NetworkHost.For(catalog, Devices.Device.Parse(Device), Threads) with
        {
            Int8 = Quantize,
        };
}
