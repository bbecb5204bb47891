using System.ComponentModel.DataAnnotations;
using SeisOnnx.Masks;
using SeisOnnx.Models;
using SeisOnnx.Training.Networks;
using SeisOnnx.Yaml;

namespace SeisOnnx.Training.Recipes;

internal enum Architecture
{
    Unet,
    Dncnn,
}

internal enum Loss
{
    /// <summary>The mean squared error of the whole patch.</summary>
    Mse,

    /// <summary>The logarithm of each patch's mean squared error on its hidden traces, which is its SNR up to a constant.</summary>
    LogMse,
}

internal enum OptimiserKind
{
    Adam,
    Muon,
}

internal enum Precision
{
    Auto,
    Float32,
    Bfloat16,
}

/// <summary>A training recipe, as its YAML file has it. docs/training.md describes each key.</summary>
internal sealed record Recipe
{
    public const int FormatVersion = 1;

    public int Version { get; init; } = FormatVersion;

    public int Seed { get; init; } = 1;

    [Range(1, 1_000_000_000)]
    public int Steps { get; init; } = 1000;

    [Range(1, 1_000_000_000)]
    public int CheckpointEvery { get; init; } = 500;

    public Precision Precision { get; init; }

    public NetworkSettings Network { get; init; } = new();

    public DataSettings Data { get; init; } = new();

    public ObjectiveSettings Objective { get; init; } = new();

    public OptimiserSettings Optimiser { get; init; } = new();

    public static Recipe Load(string path, IEnumerable<string> overrides) =>
        YamlBinder.Bind<Recipe>(YamlReader.ReadFile(path), FormatVersion, overrides);

    /// <summary>Every value as text, by its dotted key.</summary>
    public Dictionary<string, string> Flatten() => YamlBinder.Flatten(this).ToDictionary();
}

internal sealed record NetworkSettings : ICheckedSettings
{
    public Architecture Kind { get; init; }

    public string Inputs { get; init; } = InputScheme.WienerGuided.Name;

    [Range(1, 1024), MinLength(1)]
    public int[] Channels { get; init; } = [32, 64, 96];

    [Range(0, 32), MinLength(1)]
    public int[] Blocks { get; init; } = [1, 1, 2];

    [Range(2, 200)]
    public int Depth { get; init; } = 17;

    /// <summary>A model to fine-tune, whose layers and inputs replace the other keys.</summary>
    public string? From { get; init; }

    public NetworkGraph Build(InputScheme inputs) =>
        Kind == Architecture.Dncnn
            ? Architectures.DnCnn(inputs.Channels, Depth, Channels[0])
            : Architectures.UNet(inputs.Channels, Channels, Blocks);

    public void Check()
    {
        Spelling.Choose(Inputs, "inputs", InputScheme.All);
        if (Kind == Architecture.Unet && (Channels.Length != Blocks.Length || Channels.Length > 6))
        {
            throw new InputException(
                $"a U-Net has one entry in 'channels' and one in 'blocks' for each of up to 6 levels, but they have {Channels.Length} and {Blocks.Length}. Make them alike."
            );
        }
    }
}

internal sealed record DataSettings : ICheckedSettings
{
    public string? Folder { get; init; }

    public string[] Validation { get; init; } = [];

    [Range(0.0, 1.0)]
    public double Synthetic { get; init; } = 0.35;

    public bool Augment { get; init; } = true;

    [Range(1, 1024)]
    public int Batch { get; init; } = 8;

    [Range(16, 1024), MinLength(1)]
    public int[] Traces { get; init; } = [64];

    [Range(16, 4096)]
    public int Samples { get; init; } = 128;

    [MinLength(1)]
    public TraceMask[] Masks { get; init; } = [TraceMask.Random(0.5)];

    public bool OneMaskPerBatch { get; init; }

    public void Check()
    {
        if ((long)Batch * Traces.Max() * Samples > 1 << 25)
        {
            throw new InputException("a batch would hold more than 33,554,432 samples. Reduce 'batch', 'traces' or 'samples'.");
        }
    }
}

internal sealed record ObjectiveSettings
{
    public Loss Loss { get; init; } = Loss.LogMse;
}

internal sealed record OptimiserSettings
{
    public OptimiserKind Kind { get; init; }

    [Range(0.0, 1e30)]
    public double Rate { get; init; } = 1e-3;

    [Range(0.0, 10.0)]
    public double WeightDecay { get; init; }

    [Range(0, 1_000_000_000)]
    public int Warmup { get; init; }

    [Range(0.0, 1.0)]
    public double DecayFrom { get; init; } = 1;

    [Range(0.0, 1.0)]
    public double[] Drops { get; init; } = [];

    [Range(0.0, 1.0)]
    public double DropFactor { get; init; } = 0.2;

    /// <summary>The rate at a step, counted from zero, when a share of the run is done. The schedule has no other state.</summary>
    public double RateAt(int step, double done) =>
        Rate
        * Math.Min(1, (step + 1.0) / (Warmup + 1))
        * Math.Pow(DropFactor, Drops.Count(drop => done >= drop))
        * (done > DecayFrom ? (1 - done) / (1 - DecayFrom) : 1);
}
