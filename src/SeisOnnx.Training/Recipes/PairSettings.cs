using System.ComponentModel.DataAnnotations;
using SeisOnnx.Files;
using SeisOnnx.Pairs;
using SeisOnnx.Yaml;

namespace SeisOnnx.Training.Recipes;

/// <summary>How a target's amplitudes follow the input's.</summary>
internal enum TargetGain
{
    Constant,
    ByTime,
    Levelled,
}

/// <summary>A change of a pair that gives another true pair, if the process commutes with it.</summary>
internal enum Symmetry
{
    /// <summary>The traces in reverse order.</summary>
    Mirror,

    /// <summary>The samples in reverse order.</summary>
    TimeReversal,

    /// <summary>Every dip changed by one sample a trace.</summary>
    Tilt,
}

internal sealed record PairSettings : ICheckedSettings
{
    /// <summary>The survey before the process.</summary>
    public string Input { get; init; } = "";

    /// <summary>Some of its traces after the process. Without it, the input's complete gathers teach how to restore its decimated ones.</summary>
    public string? Target { get; init; }

    /// <summary>A second input for every trace.</summary>
    public string? Guide { get; init; }

    /// <summary>How the input is read.</summary>
    public ReadOptions Reading { get; init; } = new();

    /// <summary>Above zero, each trace is divided by its own level over this half-width in samples. At zero, neighbouring traces share a level.</summary>
    [Range(0, 4096)]
    public int OwnLevel { get; init; }

    /// <summary>Whether the target is the input's level times a constant, times a function of time, or has one level, as after automatic gain control.</summary>
    public TargetGain Gain { get; init; }

    /// <summary>Whether the network is shown each sample's time.</summary>
    public bool Time { get; init; }

    /// <summary>Whether it is shown each trace's offset.</summary>
    public bool Offset { get; init; }

    /// <summary>In a cube, how many inlines it sees on each side.</summary>
    [Range(0, PairWindows.MostLinesAside)]
    public int LinesAside { get; init; }

    /// <summary>The changes with which the process commutes. They multiply the examples.</summary>
    public Symmetry[] Symmetries { get; init; } = [];

    public void Check()
    {
        string? fault =
            Input == "" ? "'pairs' lacks 'input'. Name the survey before the process."
            : Gain == TargetGain.Levelled && OwnLevel == 0
                ? "the gain 'levelled' needs each trace's own level. Set 'ownLevel', such as to 64."
            : Target is null
            && (Guide is not null || OwnLevel > 0 || Gain != default || Time || Offset || LinesAside > 0 || Symmetries.Length > 0)
                ? "without a 'target', 'pairs' takes only 'input' and 'reading'. Remove its other keys."
            : null;
        if (fault is not null)
        {
            throw new InputException(fault);
        }
    }
}
