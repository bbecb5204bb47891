using System.Text.Json.Serialization;
using SeisOnnx.ML.Onnx;
using SeisOnnx.NetworkInputs;

namespace SeisOnnx.ML.Tiling;

/// <summary>What the stages before and after a network must know of it. Saved chains hold these as JSON, so no key is ever renamed.</summary>
internal sealed record TileSettings
{
    /// <summary>The name of the input scheme.</summary>
    public string Inputs { get; init; } = "";

    public int Dimensions { get; init; }

    /// <summary>What a tile's traces and then its samples must be a multiple of.</summary>
    public int[] Multiple { get; init; } = [];

    /// <summary>How many traces and then samples to each side an output depends on.</summary>
    public int[] Halo { get; init; } = [];

    /// <summary>For frequency slices, the lowest and the highest frequency in cycles a sample.</summary>
    public double[]? Band { get; init; }

    /// <summary>For each axis of a tile, the only size that the network takes, or zero.</summary>
    public int[]? FixedSizes { get; init; }

    /// <summary>The only number of tiles that the network takes at once, or zero.</summary>
    public int FixedBatch { get; init; }

    /// <summary>Whether tiles of one shape go to the network together, as suits a GPU.</summary>
    public bool Batched { get; init; }

    /// <summary>Whether wide pieces are cut into tiles of a few standard widths. CUDA plans each convolution anew for a shape that it has not met lately.</summary>
    public bool StandardWidths { get; init; }

    /// <summary>For multiples: a shot whose leftover is below this gets only a part of the network's correction, or none.</summary>
    public double LeastLeftover { get; init; }

    /// <summary>For multiples, unless zero: a shot whose leftover is above this gets none.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingDefault)]
    public double MostLeftover { get; init; }

    /// <summary>For a network that takes bytes, what one stands for in each channel.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public float[]? InputSteps { get; init; }

    /// <summary>For a learnt process, the numbers of its input scheme.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public PairedInputs? Paired { get; init; }

    [JsonIgnore]
    public InputScheme Scheme =>
        (Paired is null ? null : InputScheme.Of(Paired))
        ?? InputScheme.All.GetValueOrDefault(Inputs)
        ?? throw new InputException($"The saved chain wants the inputs '{Inputs}', which this release cannot prepare. Update SeisOnnx.");

    public static TileSettings For(ModelFile model, bool onGpu)
    {
        var info = model.Info;
        // Another trainer's network may look farther than its description says, or mix the tiles of a batch.
        bool batched = onGpu && model.IsOwnExport;
        return new()
        {
            Inputs = info.Inputs.Name,
            Paired = info.Inputs.Paired,
            Dimensions = info.Dimensions,
            Multiple = [info.TraceMultiple, info.SampleMultiple],
            Halo = [info.TraceHalo, info.SampleHalo],
            FixedSizes = model.FixedSizes.Any(size => size > 0) ? model.FixedSizes : null,
            FixedBatch = model.FixedBatch > 1 ? model.FixedBatch : 0,
            Batched = batched,
            StandardWidths = batched && info.Dimensions == 2 && !model.DependsOnTiling,
        };
    }
}
