using System.ComponentModel.DataAnnotations;
using Microsoft.ML;
using SeisOnnx.Cleaning;
using SeisOnnx.ML.Steps;
using SeisOnnx.Yaml;

namespace SeisOnnx.ML.Operations;

/// <summary>Adds modelled noises of a raw recording, for an experiment.</summary>
internal sealed record ContaminateStep : Step, ICheckedSettings
{
    /// <summary>The kinds to add, named as for the stage 'clean'.</summary>
    [MinLength(1)]
    public string[] Kinds { get; init; } = ["swell", "hum", "spikes", "channels"];

    /// <summary>The RMS of each of swell, hum and ground roll, as a share of the data's.</summary>
    [Range(0.0, 1000.0)]
    public double Level { get; init; } = 1;

    /// <summary>The same seed gives the same noise.</summary>
    public int Seed { get; init; }

    internal override Phase Phase => Phase.Spoil;

    internal override Effects Effects => Effects.Spoils;

    internal override bool NeedsGeometry => true;

    public void Check() => NoiseNames.Parse(Kinds);

    internal override Step For(Survey survey, Action<string> warn)
    {
        survey.RequireInterval();
        return this;
    }

    internal override RowPlan Plan(PassInput input, Work work) => new(input.Survey, CleaningRows.WholeTraces(input.Survey));

    internal override IEstimator<ITransformer> Estimator(ChainContext chain) =>
        new ContaminateStage().Estimator(chain.Catalog, new ContaminateSettings(NoiseNames.Parse(Kinds), Level, Seed));
}
