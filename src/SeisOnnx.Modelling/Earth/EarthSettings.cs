using System.ComponentModel.DataAnnotations;
using SeisOnnx.Yaml;

namespace SeisOnnx.Modelling.Earth;

internal enum DensityLaw
{
    Gardner,
    Constant,
}

/// <summary>An earth model as a YAML file has it: a velocity file, or the ingredients of a seeded one. Lengths are in metres.</summary>
internal sealed record EarthSettings : ICheckedSettings
{
    /// <summary>P velocities in m/s, with depth on the last axis. It replaces the keys of a seeded model.</summary>
    public string? File { get; init; }

    /// <summary>The file's own spacing, if the model is to be resampled.</summary>
    [Range(0.01, 10_000.0)]
    public double? FileSpacing { get; init; }

    [Range(0.01, 10_000.0)]
    public double Spacing { get; init; } = 10;

    public DensityLaw Density { get; init; }

    public int Seed { get; init; } = 1;

    [Range(1.0, 1e7)]
    public double Width { get; init; } = 3000;

    /// <summary>The second horizontal size. Zero makes the model two-dimensional.</summary>
    [Range(0.0, 1e7)]
    public double Breadth { get; init; }

    [Range(1.0, 1e6)]
    public double Depth { get; init; } = 1500;

    [Range(0.0, 1e6)]
    public double Water { get; init; }

    /// <summary>The sediments' trend in m/s, at their top and at the model's bottom.</summary>
    [Range(200.0, 10_000.0), MinLength(1)]
    public double[] Velocities { get; init; } = [1800, 3500];

    [Range(1, 10_000)]
    public int Layers { get; init; } = 20;

    /// <summary>How far the lithologies' velocities lie from the trend, as a share of it.</summary>
    [Range(0.0, 0.5)]
    public double Contrast { get; init; } = 0.12;

    /// <summary>The height of the folds.</summary>
    [Range(0.0, 1e5)]
    public double Folds { get; init; } = 40;

    [Range(0, 100)]
    public int Thrusts { get; init; }

    /// <summary>The number of salt bodies.</summary>
    [Range(0, 100)]
    public int Salt { get; init; }

    public void Check()
    {
        if (File is null && Water >= Depth)
        {
            throw new InputException($"the water is {Water} m deep, and the model only {Depth} m. Raise 'depth'.");
        }
        if (Velocities.Length > 2)
        {
            throw new InputException(
                "'velocities' lists the sediments' velocity at the top and at the bottom. Give two, as in [1800, 3500]."
            );
        }
        if (File is null && (Width / Spacing + 1) * (Breadth / Spacing + 1) * (Depth / Spacing + 1) > EarthModel.MostCells)
        {
            throw new InputException(
                $"the model would have more than {EarthModel.MostCells:N0} cells. Raise 'spacing', or make it smaller."
            );
        }
    }
}
