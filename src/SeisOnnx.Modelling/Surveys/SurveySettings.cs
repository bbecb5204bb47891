using System.ComponentModel.DataAnnotations;
using System.Security.Cryptography;
using SeisOnnx.Files;
using SeisOnnx.Modelling.Earth;
using SeisOnnx.Yaml;

namespace SeisOnnx.Modelling.Surveys;

internal enum Surface
{
    Absorbing,
    Free,

    /// <summary>The ghosts of a free surface without its multiples: what demultiple should leave.</summary>
    Ghosts,
}

internal enum Product
{
    Traces,
    Slices,
    Image,
    Velocity,
    Labels,
    Salt,
}

/// <summary>A survey as its YAML file has it. docs/modelling.md describes each key.</summary>
internal sealed record SurveySettings : ICheckedSettings
{
    public const int FormatVersion = 1;

    public int Version { get; init; } = FormatVersion;

    public EarthSettings Earth { get; init; } = new();

    public Surface Surface { get; init; }

    /// <summary>The Ricker wavelet's, in Hz.</summary>
    [Range(0.01, 10_000.0)]
    public double PeakFrequency { get; init; } = 15;

    public Stations Sources { get; init; } = new();

    public ReceiverStations Receivers { get; init; } = new();

    /// <summary>In seconds.</summary>
    [Range(0.000001, 0.065535)]
    public double Interval { get; init; } = 0.004;

    [Range(1, 65_535)]
    public int Samples { get; init; } = 500;

    /// <summary>The fewest time steps in a period of the peak frequency. Fewer make waves arrive early.</summary>
    [Range(10, 10_000)]
    public int StepsPerPeriod { get; init; } = 100;

    public Product Write { get; init; }

    /// <summary>The slices' frequencies, in Hz.</summary>
    [Range(0.001, 10_000.0)]
    public double[] Frequencies { get; init; } = [];

    public static SurveySettings Load(string path, IEnumerable<string> overrides) =>
        YamlBinder.Bind<SurveySettings>(YamlSource.Read(path, "surveys/").Root, FormatVersion, overrides);

    /// <summary>Every value as text, and a hash of the velocity file: all that the records depend on.</summary>
    public Dictionary<string, string> Identity() =>
        new(YamlBinder.Flatten(this))
        {
            ["the velocity file's content"] = Earth.File is { } file
                ? Convert.ToHexStringLower(SHA256.HashData(InputFile.ReadAll(file, Array.MaxLength, "velocity model")))
                : "",
        };

    public Panel BlankRecord() => new(Receivers.Y.Count, Receivers.X.Count, Write == Product.Slices ? 2 * Frequencies.Length : Samples);

    public void Check()
    {
        string? fault =
            Write == Product.Slices && Frequencies.Length == 0 ? "'write: slices' needs 'frequencies'. List them in Hz, as in [5.31]."
            : Write != Product.Slices && Frequencies.Length > 0 ? "'frequencies' go with 'write: slices'. Add that, or remove them."
            : Frequencies.Any(frequency => frequency > 3 * PeakFrequency)
                ? $"a wavelet of {PeakFrequency} Hz has no energy at {Frequencies.Max()} Hz. Raise 'peakFrequency'."
            : Math.Abs(Interval * 1e6 - Math.Round(Interval * 1e6)) > 1e-6
                ? "'interval' is not a whole number of microseconds, which SEG-Y needs. Round it."
            : Interval * PeakFrequency * Waves.Ricker.Highest > 0.5
                ? $"an interval of {Interval} s would alias a wavelet of {PeakFrequency} Hz. Use {0.5 / (PeakFrequency * Waves.Ricker.Highest):G2} s or less."
            : Write is Product.Labels or Product.Salt && Earth.File is not null
                ? "only a seeded model has labels. Remove 'earth.file', or write something else."
            : (double)Sources.Count * Receivers.Count > Limits.Traces
            || (double)Receivers.Count * Math.Max(Samples, 2 * Frequencies.Length) > 1e9
                ? "the survey has over a billion traces, or a shot over a billion samples. Use fewer sources, receivers or samples."
            : null;
        if (fault is not null)
        {
            throw new InputException(fault);
        }
    }
}

/// <summary>Evenly spaced positions along one axis, in metres.</summary>
internal sealed record Positions
{
    [Range(-1e7, 1e7)]
    public double First { get; init; }

    [Range(-1e7, 1e7)]
    public double Step { get; init; } = 25;

    [Range(1, 30_000)]
    public int Count { get; init; } = 1;

    public double Last => At(Count - 1);

    public double At(int index) => First + Step * index;

    public IEnumerable<double> From(double origin) => Enumerable.Range(0, Count).Select(i => origin + At(i));
}

/// <summary>A line or a grid of stations at one depth, numbered along x first.</summary>
internal record Stations
{
    public Positions X { get; init; } = new();

    public Positions Y { get; init; } = new();

    [Range(0.0, 1e6)]
    public double Depth { get; init; } = 10;

    public int Count => X.Count * Y.Count;

    public (double X, double Y) At(int station) => (X.At(station % X.Count), Y.At(station / X.Count));
}

internal sealed record ReceiverStations : Stations
{
    /// <summary>Whether the positions are offsets from each source, as on a streamer.</summary>
    public bool Towed { get; init; }
}
