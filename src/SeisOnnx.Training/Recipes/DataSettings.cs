using System.ComponentModel.DataAnnotations;
using SeisOnnx.Enhancement;
using SeisOnnx.Masks;
using SeisOnnx.Modelling.Surveys;
using SeisOnnx.Yaml;

namespace SeisOnnx.Training.Recipes;

/// <summary>A user's image to learn, with its degraded twin and its labels if there are any.</summary>
internal sealed record VolumeFiles : ICheckedSettings
{
    public string Truth { get; init; } = "";

    public string? Input { get; init; }

    public string? Condition { get; init; }

    public void Check()
    {
        if (Truth == "")
        {
            throw new InputException("an item of 'volumes' lacks 'truth'. Name the file that the network should learn to give.");
        }
    }
}

internal sealed record DataSettings : ICheckedSettings
{
    public string? Folder { get; init; }

    public string[] Validation { get; init; } = [];

    /// <summary>How many examples are scored, if not a number that suits the run's length.</summary>
    [Range(1, 100_000)]
    public int? ValidationExamples { get; init; }

    [Range(0.0, 1.0)]
    public double Synthetic { get; init; } = 0.35;

    /// <summary>For interpolation, the share of the patches that look migrated: never decimated, and with noise as smooth as the signal.</summary>
    [Range(0.0, 1.0)]
    public double Migrated { get; init; }

    /// <summary>For enhancement, the share of the patches under white noise whose truth has bursts of its own, which are to be kept.</summary>
    [Range(0.0, 1.0)]
    public double OwnBursts { get; init; }

    /// <summary>For corner-guided inputs, the share of the patches whose corner is judged from their spectrum, as in use, in place of being told.</summary>
    [Range(0.0, 1.0)]
    public double JudgedCorners { get; init; }

    /// <summary>For cleaning and denoising, the share of the patches whose signal is like a raw record's: in any band, steep, and with statics.</summary>
    [Range(0.0, 1.0)]
    public double RawSignal { get; init; }

    /// <summary>Files of raw shots. Cleaning uses their ground roll beside the modelled one, and denoising learns to keep their events.</summary>
    public string[] RawShots { get; init; } = [];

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

    /// <summary>A survey to model and train on, unless a folder or volumes are given.</summary>
    public SurveySettings? Survey { get; init; }

    /// <summary>The share of the shots that is trained on.</summary>
    [Range(0.0, 1.0)]
    public double Share { get; init; } = 0.85;

    /// <summary>How many seeded earth models give the images, or the random marine lines.</summary>
    [Range(2, 100_000)]
    public int Earths { get; init; } = 40;

    /// <summary>How many marine lines over flat layers are added to the random ones. They are exact, and quick to model.</summary>
    [Range(0, 100_000)]
    public int FlatEarths { get; init; }

    public Degradation Degrade { get; init; } = new();

    public VolumeFiles[] Volumes { get; init; } = [];

    /// <summary>A survey and a process's result on some of its traces, as 'seisonnx learn' takes them.</summary>
    public PairSettings? Pairs { get; init; }

    public void Check()
    {
        if ((long)Batch * Traces.Max() * Samples > 1 << 25)
        {
            throw new InputException("a batch would hold more than 33,554,432 samples. Reduce 'batch', 'traces' or 'samples'.");
        }
    }
}
