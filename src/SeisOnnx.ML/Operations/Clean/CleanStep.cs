using System.ComponentModel.DataAnnotations;
using Microsoft.ML;
using SeisOnnx.Cleaning;
using SeisOnnx.Files;
using SeisOnnx.Geometry;
using SeisOnnx.ML.Onnx;
using SeisOnnx.ML.Steps;
using SeisOnnx.NetworkInputs;
using SeisOnnx.Yaml;

namespace SeisOnnx.ML.Operations;

/// <summary>Finds and removes the noises of raw recordings: swell, hum, spikes, noisy and reversed channels, and ground roll.</summary>
internal sealed record CleanStep : Step<CleanAnalysis>, ICheckedSettings
{
    /// <summary>The only kinds to look for: swell, hum, spikes, channels (or noisy-channels, reversed-channels) and ground-roll. The default is all.</summary>
    public string[] Only { get; init; } = [];

    /// <summary>The kinds to leave alone.</summary>
    public string[] Skip { get; init; } = [];

    /// <summary>The network for swell and ground roll: a shipped model's name, or an ONNX file.</summary>
    public string Model { get; init; } = ModelTask.Clean.Name();

    /// <summary>Analyses the whole line first, and gives back whatever is coherent. Without it, each gather is cleaned alone as in release 0.2, which can erase low reflections.</summary>
    public bool KeepReflections { get; init; }

    /// <summary>Kinds to remove even if the analysis does not find them: swell, ground-roll or hum.</summary>
    public string[] Force { get; init; } = [];

    /// <summary>The slowest and the fastest velocity of the ground roll's cone, in metres a second. Giving them forces ground roll.</summary>
    [Range(1.0, 10_000.0)]
    public double[]? ConeVelocities { get; init; }

    /// <summary>No ground roll is removed above this frequency.</summary>
    [Range(1.0, 1000.0)]
    public double? GroundRollHighestHz { get; init; }

    /// <summary>No swell is removed above this frequency.</summary>
    [Range(1.0, 1000.0)]
    public double? SwellHighestHz { get; init; }

    internal override Type? AnalysisType => KeepReflections ? base.AnalysisType : null;

    internal override Phase Phase => Phase.Alone;

    internal override Effects Effects => Effects.Cleans;

    internal override bool NeedsOwnPass => true;

    internal override bool NeedsGeometry => true;

    private NoiseKinds Kinds => (Only.Length == 0 ? NoiseKinds.All : NoiseNames.Parse(Only)) & ~NoiseNames.Parse(Skip);

    // The kinds that the survey does not allow, and why.
    private (NoiseKinds Kinds, string Cause)? Skipped { get; init; }

    private NoiseKinds Sought => Kinds & ~(Skipped?.Kinds ?? NoiseKinds.None);

    private NoiseKinds Forced => NoiseNames.Parse(Force) | (ConeVelocities is null ? NoiseKinds.None : NoiseKinds.GroundRoll);

    public void Check()
    {
        bool steered = Forced != NoiseKinds.None || GroundRollHighestHz is not null || SwellHighestHz is not null;
        string? fault =
            Kinds == NoiseKinds.None ? "every kind of noise is skipped, so there is nothing to clean. Skip fewer, or name more in 'only'."
            : steered && !KeepReflections ? "'force', the cone and the highest frequencies go with 'keepReflections: true'. Add that key."
            : (Forced & ~CleanAnalysis.LineWide) != 0
                ? "only swell, ground-roll and hum can be forced. Spikes and bad channels are always sought trace by trace."
            : (Forced & ~Kinds) != 0
                ? $"{string.Join(" and ", (Forced & ~Kinds).Words())} is both asked for and skipped. Drop one of the two."
            : CleanAnalysis.FaultOf(ConeVelocities);
        if (fault is not null)
        {
            throw new InputException(fault);
        }
    }

    internal override Step Load(IReadOnlyList<Step> before, IReadOnlyList<Step> after) =>
        this with
        {
            Network = ModelFile.Load(Model).For(ModelTask.Clean),
        };

