using System.ComponentModel.DataAnnotations;
using SeisOnnx.Yaml;

namespace SeisOnnx.Training.Recipes;

internal enum Loss
{
    /// <summary>The mean squared error of the whole patch.</summary>
    Mse,

    /// <summary>The logarithm of each patch's mean squared error (in interpolation, on its hidden traces), which is its SNR up to a constant.</summary>
    LogMse,

    /// <summary>The mean absolute error of the whole patch.</summary>
    L1,
}

internal enum Adversary
{
    None,
    LeastSquares,
    CrossEntropy,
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

    /// <summary>Ends the run after this long, if its steps have not. The schedule then follows the clock, so the run does not repeat exactly.</summary>
    [Range(1e-6, 1e6)]
    public double? Minutes { get; init; }

    /// <summary>Scores the network twenty times, and exports the weights that scored best in place of the last.</summary>
    public bool KeepBest { get; init; }

    public Precision Precision { get; init; }

    public NetworkSettings Network { get; init; } = new();

    public DiscriminatorSettings Discriminator { get; init; } = new();

    public DataSettings Data { get; init; } = new();

    public ObjectiveSettings Objective { get; init; } = new();

    public OptimiserSettings Optimiser { get; init; } = new();

    public int ValidationCount => Data.ValidationExamples ?? Math.Clamp(Steps / 8, 8, 128);

    public static Recipe Load(string path, IEnumerable<string> overrides) => YamlBinder.Bind<Recipe>(Read(path), FormatVersion, overrides);

    public static YamlNode Read(string nameOrPath) => YamlSource.Read(nameOrPath, "train/", "papers/").Root;

    /// <summary>Every value as text, by its dotted key.</summary>
    public Dictionary<string, string> Flatten() => YamlBinder.Flatten(this).ToDictionary();
}

internal sealed record ObjectiveSettings
{
    public Loss Loss { get; init; } = Loss.LogMse;

    public Adversary Adversarial { get; init; }

    /// <summary>The weight of the loss beside the adversarial term.</summary>
    [Range(0.0, 1e9)]
    public double Lambda { get; init; } = 1;

    /// <summary>The steps before the discriminator takes part.</summary>
    [Range(0, 1_000_000_000)]
    public int Pretrain { get; init; }

    /// <summary>Unless zero, training rounds the finest level's features to this many bits, so that the network loses less in 8-bit integers.</summary>
    [Range(0, 16)]
    public int RoundingBits { get; init; }
}

internal sealed record OptimiserSettings
{
    public OptimiserKind Kind { get; init; }

    [Range(0.0, 1e30)]
    public double Rate { get; init; } = 1e-3;

    [Range(0.0, 0.999)]
    public double Beta1 { get; init; } = 0.9;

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
