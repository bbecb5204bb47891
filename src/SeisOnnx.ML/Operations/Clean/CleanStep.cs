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
internal sealed record CleanStep : Step, ICheckedSettings
{
    /// <summary>The only kinds to look for: swell, hum, spikes, channels (or noisy-channels, reversed-channels) and ground-roll. The default is all.</summary>
    public string[] Only { get; init; } = [];

    /// <summary>The kinds to leave alone.</summary>
    public string[] Skip { get; init; } = [];

    /// <summary>The network for swell and ground roll: a shipped model's name, or an ONNX file.</summary>
    public string Model { get; init; } = ModelTask.Clean.Name();

    internal override Phase Phase => Phase.Alone;

    internal override Effects Effects => Effects.Cleans;

    internal override bool NeedsOwnPass => true;

    internal override bool NeedsGeometry => true;

    private NoiseKinds Kinds => (Only.Length == 0 ? NoiseKinds.All : NoiseNames.Parse(Only)) & ~NoiseNames.Parse(Skip);

    public void Check()
    {
        if (Kinds == NoiseKinds.None)
        {
            throw new InputException("every kind of noise is skipped, so there is nothing to clean. Skip fewer, or name more in 'only'.");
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
        // A stack or a cube has no ground roll to miss, so there the summary alone says it.
        if (Skipped(survey) is var (kinds, cause) && (gathers || survey.SampleIntervalMicroseconds <= 0))
        {
            warn($"{survey.Path} is not searched for {string.Join(" or ", kinds.Words())}: {cause}.");
        }
        return this;
    }

    internal override RowPlan Plan(PassInput input, Work work) => new(input.Survey, CleaningRows.WholeTraces(input.Survey));

    internal override IEstimator<ITransformer> Estimator(ChainContext chain) =>
        new SpikesHumAndChannelsStage()
            .Estimator(chain.Catalog, new CleanSettings(Kinds))
            .Append(NetworkStages.Estimator(chain.Host.Value, Network!))
            .Append(new SwellAndGroundRollStage().Estimator(chain.Catalog));

    internal override StepReport Report(FinishedPass done) => new CleaningReport(done, Kinds, Skipped(done.Plan.Survey));

    private (NoiseKinds Kinds, string Cause)? Skipped(Survey survey)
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
        bool isShort = survey.Samples * survey.SampleIntervalMicroseconds < 1e6 * LowBand.Interval * (SwellAndGroundRoll.FewestSamples - 1);
        var (kinds, cause) =
            survey.SampleIntervalMicroseconds <= 0
                ? (NoiseKinds.Swell | NoiseKinds.GroundRoll, "it states no sample interval, which --sample-interval can give")
            : survey.SampleIntervalMicroseconds > 2e6 * LowBand.Interval
                ? (NoiseKinds.Swell | NoiseKinds.GroundRoll, "its samples are over 16 ms apart")
            : isShort && !placed
                ? (
                    NoiseKinds.Swell | NoiseKinds.GroundRoll,
                    $"its records are too short, at {survey.Samples * survey.SampleIntervalMicroseconds / 1000.0:G3} ms"
                )
            : !placed ? (NoiseKinds.GroundRoll, "its traces have no offsets or coordinates that place them in a shot record")
            : (NoiseKinds.None, "");
        return (kinds & Kinds) == NoiseKinds.None ? null : (kinds & Kinds, cause);
    }
}