    internal override Step For(Survey survey, Action<string> warn)
    {
        bool gathers = survey.Geometry.Kind is GeometryKind.Gathers or GeometryKind.Prestack3D;
        var skipped = SkippedIn(survey);
        if (skipped is var (lacking, reason) && (lacking & Forced) != 0)
        {
            throw new InputException(
                $"{survey.Path} cannot be cleaned of {string.Join(" or ", (lacking & Forced).Words())}: {reason}. Mend that, or do not force it."
            );
        }
        // A stack or a cube has no ground roll to miss, so there the summary alone says it.
        if (skipped is var (kinds, cause) && (gathers || survey.SampleIntervalMicroseconds <= 0))
        {
            warn($"{survey.Path} is not searched for {string.Join(" or ", kinds.Words())}: {cause}.");
        }
        return this with { Skipped = skipped };
    }

    internal override RowPlan Plan(PassInput input, Work work) => new(input.Survey, CleaningRows.WholeTraces(input.Survey));

    internal override IEstimator<ITransformer> Estimator(ChainContext chain)
    {
        var network = NetworkStages.Estimator(chain.Host.Value, Network!);
        var stages = KeepReflections
            ? new MendStage()
                .Estimator(chain.Catalog, new MendSettings(Kinds, Forced, Steered(Analysis), Analysed: Found is not null))
                .Append(network)
                .Append(new GuardStage().Estimator(chain.Catalog))
            : new SpikesHumAndChannelsStage()
                .Estimator(chain.Catalog, new CleanSettings(Kinds))
                .Append(network)
                .Append(new SwellAndGroundRollStage().Estimator(chain.Catalog));
        return new PlacedEstimator(chain.Catalog, stages, needsInterval: (Sought & NoiseNames.SlowWaves) != 0);
    }

    internal override StepReport Report(FinishedPass done) => new CleaningReport(done, Kinds, Skipped, KeepReflections ? Analysis : null);

    private protected override CleanAnalysis Analyse(PassInput input, CleanAnalysis given, Work work) =>
        Steered(given).Completed(CleaningRows.Sample(input.Survey, work), Sought, Forced, CleaningRows.Voters(input.Survey));

    private CleanAnalysis Steered(CleanAnalysis given) =>
        given with
        {
            ConeVelocities = ConeVelocities ?? given.ConeVelocities,
            GroundRollHighestHz = GroundRollHighestHz ?? given.GroundRollHighestHz,
            SwellHighestHz = SwellHighestHz ?? given.SwellHighestHz,
        };

    private (NoiseKinds Kinds, string Cause)? SkippedIn(Survey survey)
    {
        bool HasOffsets()
        {
            var stations = survey.Table.Stations;
            return survey
                .Geometry.Grids.Take(100)
                .Any(grid =>
                    !grid.IsCube && grid.Members.Select(trace => Math.Round(stations[trace].Offset.Magnitude)).Distinct().Skip(2).Any()
                );
        }
        bool placed = survey.File.Layout.HeaderBytes > 0 && HasOffsets();
        bool isShort = survey.Samples * survey.SampleIntervalMicroseconds < 1e6 * LowBand.Interval * (BandGather.FewestSamples - 1);
        var (kinds, cause) =
            survey.SampleIntervalMicroseconds <= 0
                ? (NoiseNames.SlowWaves, "it states no sample interval, which --sample-interval can give")
            : survey.SampleIntervalMicroseconds > 2e6 * LowBand.Interval ? (NoiseNames.SlowWaves, "its samples are over 16 ms apart")
            : isShort && !placed
                ? (
                    NoiseNames.SlowWaves,
                    $"its records are too short, at {survey.Samples * survey.SampleIntervalMicroseconds / 1000.0:G3} ms"
                )
            : isShort && KeepReflections
                ? (NoiseKinds.Swell, $"its records are too short, at {survey.Samples * survey.SampleIntervalMicroseconds / 1000.0:G3} ms")
            : !placed ? (NoiseKinds.GroundRoll, "its traces have no offsets or coordinates that place them in a shot record")
            : (NoiseKinds.None, "");
        return (kinds & Kinds) == NoiseKinds.None ? null : (kinds & Kinds, cause);
    }
}
