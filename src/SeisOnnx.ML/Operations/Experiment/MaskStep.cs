using Microsoft.ML;
using SeisOnnx.Masks;
using SeisOnnx.ML.Stages;
using SeisOnnx.ML.Steps;

namespace SeisOnnx.ML.Operations;

/// <summary>Removes traces, for an experiment.</summary>
internal sealed record MaskStep : Step
{
    /// <summary>Which traces go, such as random:0.5 or gaps:8:40.</summary>
    public TraceMask Pattern { get; init; } = TraceMask.Random(0.5);

    /// <summary>The same seed removes the same traces.</summary>
    public int Seed { get; init; }

    internal override Phase Phase => Phase.Spoil;

    internal override Effects Effects => Effects.Spoils;

    internal override IEstimator<ITransformer> Estimator(ChainContext chain) =>
        new MaskStage().Estimator(chain.Catalog, new StageSettings { Mask = Pattern.ToString(), Seed = Seed });
}
