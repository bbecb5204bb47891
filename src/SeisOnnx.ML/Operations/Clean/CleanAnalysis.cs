using System.ComponentModel.DataAnnotations;
using System.Text.Json.Serialization;
using SeisOnnx.Cleaning;
using SeisOnnx.ML.Steps;
using SeisOnnx.Yaml;

namespace SeisOnnx.ML.Operations;

/// <summary>The noises that a line has throughout.</summary>
internal sealed record CleanAnalysis : Analysis, ICheckedSettings
{
    /// <summary>The kinds that are decided for the line.</summary>
    internal const NoiseKinds LineWide = NoiseNames.SlowWaves | NoiseKinds.Hum;

    /// <summary>Which of swell, hum and ground-roll the line has. Swell and hum that are not listed still go from a gather that shows them beyond doubt.</summary>
    public string[]? Noises { get; init; }

    /// <summary>The slowest and the fastest velocity of the cone of slow waves, in metres a second. Nothing in it is taken for swell.</summary>
    [Range(1.0, 10_000.0)]
    public double[]? ConeVelocities { get; init; }

    /// <summary>No ground roll is removed above this frequency.</summary>
    [Range(1.0, 1000.0)]
    public double? GroundRollHighestHz { get; init; }

    /// <summary>No swell is removed above this frequency.</summary>
    [Range(1.0, 1000.0)]
    public double? SwellHighestHz { get; init; }

    /// <summary>The fundamental frequencies of the hum, which are tried on every trace.</summary>
    [Range(0.01, 1e6)]
    public double[]? HumHz { get; init; }

    [JsonInclude]
    internal StationFaults? Stations { get; init; }

    /// <summary>Why slow waves were left, if they were.</summary>
    [JsonInclude]
    internal ConeRule Doubt { get; init; }

    internal NoiseKinds Kinds => NoiseNames.Parse(Noises ?? []);

    public void Check()
    {
        string? fault =
            (Kinds & ~LineWide) != 0 ? "'noises' may list only swell, hum and ground-roll. Drop the others." : FaultOf(ConeVelocities);
        if (fault is not null)
        {
            throw new InputException(fault);
        }
    }

    internal static string? FaultOf(double[]? velocities) =>
        velocities is null || (velocities is [var slowest, var fastest] && slowest < fastest)
            ? null
            : "the cone needs two velocities in metres a second, the slower first, such as [200, 1100].";

    /// <summary>The analysis with what is null found from the line.</summary>
    /// <param name="line">Its gathers.</param>
    /// <param name="kinds">The noises that are to be removed. The others are not sought.</param>
    /// <param name="forced">Those that count as found.</param>
    /// <param name="voters">How many gathers vote on the stations.</param>
    internal CleanAnalysis Completed(LineSample line, NoiseKinds kinds, NoiseKinds forced, int voters)
    {
        bool coneIsKnown = ConeVelocities is not null && GroundRollHighestHz is not null && Noises is not null;
        var waves = (kinds & NoiseNames.SlowWaves) != 0 && !coneIsKnown ? line.FindCone() : new(ConeRule.None, null);
        bool Has(NoiseKinds kind, bool found) => forced.HasFlag(kind) || (Noises is null ? found : Kinds.HasFlag(kind));
        bool rolls = Has(NoiseKinds.GroundRoll, waves.Rule == ConeRule.GroundRoll || ConeVelocities is not null);
        var cone = WithGiven(waves.Cone ?? (rolls || ConeVelocities is not null ? Cone.Usual : null));

        bool swellIsKnown = Noises is not null && (SwellHighestHz is not null || !Kinds.HasFlag(NoiseKinds.Swell));
        double? swellHz = kinds.HasFlag(NoiseKinds.Swell) && !swellIsKnown ? line.FindSwellHz(cone) : null;
        double[] humHz = HumHz ?? (kinds.HasFlag(NoiseKinds.Hum) ? line.FindHumHz() : []);
        var noises =
            (rolls ? NoiseKinds.GroundRoll : NoiseKinds.None)
            | (Has(NoiseKinds.Swell, swellHz is not null) ? NoiseKinds.Swell : NoiseKinds.None)
            | (Has(NoiseKinds.Hum, humHz.Length > 0) ? NoiseKinds.Hum : NoiseKinds.None);
        return new()
        {
            Noises = noises.Words(),
            ConeVelocities = cone is null ? null : [cone.SlowestMetresPerSecond, cone.FastestMetresPerSecond],
            GroundRollHighestHz = cone?.HighestHz,
            SwellHighestHz = SwellHighestHz ?? swellHz,
            HumHz = humHz is [] && noises.HasFlag(NoiseKinds.Hum) ? [50, 60] : humHz,
            Stations = (kinds & NoiseNames.Channels) != 0 ? line.FindStations(voters) : null,
            Doubt = !rolls && kinds.HasFlag(NoiseKinds.GroundRoll) && waves.Rule != ConeRule.GroundRoll ? waves.Rule : ConeRule.None,
        };
    }

    /// <summary>A whole analysis as the core takes it.</summary>
    internal LineNoise ToLine() =>
        new()
        {
            HasSwell = Kinds.HasFlag(NoiseKinds.Swell),
            SwellHighestHz = SwellHighestHz ?? 0,
            Cone = ConeVelocities is null ? null : WithGiven(Cone.Usual),
            HasGroundRoll = Kinds.HasFlag(NoiseKinds.GroundRoll),
            HumHz = Kinds.HasFlag(NoiseKinds.Hum) ? HumHz ?? [] : [],
            Stations = Stations,
        };

    private Cone? WithGiven(Cone? found) =>
        found is null
            ? null
            : new(
                ConeVelocities?[0] ?? found.SlowestMetresPerSecond,
                ConeVelocities?[1] ?? found.FastestMetresPerSecond,
                GroundRollHighestHz ?? found.HighestHz
            );
}
